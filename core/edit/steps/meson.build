core_sources += files(
  'knots.c',
  'step.c',
  'text.c',
  'tmesh.c',
)
