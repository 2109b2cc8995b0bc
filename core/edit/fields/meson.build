core_sources += files(
  'creases.c',
  'curvature.c',
  'formula.c',
  'normal-bound.c',
  'normals.c',
  'regular.c',
  'transfer.c',
)
