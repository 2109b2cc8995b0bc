core_sources += files(
  'approximate.c',
  'corners.c',
  'corridor.c',
  'departure.c',
  'fit.c',
  'knot-search.c',
  'noise.c',
  'outline.c',
  'polygon.c',
  'polyline.c',
  'straights.c',
  'turns.c',
)
