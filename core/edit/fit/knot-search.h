// The fewest knots that keep a curve within a corridor.
#pragma once

#include "core/edit/fit/corridor.h"
#include "core/project/options.h"
#include "core/spline/spline.h"

// A curve of three coordinates, by least squares or, with KW_METHOD_BEZIER, as the Bézier
// projection of one with more knots. NULL once cancelled, or where rounding keeps it from the
// tolerance.
KwSpline *kw_corridor_fit(const KwCorridor *corridor, int degree, KwMethod method,
                          GCancellable *cancellable);
