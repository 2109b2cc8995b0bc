reader_support = declare_dependency(
  link_with: static_library('reader-support', 'reader.c', dependencies: test_support),
  dependencies: test_support,
)

test(
  'readers/splines',
  executable('splines', 'splines.c', dependencies: reader_support, link_with: format_support),
  protocol: 'tap',
  env: test_environment,
  suite: 'readers',
  timeout: 300,
)
