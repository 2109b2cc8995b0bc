// The L2 distance of two polynomial tensor splines, without visiting their cells. Both are refined
// to their common knots and subtracted, and the difference is multiplied by a Cholesky factor of
// the Gramian in each direction. All of these are banded operators.
#pragma once

#include "core/project/choice.h"

// One direction.
typedef struct KwNorm KwNorm;

// Whether `a` and its projection onto `b` can be compared in this way to some six digits. A Gramian
// squares the condition number of its basis, so high degrees cannot.
bool kw_norm_suits(const KwSpline *a, const KwSpace *b);

// Both are canonical, share a domain, and must outlive it.
KwNorm *kw_norm_new(const KwKnots *a, const KwKnots *b);
void kw_norm_free(KwNorm *norm);

// With one norm for each direction of the splines, which have the same dimension.
KwL2Estimate kw_norms_of_difference(const KwNorm *const *norms, const KwSpline *a,
                                    const KwSpline *b);
