#pragma once

#include "core/basis/knots-internal.h"

struct KwKnots {
    int degree;
    int count; // of functions, the wrapped ones included
    bool periodic;
    double *values;

    int elements;
    int *spans; // for each element, the index of the last knot at its start

    // One period, which holds the knots from `degree` on. It is the domain until a step takes the
    // seam away. Knots outside it are derived from those inside by one formula, so that related
    // knot vectors agree there to the bit.
    double frame[2];
};

// The number of functions with a control point of their own.
static inline int kw_knots_distinct(const KwKnots *knots) {
    return knots->periodic ? knots->count - knots->degree : knots->count;
}

// The first function with the same control point. Any index is valid in a periodic basis.
static inline int kw_knots_wrap(const KwKnots *knots, int function) {
    if (!knots->periodic)
        return function;
    const int cycle = kw_knots_distinct(knots);
    return (function % cycle + cycle) % cycle;
}
