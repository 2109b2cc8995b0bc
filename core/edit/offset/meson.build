core_sources += files(
  'offset.c',
  'thicken.c',
  'weld.c',
)
