core_sources += files(
  'extracted.c',
  'kw.c',
  'read.c',
  'space.c',
  'tmesh.c',
)
