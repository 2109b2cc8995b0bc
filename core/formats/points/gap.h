// What stands between two points.
#pragma once

#include "core/formats/points/span.h"

// In the order of how strongly they part the points.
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
} KwListGap;

// `point` is not the first of the scan.
KwListGap kw_gap_before(const KwScan *scan, const KwListedPoint *point);

// The end of the part of `span` from `start` that has no gap of `least` or more.
int kw_gap_find(const KwScan *scan, KwSpan span, int start, KwListGap least);

// The row after the previous point, or the first row.
const KwRow *kw_gap_start(const KwScan *scan, const KwListedPoint *point);

// Whether the row is one whole number, and which; else -1.
int kw_gap_count(const KwRow *row);
