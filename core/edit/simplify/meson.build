core_sources += files(
  'band.c',
  'cluster.c',
  'cuts.c',
  'layout.c',
  'links.c',
  'profile.c',
  'relax.c',
  'search.c',
  'simplify.c',
  'thin.c',
  'trial.c',
  'verify.c',
)
