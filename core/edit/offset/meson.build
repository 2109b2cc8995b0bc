core_sources += files(
  'offset.c',
  'refine.c',
  'thicken.c',
  'weld.c',
)
