core_sources += files(
  'clearance.c',
  'directors.c',
  'drift.c',
  'extend.c',
  'interpolant.c',
  'mitres.c',
  'offset.c',
  'skin-joins.c',
  'skin.c',
  'thicken.c',
  'weld.c',
)
