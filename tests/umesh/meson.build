cages = declare_dependency(
  link_with: static_library('cages', 'cages.c', dependencies: test_support),
  dependencies: test_support,
)

foreach name : ['sources', 'steps', 'work']
  test(
    'umesh/' + name,
    executable(name, name + '.c', dependencies: cages, link_with: format_support),
    protocol: 'tap',
    env: test_environment,
    depends: cli,
    suite: 'core',
    timeout: 300,
  )
endforeach
