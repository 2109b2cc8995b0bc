// A curve through a list of points, to a tolerance, that follows them between the points too.
//
// The list is read as an outline with straights and corners. That gives a corridor in which the
// curve must stay, and knots are added and taken away until it just does.
#pragma once

#include "core/edit/fit/report.h"
#include "core/project/options.h"
#include "core/spline/spline.h"

typedef struct {
    double tolerance;  // in the units of the points; positive
    int degree;        // 0 means 3; it is lowered where there are too few points
    KwMethod method;   // KW_METHOD_AUTO is least squares here
    const char *units; // for messages; may be NULL
} KwFitOptions;

// `points` has `dimension` (1 to 3) coordinates each. A point that repeats the one before it is
// passed over. The curve has the domain [0, 1], starts at the first point and passes through the
// corners. It ends at the last point; or, where the list closes smoothly, it is periodic.
KwSpline *kw_curve_fit(const double *points, int dimension, int count, const KwFitOptions *options,
                       KwFitReport *report, GCancellable *cancellable, GError **error);
