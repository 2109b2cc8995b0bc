simplify_shapes = static_library('simplify-shapes', 'shapes.c', dependencies: core)
foreach name : ['by-shape', 'model', 'seams', 'search', 'steps']
  test(
    'simplify/' + name,
    executable(name, name + '.c', dependencies: test_support, link_with: [simplify_shapes, farthest]),
    protocol: 'tap',
    env: test_environment,
    depends: cli,
    suite: 'core',
    timeout: 300,
  )
endforeach
