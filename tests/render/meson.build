foreach name : ['camera', 'chart', 'colour', 'item', 'quilt', 'scene']
  test(
    'render/' + name,
    executable(name, name + '.c', dependencies: [render, test_support]),
    protocol: 'tap',
    env: test_environment,
    suite: 'render',
    timeout: 300,
  )
endforeach
