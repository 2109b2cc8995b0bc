// The same surface as a T-spline or as a tensor spline. One of that kind already is returned
// itself.
#pragma once

#include "core/spline/spline.h"

// Over the domain of `over`, unless that is NULL.
KwSpline *kw_spline_to_tspline(const KwSpline *spline, const KwSpace *over, GError **error);
KwSpline *kw_spline_to_tensor(const KwSpline *spline, GError **error);
