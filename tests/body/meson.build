if has_occt
  # The judge reads names and colours through the document framework, which the converter spares.
  judge_libraries = occt
  foreach name : ['TKCDF', 'TKLCAF', 'TKXCAF', 'TKXDEIGES', 'TKXDESTEP']
    judge_libraries += cpp.find_library(name)
  endforeach
  judge = declare_dependency(
    link_with: static_library(
      'judge',
      'judge.cpp',
      cpp_args: '-isystem' + occt_headers,
      dependencies: [core, judge_libraries],
      override_options: ['cpp_std=c++17', 'optimization=0'],
    ),
    dependencies: judge_libraries,
  )
  test(
    'body/iges',
    executable(
      'body_iges',
      'iges.c',
      '../formats/samples.c',
      dependencies: [test_support, judge],
    ),
    protocol: 'tap',
    env: test_environment,
    depends: converter,
    suite: 'core',
    timeout: 300,
  )
endif
