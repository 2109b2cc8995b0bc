core_sources += files(
  'gismo.c',
  'ids.c',
  'read.c',
)
