reader_support = declare_dependency(
  link_with: static_library('reader-support', 'reader.c', dependencies: test_support),
  dependencies: test_support,
)
