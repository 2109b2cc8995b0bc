// Projection onto a rational basis whose weights are given instead of projected.
#pragma once

#include "core/project/sweep/plan.h"

// Positive weights for `projected`, a result of `plan` on `source`. They are its own where these
// are within a factor of the source's weight function. The caller frees the array.
double *kw_reweight_choose(const KwPlan *plan, const KwSpline *source, const KwSpline *projected);

// `source` on the plan's space with `weights`. The control points that need no fit are taken from
// `projected`, which must have the same weights there.
KwSpline *kw_reweight_project(const KwPlan *plan, const KwSpline *source, const KwSpline *projected,
                              const double *weights, KwFit fit);
