// The curve on given knots that follows a corridor best. Curves here have three coordinates.
#pragma once

#include "core/basis/knots.h"
#include "core/edit/fit/corridor.h"
#include "core/spline/spline.h"

// Least squares over the given points and the middle of the corridor, each by its width. NULL where
// rounding leaves no solution.
KwSpline *kw_corridor_approximate(const KwCorridor *corridor, KwKnots *knots);

// Moves the control points of `curve` by the least that takes it through the pinned stations.
void kw_corridor_pin(const KwCorridor *corridor, KwSpline *curve);
