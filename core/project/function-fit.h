// Least squares for a function, on any kind of space.
#pragma once

#include "core/project/function-survey.h"

// Moves the `unknown` control values of `field`, which has the space and weights of `spline`, to
// the best L2 fit in homogeneous coordinates. Each must belong to an element, and not be a periodic
// repeat. Where functions are linearly dependent, the values move as little as they can.
bool kw_function_fit(const KwFunction *function, const KwSpline *spline, int extra_points,
                     const bool *unknown, KwSpline *field, GCancellable *cancellable,
                     GError **error);
