core_sources += files(
  'geopdes.c',
  'read.c',
)
