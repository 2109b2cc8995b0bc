#pragma once

#include "core/spline/spline.h"

// The port half of a cargo ship's hull as a bicubic T-spline, 100 long, 8 wide and 10 deep. u runs
// from stern to bow and v from deck to keel, so the normal points into the water. The stem and the
// keel lie in y = 0. The mesh is finer at the bulb and under the stern, and coarse enough for
// lifted normals to show their error.
KwSpline *kw_hull_new(void);
