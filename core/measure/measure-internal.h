// What the programs may measure beyond measure.h. Not installed.
#pragma once

#include "core/measure/measure.h"

// kw_spline_measure() for splines of one kind and domain. Meaningless once cancelled.
KwDeviation kw_deviation_of(const KwSpline *a, const KwSpline *b, GCancellable *cancellable);

// A deviation map has this for each element of the second of two T-splines, so that after a local
// change only some elements are measured again.
typedef struct {
    double square; // its part of the mean square
    double bound;
} KwElementDeviation;

// Measures `elements`, an array of int, with bounds that may be wide.
void kw_deviation_map_update(KwElementDeviation *map, const KwSpline *a, const KwSpline *b,
                             const GArray *elements, GCancellable *cancellable);
double kw_deviation_map_rms(const KwElementDeviation *map, const KwSpace *space);

// Narrows the bounds that could be the largest, and sums up.
KwDeviation kw_deviation_map_close(KwElementDeviation *map, const KwSpline *a, const KwSpline *b,
                                   GCancellable *cancellable);

// KwDeviation.rms alone, for splines of one kind and domain. Meaningless once cancelled.
double kw_spline_rms(const KwSpline *a, const KwSpline *b, GCancellable *cancellable);

// The distance from `spline` up to which another has the same shape.
double kw_spline_exact_tolerance(const KwSpline *spline);
