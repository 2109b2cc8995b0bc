// Measuring between splines of any kinds.
#pragma once

#include "core/measure/measure.h"

G_BEGIN_DECLS

// The splines must have the same domain. Missing coordinates count as 0.
KW_API bool kw_spline_measure(const KwSpline *a, const KwSpline *b, KwDeviation *deviation,
                              GCancellable *cancellable, GError **error);

G_END_DECLS
