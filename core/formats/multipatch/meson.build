core_sources += files(
  'multipatch.c',
  'stated.c',
)
