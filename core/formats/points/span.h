// Points in succession, and what their shape says about how a file is meant.
#pragma once

#include "core/formats/points/layout.h"

// A step across a gap that is so many times the longest other one begins another curve.
#define KW_SPAN_JUMP 2.0

// What stands between two points, in the order of how strongly it parts them.
typedef enum {
    KW_GAP_NONE,
    KW_GAP_EMPTY_ROW, // a spreadsheet's
    KW_GAP_LINE,      // a blank one, or comments
    KW_GAP_WIDE,      // several blank lines, or one with comments
    KW_GAP_NUMBERS,   // rows that may be faulty points
    KW_GAP_TEXT,
    KW_GAP_HEADER,
    KW_GAP_SEPARATOR,
    KW_GAP_LABEL, // the points have different ones
    KW_GAP_START, // there is no point before
} KwListGap;

typedef struct {
    double x, y, z; // z is 0 in the plane
    const KwRow *row;
    const KwLayout *layout;
    const char *label;      // the cell that tells its curve, or NULL
    KwListGap gap;          // before it
    const KwRow *gap_start; // the row after the previous point, or the first row
} KwListedPoint;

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

// The end of the part of `span` from `start` that has no gap of `least` or more.
int kw_span_next_gap(KwSpan span, int start, KwListGap least);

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
