test_environment = environment(
  {
    'G_TEST_SRCDIR': meson.current_source_dir(),
    'G_TEST_BUILDDIR': meson.current_build_dir(),
    'G_SLICE': 'always-malloc',
    'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(
      meson.current_source_dir() / 'support/not-leaks.txt',
    ),
  },
)

test_support = declare_dependency(
  link_with: static_library(
    'test-support',
    files(
      'support/cli.c',
      'support/drawing.c',
      'support/elements.c',
      'support/fields.c',
      'support/property.c',
      'support/random.c',
      'support/reference.c',
      'support/support.c',
      'support/tspline.c',
    ),
    dependencies: core,
  ),
  dependencies: core,
)

foreach name : [
  'base/digits',
  'base/length',
  'base/number',
  'base/parallel',
  'basis/knots',
  'basis/operators',
  'cli/commands',
  'cli/fields',
  'cli/study',
  'cli/units',
  'document/change',
  'document/document',
  'document/domain',
  'document/joins',
  'edit/faces',
  'edit/fit',
  'edit/formula',
  'edit/normals',
  'edit/offset',
  'edit/outline',
  'edit/steps',
  'edit/transfer',
  'formats/file',
  'formats/json',
  'formats/reading',
  'formats/round-trip',
  'measure/measure',
  'project/boundary',
  'project/driver',
  'project/exactness',
  'project/function',
  'project/methods',
  'project/threads',
  'spline/extracted',
  'spline/spline',
  'tmesh/splines',
  'tmesh/steps',
  'tmesh/updates',
]
  test(
    name,
    executable(name.underscorify(), name + '.c', dependencies: test_support),
    protocol: 'tap',
    env: test_environment,
    depends: cli,
    suite: 'core',
    timeout: 300,
  )
endforeach

farthest = static_library('farthest', 'measure/farthest.c', dependencies: test_support)
test(
  'measure/shape',
  executable('measure_shape', 'measure/shape.c', dependencies: test_support, link_with: farthest),
  protocol: 'tap',
  env: test_environment,
  depends: cli,
  suite: 'core',
  timeout: 300,
)

subdir('simplify')
subdir('formats')
subdir('readers')
subdir('body')
subdir('umesh')
subdir('meshes')
subdir('points')
subdir('fuzz')
subdir('library')
if get_option('editor')
  subdir('render')
  subdir('ui')
endif
subdir('bench')
