core_sources += files(
  'binary.c',
  'iga.c',
  'read.c',
  'text.c',
)
