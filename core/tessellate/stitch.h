// Gives the elements of an extracted surface, which have no joins, the same vertices along the
// sides that they share.
#pragma once

#include "core/tessellate/patch.h"

// Adds parameters to the lattices of the KwMeshPatch `elements`. Two are neighbours where a whole
// side of each has the same points, at the same or at reversed parameters.
void kw_mesh_stitch_elements(const GArray *elements);
