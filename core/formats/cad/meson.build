core_sources += files(
  'converter.c',
  'iges-letters.c',
  'iges.c',
  'step-string.c',
  'step.c',
)
