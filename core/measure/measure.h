// The distance between two splines at equal parameters, in model units.
#pragma once

#include "core/spline/spline.h"

G_BEGIN_DECLS

typedef struct {
    double rms; // over the parameter domain
    double max; // attained at `at`
    double at[KW_MAX_DIRECTIONS];
    // No distance is larger, up to the rounding of the coordinates. Within 1% of `max`.
    double bound;
    // `max` is at most 1e-12 of the diagonal of the first spline's control points, plus rounding.
    bool exact;
} KwDeviation;

G_END_DECLS
