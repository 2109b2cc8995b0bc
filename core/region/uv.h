// Points and vectors in the parameters of a surface.
#pragma once

#include "core/base/api.h"

#include <float.h>
#include <math.h>

typedef struct {
    double u, v;
} KwUv;

static inline KwUv kw_uv_between(KwUv a, KwUv b, double share) {
    const KwUv point = {a.u + share * (b.u - a.u), a.v + share * (b.v - a.v)};
    return point;
}

// In units of `size`.
static inline KwUv kw_uv_step(KwUv from, KwUv to, KwUv size) {
    const KwUv step = {(to.u - from.u) / size.u, (to.v - from.v) / size.v};
    return step;
}

// The size of a box, for such steps. In a box without width, rounding must not pass for shape.
static inline KwUv kw_uv_extent(KwUv low, KwUv high) {
    const double least = FLT_EPSILON * (fabs(low.u) + fabs(low.v) + fabs(high.u) + fabs(high.v));
    const KwUv size = {fmax(high.u - low.u, least + DBL_MIN),
                       fmax(high.v - low.v, least + DBL_MIN)};
    return size;
}

// The share of `chord`, from 0 to 1, that is nearest to `offset`.
static inline double kw_uv_share(KwUv offset, KwUv chord) {
    const double square = chord.u * chord.u + chord.v * chord.v;
    const double share = square > 0 ? (offset.u * chord.u + offset.v * chord.v) / square : 0;
    return CLAMP(share, 0, 1);
}

// Whether the ray from `at` towards larger u crosses the line from `a` to `b`.
static inline bool kw_ray_crosses(KwUv at, KwUv a, KwUv b) {
    return (a.v > at.v) != (b.v > at.v) && at.u < a.u + (at.v - a.v) / (b.v - a.v) * (b.u - a.u);
}
