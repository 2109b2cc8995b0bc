// The common refinement of two knot vectors.
#pragma once

#include "core/basis/knots.h"

// An interval on which both bases are polynomial.
typedef struct {
    double from, to;
    // For each basis, the knot span that holds the cell. In the first, if it is periodic, the span
    // may lie beyond the stored knots.
    int span[2];
    // For each basis, the highest derivative that is continuous at `from`: -1 at a gap or an open
    // end, KW_SMOOTH where it has no knot.
    int continuity[2];
} KwCell;

enum {
    KW_SMOOTH = G_MAXINT
};

// Whether both have the same domain, or `a` is periodic and the domain of `b` is one period.
bool kw_knots_share_domain(const KwKnots *a, const KwKnots *b);

// The KwCell of two canonical knot vectors that share a domain, in order over that of `b`.
GArray *kw_knots_overlay(const KwKnots *a, const KwKnots *b);

// The least clamped knots over the domain of `b` that hold both, with each cell then cut into
// `pieces` by simple knots.
KwKnots *kw_knots_common(const KwKnots *a, const KwKnots *b, int pieces);
