// Tensor splines from plain arrays.
#pragma once

#include "core/spline/spline.h"

// A tensor spline as a file states it, unchecked. It owns its arrays.
typedef struct {
    int directions;
    int degree[KW_MAX_DIRECTIONS];
    double *knots[KW_MAX_DIRECTIONS];
    int length[KW_MAX_DIRECTIONS];
    int dimension, count;
    double *points;  // with u running fastest
    double *weights; // `count` of them, or NULL
} KwRawSpline;

void kw_raw_spline_clear(KwRawSpline *raw);

// Divides points that are given multiplied by their weights.
void kw_raw_spline_divide(KwRawSpline *raw);

// Weights that are all 1 are dropped.
KwSpline *kw_raw_spline_finish(const KwRawSpline *raw, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwRawSpline, kw_raw_spline_clear)
