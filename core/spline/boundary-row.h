// The control points along one side of a T-spline, which form an ordinary curve.
#pragma once

#include "core/spline/tspline.h"

typedef struct {
    KwKnots *knots; // of that curve
    int count;
    // The functions on the side, and those one layer in, both in order along it. The second layer
    // is NULL where its knots along the side are others, as they can be at degree 1.
    int *layers[2];
    double *depths; // of the second layer: how far in the last inner knot is, over the degree
} KwBoundaryRow;

// At the start (side 0) or the end (side 1) of `direction`.
KwBoundaryRow kw_boundary_row_of(const KwSpace *space, int direction, int side);
void kw_boundary_row_clear(KwBoundaryRow *boundary);

KwSpline *kw_boundary_row_curve(const KwSpline *spline, const KwBoundaryRow *boundary);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwBoundaryRow, kw_boundary_row_clear)
