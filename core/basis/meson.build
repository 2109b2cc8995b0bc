core_sources += files(
  'bernstein.c',
  'blossom.c',
  'breaks.c',
  'canonical.c',
  'element.c',
  'extraction.c',
  'knots.c',
  'legendre.c',
  'overlay.c',
  'polynomial.c',
)
