core_sources += files(
  'binary.c',
  'dxf.c',
  'placement.c',
  'read.c',
  'records.c',
  'spline.c',
  'text.c',
)
