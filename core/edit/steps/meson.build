core_sources += files(
  'apply.c',
  'knots.c',
  'step.c',
  'text.c',
  'tmesh.c',
  'umesh-lines.c',
  'umesh.c',
)
