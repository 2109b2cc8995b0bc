// A knot vector in the form that is easy to edit: its distinct knots and their multiplicities.
#pragma once

#include "core/basis/knots.h"

typedef struct {
    double value;
    int multiplicity;
} KwBreak;

typedef struct {
    int degree;
    bool periodic;
    double range[2]; // the domain, or one period
    GArray *items;   // KwBreak, ascending: the interior knots, and the seam of a periodic basis
    KwKnots *ends;   // supplies the knots at and beyond both ends; NULL for clamped ends
} KwBreaks;

// No interior knots, and clamped ends.
KwBreaks *kw_breaks_new(int degree, double start, double end);

// The breaks of `knots`, made canonical.
KwBreaks *kw_breaks_of(const KwKnots *knots);
void kw_breaks_free(KwBreaks *breaks);

static inline int kw_breaks_count(const KwBreaks *breaks) {
    return (int)breaks->items->len;
}

static inline KwBreak *kw_breaks_at(const KwBreaks *breaks, int index) {
    return &g_array_index(breaks->items, KwBreak, index);
}

// Adds to the multiplicity of `value`, which need not be a knot yet.
void kw_breaks_add(KwBreaks *breaks, double value, int multiplicity);

// The number of functions of the knot vector.
gint64 kw_breaks_function_count(const KwBreaks *breaks);

// Breaks of multiplicity 0 are left out. A periodic basis needs at least one knot.
KwKnots *kw_breaks_to_knots(const KwBreaks *breaks);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwBreaks, kw_breaks_free)
