simplify_shapes = static_library('simplify-shapes', 'shapes.c', dependencies: core)
foreach name : ['model', 'search']
  test(
    'simplify/' + name,
    executable(name, name + '.c', dependencies: test_support, link_with: simplify_shapes),
    protocol: 'tap',
    env: test_environment,
    suite: 'core',
    timeout: 300,
  )
endforeach
