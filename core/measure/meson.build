core_sources += files(
  'closed.c',
  'closest.c',
  'difference.c',
  'integral.c',
  'measure.c',
  'piece.c',
  'sampled.c',
  'tensor-cells.c',
  'tspline-cells.c',
)
