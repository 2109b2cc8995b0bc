core_sources += files(
  'advice.c',
  'change.c',
  'document.c',
  'examples.c',
  'model.c',
  'object.c',
  'summary.c',
)
