#pragma once

#include "core/spline/spline.h"

// A T-spline or an extracted surface with u and v exchanged, which turns its normal over. The
// control points keep their order.
KwSpline *kw_spline_transpose(const KwSpline *surface, GError **error);
