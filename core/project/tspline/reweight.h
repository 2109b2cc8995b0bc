// Projection onto a rational T-spline basis whose weights are given instead of projected.
#pragma once

#include "core/spline/spline.h"

// Whether the `unknown` weights of `result` are positive. If not, they are brought near the weight
// function of `source`.
bool kw_tspline_check_weights(const KwSpline *source, const bool *unknown, KwSpline *result);

// Moves the `unknown` control points of `result` to the best L2 fit with the weights that it has.
void kw_tspline_fit_rational(const KwSpline *source, const bool *unknown, KwSpline *result,
                             GCancellable *cancellable);
