core_sources += files(
  'binary.c',
  'iga.c',
  'surface.c',
  'text.c',
)
