core_sources += files(
  'adjacency.c',
  'blocks.c',
  'face.c',
  'faces.c',
  'motorcycles.c',
  'overlaps.c',
  'thinning.c',
)
