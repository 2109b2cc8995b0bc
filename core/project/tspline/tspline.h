// Projection between T-spline spaces: which control points the driver is to fit.
#pragma once

#include "core/project/report.h"
#include "core/project/rules.h"
#include "core/project/tspline/projection.h"

// As kw_spline_project_again(), with the domains checked and `report` given.
KwSpline *kw_tspline_project(const KwSpline *source, const KwSpace *target,
                             const KwProjectRules *rules, const KwProjection *earlier,
                             KwProjection **projection, KwProjectReport *report,
                             GCancellable *cancellable, GError **error);
