// Projection between unstructured T-splines on one atlas.
#pragma once

#include "core/project/report.h"
#include "core/project/rules.h"
#include "core/project/tspline/projection.h"

// As kw_spline_project_again(). The rule of the first direction holds for all of the boundary.
KwSpline *kw_unstructured_project(const KwSpline *source, const KwSpace *target,
                                  const KwProjectRules *rules, const KwProjection *earlier,
                                  KwProjection **projection, KwProjectReport *report,
                                  GCancellable *cancellable, GError **error);
