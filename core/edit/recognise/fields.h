// Fields that follow a spline onto its analytic shape.
#pragma once

#include "core/spline/spline.h"

// `spline` with the projections of the fields of `source`, as they are at the closest points. NULL
// if one cannot be projected.
KwSpline *kw_fields_onto_shape(const KwSpline *source, const KwSpline *spline);
