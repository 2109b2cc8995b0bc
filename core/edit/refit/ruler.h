// How much of a shape lies along one of its directions, whatever its parameters: a measure of
// length and turning, and where the corners are.
#pragma once

#include "core/spline/spline.h"

typedef struct {
    GArray *at;      // ascending parameters, over the range that was asked for
    GArray *measure; // at each of those, from 0 to 1
    GArray *corners; // parameters: the ends of the domain, and the corners between them
    bool closed;     // its ends meet at equal parameters
    bool smooth;     // and without a corner
    bool poles[2];   // an end of a surface collapses to a point
} KwRuler;

// Of a canonical tensor curve or surface in space, whose size is 1, within `box`, which has a range
// for each direction. Corners that `tolerance` hides do not count.
KwRuler kw_ruler_of(const KwSpline *spline, int direction, double box[2][2], double tolerance);
void kw_ruler_clear(KwRuler *ruler);

double kw_ruler_measure(const KwRuler *ruler, double t);

// About `count` ascending parameters that follow the measure and the knots, with all corners.
GArray *kw_ruler_ticks(const KwRuler *ruler, int count);

// The stretch between corners that holds `t`; `t` alone if that is one.
void kw_ruler_stretch(const KwRuler *ruler, double t, double *low, double *high);
