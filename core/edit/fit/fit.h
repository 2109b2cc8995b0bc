// A curve through a list of points, to a tolerance.
//
// The points are interpolated, and the interpolant is projected onto ever more of its own knots
// until every point is near enough. So between the points the curve follows the interpolant, and
// any tolerance above rounding is met.
#pragma once

#include "core/project/options.h"
#include "core/spline/spline.h"

typedef struct {
    double tolerance; // in the units of the points; positive
    int degree;       // 0 means 3; it is lowered where there are too few points
    KwMethod method;  // of the projection; KW_METHOD_AUTO is least squares here
} KwFitOptions;

// Distances from the points to the curve.
typedef struct {
    double rms, max;
    double at; // the parameter nearest to the worst point
    KwMethod method;
} KwFitReport;

// `points` has `dimension` (1 to 3) coordinates each. The first and the last are the ends of the
// curve, whose domain is [0, 1]. A point that repeats the one before it is passed over.
KwSpline *kw_curve_fit(const double *points, int dimension, int count, const KwFitOptions *options,
                       KwFitReport *report, GCancellable *cancellable, GError **error);
