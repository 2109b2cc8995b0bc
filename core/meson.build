core_sources = files(
  'base/error.c',
  'base/number.c',
  'basis/bernstein.c',
  'basis/blossom.c',
  'basis/breaks.c',
  'basis/extraction.c',
  'basis/knots.c',
  'basis/legendre.c',
  'basis/overlay.c',
  'basis/tidy.c',
  'edit/primitives.c',
  'edit/step-knots.c',
  'edit/step-text.c',
  'edit/step.c',
  'project/average.c',
  'project/difference.c',
  'project/integral.c',
  'project/least-squares.c',
  'project/measure.c',
  'project/options.c',
  'project/parts.c',
  'project/plan.c',
  'project/project.c',
  'project/reweight.c',
  'project/transfer.c',
  'spline/element.c',
  'spline/evaluate.c',
  'spline/field.c',
  'spline/net.c',
  'spline/operator.c',
  'spline/sample.c',
  'spline/space.c',
  'spline/spline.c',
)
subdir('document')
subdir('formats')

# The programs and tests link the whole of the core; others see only what KW_API marks.
core_static = static_library(
  'knotwork-core',
  core_sources,
  include_directories: root,
  dependencies: [gio, jansson, libm],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core = declare_dependency(
  link_with: core_static,
  include_directories: root,
  dependencies: [gio, jansson, libm],
)

libknotwork = shared_library(
  'knotwork',
  link_whole: core_static,
  dependencies: [gio, jansson, libm],
  soversion: 1,
  install: true,
)
install_headers('knotwork.h', subdir: 'knotwork')
install_headers(
  'base/api.h',
  'base/error.h',
  'basis/bernstein.h',
  'basis/extraction.h',
  'basis/knots.h',
  'document/model.h',
  'edit/step.h',
  'formats/formats.h',
  'project/measure.h',
  'project/options.h',
  'project/project.h',
  'spline/space.h',
  'spline/spline.h',
  subdir: 'knotwork/core',
  preserve_path: true,
)
import('pkgconfig').generate(
  libknotwork,
  description: 'Spline refinement and coarsening by Bézier projection',
  subdirs: 'knotwork',
  requires: 'gio-2.0',
)
