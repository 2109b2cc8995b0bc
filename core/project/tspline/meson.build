core_sources += files(
  'boundary.c',
  'projection.c',
  'reweight.c',
  'rework.c',
  'transfer.c',
  'tspline.c',
  'update.c',
)
