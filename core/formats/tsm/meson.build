core_sources += files(
  'blends.c',
  'blocks.c',
  'layout.c',
  'records.c',
  'refine.c',
  'tsm.c',
  'unstructured.c',
)
