foreach name : ['meshes', 'watertight']
  test(
    'meshes/' + name,
    executable(name, name + '.c', dependencies: test_support, link_with: format_support),
    protocol: 'tap',
    env: test_environment,
    depends: cli,
    suite: 'core',
    timeout: 300,
  )
endforeach
