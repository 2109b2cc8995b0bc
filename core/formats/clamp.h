// For programs that know only clamped knots.
#pragma once

#include "core/spline/spline.h"

// The same shape over the same parameters, with each end knot of each direction repeated exactly
// degree + 1 times. `spline` is a tensor spline. Its fields and periodic marks may be lost.
KwSpline *kw_spline_clamped(const KwSpline *spline);
