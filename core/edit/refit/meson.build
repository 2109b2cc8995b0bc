core_sources += files(
  'descent.c',
  'equations.c',
  'growth.c',
  'refit.c',
  'ruler.c',
  'shrink.c',
  'slide.c',
  'target.c',
)
