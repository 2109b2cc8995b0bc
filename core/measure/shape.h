// The distance between two shapes, whatever their parameters: Hausdorff's.
#pragma once

#include "core/measure/measure.h"
#include "core/region/trims.h"

typedef struct {
    const KwSpline *spline;
    const KwTrims *trims; // or NULL
} KwShape;

// `at` is in the parameters of `b`, and `rms` is over its length or area. A `limit` above 0 asks
// only whether the distance is within that: the bound is then at most the limit, or infinite.
bool kw_shape_measure(KwShape a, KwShape b, double limit, KwDeviation *deviation,
                      GCancellable *cancellable, GError **error);

// The largest angle between the normals of two surfaces, or the tangents of two curves, at places
// that are closest to each other, in radians. It is sampled, and leaves out poles and creases.
double kw_shape_angle(KwShape a, KwShape b, GCancellable *cancellable);
