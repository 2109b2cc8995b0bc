// Cages for tests of unstructured T-splines, and what must hold of any such spline.
#pragma once

#include "core/spline/unstructured.h"

typedef enum {
    SHAPE_DISC,  // around one star point
    SHAPE_PRISM, // closed, with stars of the valence and of 3
    SHAPE_TORUS,
    SHAPE_TUBE,
    SHAPE_PLATE,    // with a hole and a notch
    SHAPE_CREASED,  // a prism with a crease round one lid, and one that ends
    SHAPE_POLYGONS, // a prism whose lids are one face each
    SHAPES,
} CageShape;

// `size` is the number of faces from a star point to the next. With `rand` its points are shaken.
KwSpline *cage_of(CageShape shape, int valence, int size, bool smooth, GRand *rand);

// The largest gap across an edge or between two elements, and the largest angle there but at
// creases and the caps that stay G0 in a smooth mesh.
void find_jumps(const KwSpline *spline, double *gap, double *angle);
