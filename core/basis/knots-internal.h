// What the programs may ask of knots beyond knots.h. Not installed.
#pragma once

#include "core/basis/knots.h"

// Takes `values`, which must be valid.
KwKnots *kw_knots_take(int degree, double *values, int length, bool periodic);

// The periodic basis that repeats the `length` knots of `cycle`, which lie in [frame[0], frame[1]).
KwKnots *kw_knots_repeat(int degree, const double *cycle, int length, const double frame[2]);

// Knot `index`. Any index is valid in a periodic basis.
double kw_knots_at(const KwKnots *knots, int index);

// The `degree` knots up to the start of `span` and the `degree` knots from its end on: where they
// are stored, or else in `room`.
const double *kw_knots_around(const KwKnots *knots, int span, double *room);

// How often the knot at `index` occurs.
int kw_knots_multiplicity(const KwKnots *knots, int index);

// `t` brought into the domain: by whole periods where it is periodic, else to the nearer end.
double kw_knots_confine(const KwKnots *knots, double t);

// The element that holds `t`; at a knot the later one.
int kw_knots_find(const KwKnots *knots, double t);

// The element of the first span from `span` on that has a length; the last if there is none.
int kw_knots_find_span(const KwKnots *knots, int span);

// The start of element `index`, or the end of the domain for the index after the last.
double kw_knots_border(const KwKnots *knots, int index);

// The mean of the inner knots of `function`: the parameter that its control point stands for.
double kw_knots_greville(const KwKnots *knots, int function);

// Whether the start (side 0) or the end (side 1) is a control point.
bool kw_knots_is_clamped(const KwKnots *knots, int side);

// The same space on the domain, with the chosen ends clamped. Not for periodic knots.
KwKnots *kw_knots_clamp(const KwKnots *knots, bool start, bool end);

// The distance within which steps take two values for one knot: 1e-12 of the domain, or the last
// bits.
double kw_same_knot(double start, double end);

// "u", "v" or "w".
const char *kw_direction_name(int direction);

// The index of the last knot at the start of `element`.
int kw_knots_span(const KwKnots *knots, int element);
