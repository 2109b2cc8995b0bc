// A finished projection onto a T-spline, kept so that the next one costs only what it changes.
// Reference counted, and immutable once it has been measured.
#pragma once

#include "core/measure/measure.h"

typedef struct KwProjection KwProjection;

KwProjection *kw_projection_ref(const KwProjection *projection);
void kw_projection_unref(KwProjection *projection);

// kw_spline_measure() between its source and its result. Call it before sharing the projection.
bool kw_projection_measure(KwProjection *projection, KwDeviation *deviation,
                           GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwProjection, kw_projection_unref)
