core_sources += files(
  'advice.c',
  'change.c',
  'document.c',
  'examples.c',
  'model.c',
  'object.c',
  'summary.c',
  'trim-clip.c',
  'trim-curve.c',
  'trim-grid.c',
  'trim-loop.c',
  'trims.c',
)
