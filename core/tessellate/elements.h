// Triangles that follow the elements of a surface for which kw_mesh_needs_elements().
#pragma once

#include "core/tessellate/layout.h"

// Appends three guint32 a triangle to `corners`, and gives the KwUv that they number. The triangles
// have no cracks, except between the elements of an extracted surface that differ in size.
GArray *kw_mesh_elements(const KwMeshLayout *layout, GArray *corners);
