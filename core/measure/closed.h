#pragma once

#include "core/spline/spline.h"

// Whether the two sides across `direction` are the same, point for point. Of a tensor surface or
// volume, or a T-spline.
bool kw_spline_is_closed(const KwSpline *spline, int direction);
