// A tensor surface as an unstructured T-spline, in which a periodic direction stays closed.
#pragma once

#include "core/spline/spline.h"

// It must be cubic, continuous, and periodic or clamped. Each element becomes a patch, with its
// own parameters.
KwSpline *kw_spline_uncut(const KwSpline *surface, GError **error);
