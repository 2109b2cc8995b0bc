core_sources += files(
  'cluster.c',
  'cuts.c',
  'layout.c',
  'links.c',
  'profile.c',
  'relax.c',
  'seams.c',
  'search.c',
  'simplify.c',
  'thin.c',
  'trial.c',
  'verify.c',
)
