mesh_support = static_library('mesh-support', 'facets.c', dependencies: test_support)

foreach name, suite : {
  'bodies': 'core',
  'meshes': 'core',
  'readers': 'readers',
  'tolerance': 'core',
  'watertight': 'core',
}
  test(
    'meshes/' + name,
    executable(
      name,
      name + '.c',
      dependencies: suite == 'readers' ? reader_support : test_support,
      link_with: [mesh_support, format_support],
    ),
    protocol: 'tap',
    env: test_environment,
    depends: [cli, converter],
    suite: suite,
    timeout: 300,
  )
endforeach
