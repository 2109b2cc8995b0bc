core_sources += files(
  'compare.c',
  'contents.c',
  'export.c',
  'lengths.c',
  'operation.c',
  'options.c',
  'report.c',
  'steps.c',
  'studies.c',
  'tasks.c',
)
