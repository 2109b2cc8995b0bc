// The fast path between two tensor spaces: the driver's steps, one direction at a time, as banded
// operators that serve every line of control points.
#pragma once

#include "core/project/report.h"
#include "core/project/rules.h"

// As kw_spline_project(), with the domains checked and `report` given.
KwSpline *kw_sweep_project(const KwSpline *source, const KwSpace *target,
                           const KwProjectRules *rules, KwProjectReport *report,
                           GCancellable *cancellable, GError **error);
