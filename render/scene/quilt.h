// The shape of an unstructured T-spline: a lattice on each element, stitched to its neighbours.
#pragma once

#include "render/scene/drawable.h"

// Fills an empty shape with its triangles, and the lines and dots of its mesh.
void kw_add_quilt(KwDrawable *shape, const KwSpline *original, int budget);
