render_sources = files(
  'camera.c',
  'colour.c',
  'gl/buffers.c',
  'gl/painter.c',
  'gl/picture.c',
  'gl/program.c',
  'plot/canvas.c',
  'plot/chart.c',
  'plot/field.c',
  'plot/legend.c',
  'plot/parameters.c',
  'plot/strip.c',
  'plot/tmesh.c',
  'scene/changes.c',
  'scene/lines.c',
  'scene/nets.c',
  'scene/pick.c',
  'scene/ruler.c',
  'scene/sampling.c',
  'scene/scene.c',
  'scene/shape.c',
  'scene/tessellate.c',
)
render_dependencies = [
  core,
  dependency('epoxy', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
]
render = declare_dependency(
  link_with: static_library('knotwork-render', render_sources, dependencies: render_dependencies),
  dependencies: render_dependencies,
)
