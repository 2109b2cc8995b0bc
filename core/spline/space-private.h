#pragma once

#include "core/basis/knots-private.h"
#include "core/spline/space-internal.h"

typedef struct KwSpaceKind KwSpaceKind;

typedef struct {
    GArray *elements;
    double *integrals; // of each function
} KwExtraction;

struct KwSpace {
    const KwSpaceKind *kind;
    int directions;
    int elements;
    KwTMeshBasis *tspline;   // of a T-spline space, else NULL
    KwExtraction *extracted; // of a space known only by its elements, else NULL
    KwSpace *as_tspline;     // of a tensor surface, once kw_space_to_tspline() has been asked
    KwKnots *knots[KW_MAX_DIRECTIONS];
    int size[KW_MAX_DIRECTIONS]; // of the grid of functions, 1 where it has no direction
};
