core_sources += files(
  'bodies.c',
  'g2.c',
  'loop.c',
  'read.c',
)
