core_sources += files(
  'choice.c',
  'convert.c',
  'driver.c',
  'function-project.c',
  'least-squares.c',
  'measure.c',
  'options.c',
  'overlay-source.c',
  'project.c',
  'spline-source.c',
  'unstructured-update.c',
  'unstructured.c',
)
subdir('sweep')
subdir('tspline')
