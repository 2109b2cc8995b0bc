// Points in succession, and what their shape says about how a file is meant.
#pragma once

#include "core/formats/points/scan.h"

// A step across a gap that is so many times the longest other one begins another curve.
#define KW_SPAN_JUMP 2.0

typedef struct {
    KwListedPoint *points;
    int count;
} KwSpan;

typedef struct {
    double length, longest_step;
    double opening; // from the last point to the first
    KwListedPoint low, high;
} KwListShape;

static inline KwSpan kw_span_part(KwSpan span, int start, int end) {
    return (KwSpan){span.points + start, end - start};
}

static inline const KwListedPoint *kw_span_last(KwSpan span) {
    return &span.points[span.count - 1];
}

double kw_listed_distance(const KwListedPoint *a, const KwListedPoint *b);

// The span is not empty.
KwListShape kw_span_outline(KwSpan span);

// Whether it ends near its start.
bool kw_span_is_loop(KwSpan span);

// Whether the step from `a` to `b` is over `factor` times as long as all their own, or goes
// back to where `a` starts, or one of them closes rather than leads to the other.
bool kw_spans_are_apart(KwSpan a, KwSpan b, double factor);

// Whether the point is further from the middle of the box than twice its diagonal.
bool kw_outline_is_far(const KwListShape *outline, const KwListedPoint *point);
