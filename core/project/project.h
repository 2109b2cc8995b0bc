// Bézier projection from one spline space to another: every refinement and coarsening.
#pragma once

#include "core/project/report.h"
#include "core/spline/spline.h"

G_BEGIN_DECLS

// `source` projected onto `target`, which must have the same domain. `options` and `report` may be
// NULL.
//
// The result's space spans the same functions as `target`. Its knots differ where those of `target`
// differ only by rounding or carry a function that is zero everywhere, and at an unclamped end
// that is held or too faint to be fitted, which is then clamped.
KW_API KwSpline *kw_spline_project(const KwSpline *source, const KwSpace *target,
                                   const KwProjectOptions *options, KwProjectReport *report,
                                   GCancellable *cancellable, GError **error);

G_END_DECLS
