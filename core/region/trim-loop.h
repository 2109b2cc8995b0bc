// One closed loop of curves in the parameters of a surface.
#pragma once

#include "core/region/uv.h"
#include "core/spline/spline.h"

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

// A line of the polyline, and the stretch of a curve that it stands for.
typedef struct {
    KwUv ends[2];
    int curve;
    double t[2];
} KwTrimChord;

// Of KwTrimChord, in order.
GArray *kw_loop_chords(const KwLoop *loop);

KwUv kw_curve_at(const KwSpline *curve, double t);

// Positive if it runs anticlockwise.
double kw_loop_area(const KwLoop *loop);
bool kw_loop_encloses(const KwLoop *loop, KwUv at);
