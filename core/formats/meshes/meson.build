core_sources += files(
  'mesh-cracks.c',
  'mesh-elements.c',
  'mesh-lattice.c',
  'mesh-stitch.c',
  'mesh.c',
  'obj-mesh.c',
  'stl.c',
  'vtu.c',
)
