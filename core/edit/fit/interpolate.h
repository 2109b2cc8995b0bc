#pragma once

#include "core/spline/spline.h"

// The curve on [0, 1] through `count` points, more than `degree`, at the strictly ascending
// parameters `at`. Its knots are means of these, which keeps the equations regular.
KwSpline *kw_curve_interpolate(const double *points, int dimension, const double *at, int count,
                               int degree);
