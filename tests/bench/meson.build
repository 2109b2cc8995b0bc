# SISL is linked into this program only.
sisl = cc.find_library('sisl', has_headers: 'sisl.h', required: false)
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
