core_sources += files(
  'lines.c',
  'obj.c',
  'read.c',
  'trims.c',
)
