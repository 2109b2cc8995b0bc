core_sources += files(
  'candidate.c',
  'chart.c',
  'fields.c',
  'fitting.c',
  'joins.c',
  'outline.c',
  'sampling.c',
  'starts.c',
)
