// A light curve through dense samples of a smooth one.
#pragma once

#include "core/spline/spline.h"

// `values` has `width` numbers for each of the `count` ascending parameters `at`. The curve is a
// line or a C1 cubic, has their ends, and passes each within `slack`, which is given for each
// coordinate.
KwSpline *kw_interpolant(const double *at, const double *values, int count, int width,
                         const double *slack);
