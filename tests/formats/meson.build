format_support = static_library('format-support', 'blocks.c', 'samples.c', 'tsm-sample.c', dependencies: test_support)

foreach name : [
  'cad', 'cad-faults', 'corpus', 'dialects', 'dxf', 'exchange', 'gismo', 'iga', 'losses',
  'multipatch', 'overlaps', 'spaces', 'trims', 'tsm',
]
  test(
    'formats/' + name,
    executable(name, name + '.c', dependencies: test_support, link_with: format_support),
    protocol: 'tap',
    env: test_environment,
    depends: converter,
    suite: 'core',
    timeout: 300,
  )
endforeach
