// Putting an unstructured T-mesh together from numbers that cannot be trusted.
#pragma once

#include "core/umesh/umesh.h"

// Returns the link from the first of `ends` to the second, whose number is even.
int kw_umesh_add_edge(KwUMesh *mesh, const int ends[2], KwUEdge edge);

// `links` run anticlockwise from its lowest corner, and `sides` has the number of them on each
// side. Of `place` only the lowest corner counts, and on an atlas the patch.
bool kw_umesh_add_face(KwUMesh *mesh, const int *links, const int sides[4], KwUFace place,
                       GError **error);

// Checks the whole. A vertex with the link -1 gets one. Boundaries get their multiplicity.
bool kw_umesh_finish(KwUMesh *mesh, GError **error);

// Gives each vertex an empty stencil.
void kw_umesh_begin_cage(KwUMesh *mesh);
