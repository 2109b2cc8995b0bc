core_sources += files(
  'fit.c',
  'interpolate.c',
)
