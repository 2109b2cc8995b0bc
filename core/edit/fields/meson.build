core_sources += files(
  'creases.c',
  'curvature.c',
  'formula.c',
  'normals.c',
  'regular.c',
  'transfer.c',
)
