core_sources += files(
  'obj.c',
  'read.c',
  'trims.c',
)
