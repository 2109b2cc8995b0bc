// The L2 distance of two polynomial tensor splines, without visiting their cells. Both are refined
// to their common knots and subtracted, and the difference is multiplied by a Cholesky factor of
// the Gramian in each direction. All of these are banded operators.
#pragma once

#include "core/spline/spline.h"

// One direction.
typedef struct KwGauge KwGauge;

// Whether `a` and its projection onto `b` can be gauged to some six digits. A Gramian squares the
// condition number of its basis, so high degrees cannot.
bool kw_gauge_suits(const KwSpline *a, const KwSpace *b);

// Both are canonical, share a domain, and must outlive it.
KwGauge *kw_gauge_new(const KwKnots *a, const KwKnots *b);
void kw_gauge_free(KwGauge *gauge);

// Both are true up to the rounding of the coordinates.
typedef struct {
    double rms;
    double bound; // no distance is larger
} KwGauged;

// With one gauge for each direction of the splines, which have the same dimension.
KwGauged kw_gauges_read(const KwGauge *const *gauges, const KwSpline *a, const KwSpline *b);
