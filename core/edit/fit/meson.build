core_sources += files(
  'approximate.c',
  'corners.c',
  'corridor.c',
  'departure.c',
  'fit.c',
  'knot-search.c',
  'outline.c',
  'polygon.c',
)
