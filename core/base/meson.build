core_sources += files(
  'band.c',
  'bounds.c',
  'digits.c',
  'fail.c',
  'json-write.c',
  'language.c',
  'length.c',
  'memory.c',
  'number.c',
  'parallel.c',
  'sparse.c',
  'units.c',
)
