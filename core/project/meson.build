core_sources += files(
  'choice.c',
  'convert.c',
  'driver.c',
  'function-project.c',
  'least-squares.c',
  'measure.c',
  'options.c',
  'project.c',
  'spline-source.c',
)
subdir('sweep')
subdir('tspline')
