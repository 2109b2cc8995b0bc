// A coarse, even grid over the parameters of a curve or surface, by which a limit can be narrow in
// one place and wide in another.
#pragma once

#include "core/basis/knots.h"

enum {
    KW_ZONES = 12 // in each direction
};

typedef struct {
    double at[KW_ZONES][KW_ZONES]; // by v, then u; a curve has the first row
} KwZones;

static inline int kw_zone_of(const KwKnots *knots, double t) {
    const double place = (double)KW_ZONES * (t - kw_knots_start(knots)) /
                         (kw_knots_end(knots) - kw_knots_start(knots));
    return place > 0 ? (int)MIN(place, KW_ZONES - 1) : 0;
}
