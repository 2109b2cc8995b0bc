core_sources += files(
  'chains.c',
  'chord-tree.c',
  'contour.c',
  'convolution.c',
  'envelope.c',
  'outline.c',
  'path-curve.c',
  'path.c',
  'segment.c',
)
