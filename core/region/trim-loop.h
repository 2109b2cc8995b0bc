// One closed loop of curves in the parameters of a surface.
#pragma once

#include "core/spline/spline.h"

typedef struct {
    double u, v;
} KwUv;

typedef struct {
    GPtrArray *curves; // of KwSpline, head to tail, with the surface on their left
    bool hole;

    // The loop as a closed polyline, whose last point repeats the first. It strays from the curves
    // by about 1e-4 of the loop's extent. Straight stretches are not divided.
    KwUv *points;
    int count;
    KwUv low, high;
} KwLoop;

// An empty list that owns its curves.
GPtrArray *kw_curve_list_new(void);

// Chains one or more curves, bridges their gaps, and works out the polyline.
KwLoop kw_loop_of(const GPtrArray *curves);
void kw_loop_clear(KwLoop *loop);
void kw_loop_reverse(KwLoop *loop);

// A corner of the polyline, and where on the loop's curves it lies.
typedef struct {
    KwUv at;
    int curve;
    double t;
} KwTrimStation;

// Of KwTrimStation. The last is the end of the last curve.
GArray *kw_loop_stations(const KwLoop *loop);

KwUv kw_curve_at(const KwSpline *curve, double t);

// Positive if it runs anticlockwise.
double kw_loop_area(const KwLoop *loop);
bool kw_loop_encloses(const KwLoop *loop, KwUv at);

// Whether the ray from `at` towards larger u crosses the line from `a` to `b`.
static inline bool kw_ray_crosses(KwUv at, KwUv a, KwUv b) {
    return (a.v > at.v) != (b.v > at.v) && at.u < a.u + (at.v - a.v) / (b.v - a.v) * (b.u - a.u);
}
