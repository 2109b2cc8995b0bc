// The smooth pieces of an outline in its plane, and stretches of their exact offsets.
#pragma once

#include "core/base/api.h"

#include <complex.h>
#include <math.h>

// A point or vector of the plane. Multiplying by I turns it to the left.
typedef double complex KwXy;

static inline double kw_xy_dot(KwXy a, KwXy b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double kw_xy_cross(KwXy a, KwXy b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

typedef struct {
    KwXy low, high;
} KwXyBox;

static inline KwXyBox kw_xy_box_union(KwXyBox a, KwXyBox b) {
    return (KwXyBox){MIN(creal(a.low), creal(b.low)) + I * MIN(cimag(a.low), cimag(b.low)),
                     MAX(creal(a.high), creal(b.high)) + I * MAX(cimag(a.high), cimag(b.high))};
}

static inline bool kw_xy_boxes_meet(KwXyBox a, KwXyBox b) {
    return creal(a.low) <= creal(b.high) && creal(b.low) <= creal(a.high) &&
           cimag(a.low) <= cimag(b.high) && cimag(b.low) <= cimag(a.high);
}

// What the line from `a` to `b` adds to the winding number of a point: it counts where it crosses
// the ray from `at` along `ray`.
static inline int kw_xy_winding(KwXy at, KwXy ray, KwXy a, KwXy b) {
    const int sense = (kw_xy_cross(ray, b - at) > 0) - (kw_xy_cross(ray, a - at) > 0);
    return sense * kw_xy_cross(a - at, b - a) > 0 ? sense : 0;
}

// A control point times its weight.
typedef struct {
    KwXy point;
    double weight;
} KwWeighted;

// Over the parameters 0 to 1: a part of a Bézier curve, or without a net a circular arc. A line is
// an arc without sweep, and a corner one without length.
typedef struct {
    KwXy start;
    KwXy heading;         // the unit tangent of an arc at its start
    double length, sweep; // of an arc; the second in radians, to the left

    const KwWeighted *net; // from `start`
    int degree;
    double part[2];

    bool mitre;   // it is no part of the outline, but its offset is a side of a mitre
    int link;     // the curve of the outline that it belongs to
    double at[2]; // the parameters of its ends on that
    double error; // how far it lies from that
} KwXySegment;

// The arc or line between two points.
void kw_xy_segment_set_arc(KwXySegment *segment, KwXy start, KwXy end, double sweep);

typedef struct {
    KwXy point;
    KwXy tangent; // of the segment: of unit length, or zero where that stands still
    double speed; // along the tangent; negative where an offset is folded
} KwOffsetPoint;

// Of the offset by `shift` to the left.
KwOffsetPoint kw_xy_segment_at(const KwXySegment *segment, double shift, double t);

// Appends the doubles from 0 up to but without 1 between which chords stay within `sag` of it.
void kw_xy_segment_divide(const KwXySegment *segment, double shift, double sag, GArray *ticks);

// A stretch of an offset, from t[0] to t[1]. What the offset has swept lies on its right, so it
// runs backwards if `shift` is negative.
typedef struct {
    const KwXySegment *segment;
    double shift, t[2];
    int outline;
    bool wanted; // it is on the side that its outline moves to
} KwOffsetRun;

static inline KwOffsetPoint kw_offset_run_at(const KwOffsetRun *run, double t) {
    return kw_xy_segment_at(run->segment, run->shift, t);
}
