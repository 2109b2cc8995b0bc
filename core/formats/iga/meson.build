core_sources += files(
  'binary.c',
  'embedded.c',
  'iga.c',
  'read.c',
  'text.c',
)
