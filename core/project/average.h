// Steps 2 and 3 of the paper's Algorithm 3.3, “Bézier projection onto a spline basis”.
#pragma once

#include "core/project/source.h"

// What an element's control value counts for in the average.
typedef enum {
    KW_AVERAGE_PARAMETRIC, // the integral of the function over the element's box
    KW_AVERAGE_PHYSICAL,   // the same over its length, area or volume in space
    KW_AVERAGE_EQUAL,      // for comparison: all alike, and with no guard against rounding
} KwAveraging;

typedef struct KwAverage KwAverage;

// For the `unknown` control values of `values`, which must outlive it.
KwAverage *kw_average_new(KwSpline *values, const bool *unknown, KwAveraging averaging);
void kw_average_free(KwAverage *average);

// Reconstructs the element's control values from its fit, and adds them with their weights. The
// unknown values of its functions must have been given a start.
void kw_average_add(KwAverage *average, const KwLocal *element, const KwLocalFit *fit);

// Stores the averages, and sets `undetermined` for the unknown values that no element gave. Returns
// how far rounding may have moved one, relative to the size of the values.
double kw_average_finish(KwAverage *average, bool *undetermined);

// Whether an element with this share of a function is left out of its average, because its control
// value has a rounding error of `noise` times the size of the values.
bool kw_average_omits(long double share, long double noise);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwAverage, kw_average_free)
