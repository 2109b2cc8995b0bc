foreach name : ['columns', 'curves', 'points']
  test(
    'points/' + name,
    executable(name, name + '.c', 'lists.c', dependencies: test_support),
    protocol: 'tap',
    env: test_environment,
    depends: cli,
    suite: 'core',
    timeout: 300,
  )
endforeach
