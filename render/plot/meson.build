# The plots that the command line draws too: cairo and Pango, without OpenGL. Where these are
# missing and no editor is asked for, `plots` is not found.
pangocairo = dependency('pangocairo', include_type: 'system', required: get_option('editor'))
plots = pangocairo
if pangocairo.found()
  plots = declare_dependency(
    link_with: static_library(
      'knotwork-plots',
      files('../colour.c', 'canvas.c', 'graph.c', 'sheet.c', 'studies.c'),
      dependencies: [core, pangocairo],
    ),
    compile_args: '-DHAVE_PLOTS',
    dependencies: pangocairo,
  )
endif
