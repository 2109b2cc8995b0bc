core_sources += files(
  'analytic.c',
  'bodies.c',
  'g2.c',
  'loop.c',
  'read.c',
)
