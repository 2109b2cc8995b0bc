core_sources += files(
  'trim-clip.c',
  'trim-combine.c',
  'trim-crossing.c',
  'trim-curve.c',
  'trim-grid.c',
  'trim-loop.c',
  'trims.c',
)
