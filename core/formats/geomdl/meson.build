core_sources += files(
  'geomdl.c',
  'read.c',
)
