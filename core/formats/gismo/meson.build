core_sources += files(
  'gismo.c',
  'ids.c',
  'read.c',
  'topology.c',
)
