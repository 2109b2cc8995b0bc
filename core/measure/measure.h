// The distance between two splines, in model units.
#pragma once

#include "core/spline/spline.h"

G_BEGIN_DECLS

typedef enum {
    // At equal parameters, over the whole domain.
    KW_METRIC_PARAMETER,
    // From each point of either shape to the closest of the other, over what the trims keep.
    KW_METRIC_SHAPE,
} KwMetric;

typedef struct {
    double rms; // over the parameter domain
    double max; // attained at `at`
    double at[KW_MAX_DIRECTIONS];
    // No distance is larger, up to the rounding of the coordinates. Within 1% of `max`, or by
    // shape 10%.
    double bound;
    // `max` is at most 1e-12 of the diagonal of the first spline's control points, plus rounding.
    bool exact;
} KwDeviation;

G_END_DECLS
