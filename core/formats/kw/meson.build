core_sources += files(
  'bodies-read.c',
  'bodies.c',
  'extracted.c',
  'kw.c',
  'read.c',
  'space.c',
  'spline.c',
  'tmesh.c',
  'umesh.c',
)
