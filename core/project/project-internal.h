#pragma once

#include "core/project/project.h"
#include "core/project/tspline/tspline.h"

// As kw_spline_project(), with a boundary rule for each direction.
KwSpline *kw_spline_project_by(const KwSpline *source, const KwSpace *target,
                               const KwProjectRules *rules, KwProjectReport *report,
                               GCancellable *cancellable, GError **error);

// The same. A lossy projection onto a T-spline is also stored in `*projection`, unless that is
// NULL. Given as `earlier` to a later call with the same source, it spares all work but that near
// the change of space.
KwSpline *kw_spline_project_again(const KwSpline *source, const KwSpace *target,
                                  const KwProjectRules *rules, const KwProjection *earlier,
                                  KwProjection **projection, KwProjectReport *report,
                                  GCancellable *cancellable, GError **error);
