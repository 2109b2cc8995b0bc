core_sources += files(
  'boundary.c',
  'projection.c',
  'reweight.c',
  'transfer.c',
  'tspline.c',
  'update.c',
)
