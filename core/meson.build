core_sources = []
foreach room : [
  'base', 'basis', 'tmesh', 'umesh', 'spline', 'region', 'measure', 'project', 'body',
  'tessellate', 'edit', 'document', 'formats', 'operations',
]
  subdir(room)
endforeach

# The window, the converter and the tests link the whole of the core;
# others see only what KW_API marks.
core_static = static_library(
  'knotwork-core',
  core_sources,
  include_directories: root,
  dependencies: [gio, jansson, libm, muparser],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core = declare_dependency(
  link_with: core_static,
  include_directories: root,
  dependencies: [gio, jansson, libm, muparser],
)

libknotwork = shared_library(
  'knotwork',
  link_whole: core_static,
  dependencies: [gio, jansson, libm, muparser],
  # Calls within the library are then as direct as in a static one.
  link_args: cc.get_supported_link_arguments('-Wl,-Bsymbolic-functions'),
  soversion: 1,
  install: true,
)
libknotwork_dep = declare_dependency(
  link_with: libknotwork,
  include_directories: [root, include_directories('.')],
  dependencies: gio,
)
meson.override_dependency('knotwork', libknotwork_dep)

# What the command line takes besides the library, to print and to plot. None of it knows a spline.
presentation = static_library(
  'knotwork-presentation',
  files(
    'base/digits.c',
    'base/fail.c',
    'base/json-write.c',
    'base/language.c',
    'base/memory.c',
    'base/number.c',
    'formats/file-access.c',
    'formats/file.c',
  ),
  include_directories: root,
  dependencies: [gio, jansson, libm],
  gnu_symbol_visibility: 'hidden',
)

install_headers('knotwork.h', subdir: 'knotwork')
install_headers(
  'base/api.h',
  'base/error.h',
  'basis/bernstein.h',
  'basis/extraction.h',
  'basis/knots.h',
  'document/model.h',
  'edit/offset/shell-side.h',
  'edit/outline/corners.h',
  'edit/simplify/restraint.h',
  'edit/step.h',
  'formats/formats.h',
  'measure/measure.h',
  'operations/contents.h',
  'operations/export.h',
  'operations/lengths.h',
  'operations/operations.h',
  'operations/options.h',
  'operations/report.h',
  'operations/studies.h',
  'project/measure.h',
  'project/options.h',
  'project/project.h',
  'project/report.h',
  'spline/index-mesh.h',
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
