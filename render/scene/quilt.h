// The shape of an unstructured T-spline: a lattice on each element, stitched to its neighbours.
#pragma once

#include "render/scene/drawable.h"

// Fills an empty shape with its triangles, and the lines and dots of its mesh. `earlier` may be
// NULL, or a shape with errors against the same original, whose unchanged elements are taken over.
void kw_add_quilt(KwDrawable *shape, const KwSpline *original, int budget,
                  const KwDrawable *earlier);
