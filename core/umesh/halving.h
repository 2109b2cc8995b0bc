// Halving the faces of an unstructured T-mesh that is not shared yet, and the reverse.
#pragma once

#include "core/umesh/umesh.h"

// Cuts each face at these shares of its two sides, where they are not 0. NULL halves all both ways.
void kw_umesh_divide(KwUMesh *mesh, const double (*shares)[2]);

// Dooms every other line, counted from the boundary, creases and star points. For each edge,
// `allowed` says whether it may go; NULL allows all.
void kw_umesh_doom_alternate(KwUMesh *mesh, const bool *allowed);
