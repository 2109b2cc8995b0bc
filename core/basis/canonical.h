#pragma once

#include "core/basis/knots.h"

// The same space in the form that projection, measuring and steps work on:
// - knots that differ only by rounding are equal;
// - no function is zero throughout the domain, so no knot occurs more than degree + 1 times;
// - a periodic cycle begins with the first repeat of its seam.
// `origin`, if not NULL, receives for each function the one of `knots` that it stands for, or NULL
// where `knots` was canonical already.
KwKnots *kw_knots_canonical(const KwKnots *knots, int **origin);
