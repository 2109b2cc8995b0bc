foreach name : ['forms', 'sewing', 'skins']
  test(
    'body/' + name,
    executable(name, name + '.c', dependencies: test_support, link_with: format_support),
    protocol: 'tap',
    env: test_environment,
    suite: 'core',
    timeout: 300,
  )
endforeach

if has_occt
  # The judge reads names and colours through the document framework, which the converter spares.
  judge_libraries = occt
  foreach name : ['TKCDF', 'TKLCAF', 'TKXCAF', 'TKXDEIGES', 'TKXDESTEP', 'TKPrim', 'TKFillet', 'TKBO']
    judge_libraries += cpp.find_library(name)
  endforeach
  judge = declare_dependency(
    link_with: static_library(
      'judge',
      'judge.cpp',
      'shapes.cpp',
      cpp_args: '-isystem' + occt_headers,
      dependencies: [core, judge_libraries],
      override_options: ['cpp_std=c++17', 'optimization=0'],
    ),
    dependencies: judge_libraries,
  )
  foreach name : ['form-solids', 'iges', 'shells', 'solids']
    test(
      'body/' + name,
      executable(name, name + '.c', dependencies: [reader_support, judge], link_with: format_support),
      protocol: 'tap',
      env: test_environment,
      depends: [cli, converter],
      suite: 'readers',
      timeout: 300,
    )
  endforeach
endif
