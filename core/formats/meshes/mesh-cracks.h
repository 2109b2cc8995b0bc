// Closes the cracks in a triangle mesh where a large element meets several small ones.
#pragma once

#include "core/formats/meshes/mesh.h"

// Joins vertices whose `points` are equal to the bit, and splits each edge that has no partner at
// the vertices across the crack, if they are within `reach` of it. Only the cells of `mesh` change.
void kw_mesh_close_cracks(KwMesh *mesh, const double *points, double reach);
