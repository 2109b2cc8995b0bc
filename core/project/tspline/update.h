// Going on from an earlier projection onto a T-spline, near the change of space only.
#pragma once

#include "core/project/tspline/projection-private.h"

// NULL where that might not give the result of projecting afresh, and where that would fail.
// `earlier` may be NULL, or of another source or other rules.
KwProjection *kw_projection_update(const KwProjection *earlier, const KwSpline *source,
                                   const KwSpace *target, const KwProjectRules *rules,
                                   GCancellable *cancellable);
