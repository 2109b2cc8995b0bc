core_sources += files(
  'boundary.c',
  'fits.c',
  'projection.c',
  'reweight.c',
  'transfer.c',
  'tspline.c',
  'window.c',
)
