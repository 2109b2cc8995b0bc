// The control points along one side of a T-spline, which form an ordinary curve.
#pragma once

#include "core/spline/tspline.h"

typedef struct {
    KwKnots *knots; // of that curve
    int count;
    // The functions on the side, and those one layer in, both in order along it. The second layer
    // is NULL where its knots along the side are others, as they can be at degree 1.
    int *layers[2];
} KwRim;

// At the start (side 0) or the end (side 1) of `direction`.
KwRim kw_rim_of(const KwSpace *space, int direction, int side);
void kw_rim_clear(KwRim *rim);

// How far from the side the second control point at `index` along it has its last inner knot.
double kw_rim_depth(const KwSpace *space, const KwRim *rim, int direction, int side, int index);

KwSpline *kw_rim_curve(const KwSpline *spline, const KwRim *rim);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwRim, kw_rim_clear)
