// Legs of a path as one spline: lines and arcs exactly, and the rest as cubics.
#pragma once

#include "core/edit/outline/path.h"
#include "core/measure/sampled.h"

// For welded legs, with one Bézier element for each unit of its parameter, and `dimension`
// coordinates or as many as it needs. `measured` receives its distance from the exact offsets at
// equal parameters, which is within `tolerance` before what welding, the depth and the segments
// add.
KwSpline *kw_path_curve(const KwLeg *legs, int count, const KwPlaneFrame *frame, int dimension,
                        double tolerance, KwFieldError *measured);
