// Where to sample one direction of a spline in order to draw it.
#pragma once

#include "core/basis/knots.h"

typedef enum {
    KW_TICK_PLAIN,
    KW_TICK_KNOT,
    KW_TICK_EDGE,        // an end, or a knot that allows a corner
    KW_TICK_BEFORE_EDGE, // the limit from below at such a knot; nothing joins it to the next tick
} KwTickKind;

typedef struct {
    GArray *at;    // double, ascending
    GArray *kinds; // guint8, a KwTickKind for each
} KwTicks;

// The number of segments that draws every element well.
double kw_ticks_wanted(const KwKnots *knots);

// About `segments` segments. They are densest where either `knots` or `detail`, which may be NULL,
// has its knots. With fewer segments than elements, no knot is marked.
// They cover `range`, or the domain if that is NULL.
KwTicks kw_ticks_new(const KwKnots *knots, const KwKnots *detail, const double *range,
                     int segments);
void kw_ticks_clear(KwTicks *ruler);

// The last tick that is at most `t`, but not the very last; the first if there is none.
int kw_ticks_find(const KwTicks *ruler, double t);

static inline KwTickKind kw_ticks_kind(const KwTicks *ruler, int index) {
    return g_array_index(ruler->kinds, guint8, index);
}
