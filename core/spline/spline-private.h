#pragma once

#include "core/spline/space-private.h"
#include "core/spline/spline-internal.h"

struct KwSpline {
    KwSpace *space;
    int dimension;
    double *points;
    double *weights;
    GPtrArray *fields; // of KwField, or NULL
};

// Adds `factor` times a control point: three weighted coordinates, then the weight.
static inline void kw_spline_accumulate(const KwSpline *spline, int index, double factor,
                                        double sum[4]) {
    double point[3];
    factor *= kw_spline_point(spline, index, point);
    for (int c = 0; c < 3; c++)
        sum[c] += factor * point[c];
    sum[3] += factor;
}
