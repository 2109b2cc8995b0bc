core_sources += files(
  'formats.c',
  'g2.c',
  'json.c',
  'kw-read.c',
  'kw-space.c',
  'kw.c',
  'scanner.c',
  'text.c',
)
