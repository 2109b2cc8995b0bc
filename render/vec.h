// Points and directions in double precision: models can lie far from their origin.
#pragma once

#include <math.h>

typedef struct {
    double x, y, z;
} KwVec;

static inline KwVec kw_vec_of(const double c[3]) {
    return (KwVec){c[0], c[1], c[2]};
}

static inline KwVec kw_vec_add(KwVec a, KwVec b) {
    return (KwVec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline KwVec kw_vec_sub(KwVec a, KwVec b) {
    return (KwVec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline KwVec kw_vec_scale(KwVec a, double factor) {
    return (KwVec){a.x * factor, a.y * factor, a.z * factor};
}

// a + factor b.
static inline KwVec kw_vec_step(KwVec a, double factor, KwVec b) {
    return kw_vec_add(a, kw_vec_scale(b, factor));
}

static inline double kw_vec_dot(KwVec a, KwVec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline KwVec kw_vec_cross(KwVec a, KwVec b) {
    return (KwVec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double kw_vec_length(KwVec a) {
    return sqrt(kw_vec_dot(a, a));
}

// Of length 1, or zero if `a` is.
static inline KwVec kw_vec_unit(KwVec a) {
    const double length = kw_vec_length(a);
    return length > 0 ? kw_vec_scale(a, 1 / length) : a;
}

// The angle between two vectors.
static inline double kw_vec_degrees(KwVec a, KwVec b) {
    return atan2(kw_vec_length(kw_vec_cross(a, b)), kw_vec_dot(a, b)) * 90 / acos(0);
}

// An axis-aligned box. It is empty while low.x > high.x.
typedef struct {
    KwVec low, high;
} KwBox;

#define KW_BOX_EMPTY ((KwBox){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline KwBox kw_box_with(KwBox box, KwVec p) {
    return (KwBox){{fmin(box.low.x, p.x), fmin(box.low.y, p.y), fmin(box.low.z, p.z)},
                   {fmax(box.high.x, p.x), fmax(box.high.y, p.y), fmax(box.high.z, p.z)}};
}

static inline KwVec kw_box_centre(KwBox box) {
    return kw_vec_scale(kw_vec_add(box.low, box.high), 0.5);
}

static inline double kw_box_diagonal(KwBox box) {
    return kw_vec_length(kw_vec_sub(box.high, box.low));
}
