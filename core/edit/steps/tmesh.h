// Steps on a T-mesh.
#pragma once

#include "core/edit/steps/step.h"
#include "core/spline/space.h"

// Any step but a change of kind, on a T-spline space.
KwSpace *kw_step_apply_to_mesh(const KwStep *step, const KwSpace *space, GCancellable *cancellable,
                               GError **error);

// An edge at `value` in `direction`, over a stretch of the other parameter.
typedef struct {
    int direction;
    double value, stretch[2];
} KwCut;

// A T-spline space that holds `space` and has all `cuts`, an array of KwCut. The mesh is repaired
// once for all of them.
KwSpace *kw_space_cut_mesh(const KwSpace *space, const GArray *cuts, GCancellable *cancellable,
                           GError **error);
