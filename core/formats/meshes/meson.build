core_sources += files(
  'obj-mesh.c',
  'stl.c',
  'vtu.c',
  'writing.c',
)
