core_sources += files(
  'airfoil.c',
  'points.c',
  'table.c',
)
