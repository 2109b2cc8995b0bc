core_sources += files(
  'cages.c',
  'obj.c',
  'read.c',
  'trims.c',
)
