// Triangles that follow the elements of a surface for which kw_mesh_needs_elements().
#pragma once

#include "core/tessellate/layout.h"

// Appends three guint32 a triangle to `corners`, and gives the KwUv that they number. The triangles
// have no cracks, except between the elements of an extracted surface that differ in size.
// The sides of a T-spline also get vertices at the parameters of the layout's boundary, if it has
// one.
GArray *kw_mesh_elements(const KwMeshLayout *layout, GArray *corners);

// The parameters of the vertices that a T-spline has along its sides without a boundary.
KwMeshLattice kw_mesh_elements_boundary(const KwMeshLayout *layout);
