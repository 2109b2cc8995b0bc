# The peers are linked into these programs only. A missing header would be remembered even once it
# is installed, so only the library is looked for.
sisl = cc.find_library('sisl', required: false)
benchmark(
  'simplify',
  executable(
    'bench-simplify',
    files('peer.c', 'simplify.c'),
    c_args: sisl.found() ? ['-DHAVE_SISL'] : [],
    dependencies: [core, sisl],
  ),
  args: meson.project_source_root() / '..' / 'shared',
  env: {'KNOTWORK_CONVERTER': meson.project_build_root() / 'app' / 'knotwork-converter'},
  depends: converter,
  timeout: 600,
)
benchmark('fields', executable('bench-fields', 'fields.c', dependencies: test_support))

timing = declare_dependency(
  link_with: static_library('timing', 'timing.c', dependencies: core),
  dependencies: core,
)
benchmark('scaling', executable('bench-scaling', 'scaling.c', dependencies: timing), timeout: 900)
if get_option('editor')
  benchmark(
    'edits',
    executable('bench-edits', 'edits.c', dependencies: [timing, render, cages]),
    timeout: 300,
  )
  window_environment = test_environment
  window_environment.set('KNOTWORK_CONVERTER', meson.project_build_root() / 'app' / 'knotwork-converter')
  foreach name : ['frames', 'stalls']
    benchmark(
      name,
      with_display,
      args: ['1280x800', executable('bench-' + name, name + '.c', dependencies: [harness, timing])],
      env: window_environment,
      depends: [converter, editor],
      timeout: 900,
    )
  endforeach
endif

speed_sources = files('peer.c', 'speed.c')
speed_flags = sisl.found() ? ['-DHAVE_SISL'] : []
speed_dependencies = [timing, sisl]
occt_flags = []
if has_occt
  speed_sources += files('occt.cpp')
  speed_flags += '-DHAVE_OCCT'
  speed_dependencies += occt
  occt_flags += '-isystem' + occt_headers
endif
benchmark(
  'speed',
  executable(
    'bench-speed',
    speed_sources,
    c_args: speed_flags,
    cpp_args: occt_flags,
    dependencies: speed_dependencies,
  ),
  timeout: 600,
)

if has_occt
  benchmark(
    'solids',
    executable('bench-solids', 'solids.c', dependencies: [core, judge]),
    args: [cli, meson.project_source_root() / '..' / 'shared' / 'corpus' / 'solids'],
    depends: converter,
    timeout: 900,
  )
endif
