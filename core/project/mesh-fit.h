// Least squares on a T-mesh. Each function moves the `unknown` control points of a result to the
// best L2 fit, and leaves the others. Cancelled, it leaves them all.
#pragma once

#include "core/spline/tspline.h"

// Of the net `source`, over the basis `from`. Every inner product is one of two univariate
// integrals.
void kw_tmesh_fit(const KwTMeshBasis *from, const KwNet *source, const KwTMeshBasis *basis,
                  const bool *unknown, KwNet *result, GCancellable *cancellable);

// Of a rational T-spline, with the weights that `result` has: the product of `source` and that
// weight function is fitted, by Gauss's rule.
void kw_tmesh_fit_rational(const KwSpline *source, const bool *unknown, KwSpline *result,
                           GCancellable *cancellable);
