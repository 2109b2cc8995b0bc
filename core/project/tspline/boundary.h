#pragma once

#include "core/project/rules.h"

// The boundary rule on a T-spline. Each side is projected as the curve that it is, so it agrees
// with any neighbour, of either kind. Clears `inner` for the control points of the rule, and sets
// those of them in `result` that `moving` marks. `reweighted` is set where a side needed new
// weights.
bool kw_tmesh_hold_boundary(const KwSpline *source, const KwProjectRules *rules, const bool *moving,
                            KwSpline *result, bool *inner, bool *reweighted, GError **error);

// Where a side of `source` is one point, makes that of `result` the same point to the bit.
void kw_tmesh_keep_collapsed(const KwSpline *source, KwSpline *result);
