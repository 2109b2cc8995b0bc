// Projection where either space is a T-spline space.
#pragma once

#include "core/project/project-private.h"

// As kw_spline_project_by(), with the domains checked and `report` given.
KwSpline *kw_tmesh_project(const KwSpline *source, const KwSpace *target,
                           const KwProjectRules *rules, KwProjectReport *report,
                           GCancellable *cancellable, GError **error);

// The same surface as a T-spline, over the domain of `over`, or as a tensor spline. A spline of
// that kind already is returned itself.
KwSpline *kw_spline_to_tspline(const KwSpline *spline, const KwSpace *over, GError **error);
KwSpline *kw_spline_to_tensor(const KwSpline *spline, GError **error);
