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

// The splines must have the same domain. Missing coordinates count as 0.
KW_API bool kw_spline_measure(const KwSpline *a, const KwSpline *b, KwDeviation *deviation,
                              GCancellable *cancellable, GError **error);

G_END_DECLS
