// The two orders in which airfoils are listed: Selig's loop from the trailing edge, and Lednicer's
// two sides from the leading edge.
#pragma once

#include "core/formats/points/span.h"

// Whether it is a slender plane loop from its greatest x to its least and back.
bool kw_airfoil_is_loop(KwSpan span);

// Whether it is a plane run along which x grows.
bool kw_airfoil_is_side(KwSpan span);

// The number of points in the first of two sides, or 0.
int kw_airfoil_first_side(KwSpan span);

// Whether the span is two sides with just these numbers of points.
bool kw_airfoil_has_counts(KwSpan span, double first, double second);
