# `./run fuzz` builds it with clang. Other builds know it only so that it is linted.
executable(
  'fuzz',
  'target.c',
  dependencies: core,
  link_args: '-fsanitize=fuzzer',
  build_by_default: false,
)
