// The distance between two shapes, whatever their parameters: Hausdorff's.
#pragma once

#include "core/measure/measure.h"
#include "core/region/trims.h"

typedef struct {
    const KwSpline *spline;
    const KwTrims *trims; // or NULL
} KwShape;

// A bound is at most this many times the largest distance found, unless it is next to nothing or
// the effort has run out; see docs/shape.md.
#define KW_SHAPE_CLOSENESS 1.1

// `at` is in the parameters of `b`, and `rms` is sampled over its length or area. With a `limit`
// above 0 the bound is at most that, or infinite, and the other figures are then only a start.
// Refuses volumes, and trims that keep nothing.
bool kw_shape_measure(KwShape a, KwShape b, double limit, KwDeviation *deviation,
                      GCancellable *cancellable, GError **error);

// The largest angle between the normals of two surfaces, or the tangents of two curves, at places
// that are closest to each other, in radians. It is sampled, and leaves out poles and creases.
double kw_shape_angle(KwShape a, KwShape b, GCancellable *cancellable);
