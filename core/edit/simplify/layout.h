// The knots that the search proposes for one direction: breaks with clamped or periodic ends.
//
// A repeated knot stays where the source has one, and repeats no more than the source's continuity
// there allows. Simple knots may lie anywhere, unless the degree is too low for them to be as
// smooth as the source or C2.
#pragma once

#include "core/basis/breaks.h"

KwBreaks *kw_layout_copy(const KwBreaks *layout);

// Whether simple knots of this degree may lie anywhere.
bool kw_layout_is_free(const KwKnots *source, int degree);

// The knots of the canonical `source` with their continuity at a degree that is no higher; those
// that would become too rough are left out. With `bare`, only the seam of a periodic source. NULL
// where the seam would become too rough.
KwBreaks *kw_layout_of(const KwKnots *source, int degree, bool bare);

// Break `index`, or an end of the domain for the indices before the first and after the last.
double kw_layout_value(const KwBreaks *layout, int index);

bool kw_layout_can_move(const KwBreaks *layout, int index);

// The parameter of `to` that stands for `t` of `from`. The two have the same pattern of knots, or
// the reversed one, and knots map to knots exactly.
double kw_layout_map(const KwKnots *from, const KwKnots *to, bool reversed, double t);

// The knot vector for `to` of a layout for `from`.
KwKnots *kw_layout_knots(const KwBreaks *layout, const KwKnots *from, const KwKnots *to,
                         bool reversed);

// Frees `*layout` and puts `next` in its place.
void kw_layout_replace(KwBreaks **layout, KwBreaks *next);
