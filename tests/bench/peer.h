// The peer of the benchmark: SISL's knot removal.
#pragma once

#include "core/spline/spline.h"

// The control points that s1965 leaves of a tensor surface, with `tolerance` for each coordinate
// and edge. All of them where it fails, and for a rational surface, which is not given to it. -1 in
// a build without SISL.
int sisl_points(const KwSpline *surface, double tolerance);
