// Lays out the meshes of several splines together, within a tolerance and a limit on their size.
#pragma once

#include "core/tessellate/layout.h"

// One refined KwMeshLayout per subject, which the array frees. NULL once cancelled.
GArray *kw_mesh_plan(const KwMeshSubject *subjects, int count, const KwMeshOptions *options,
                     GCancellable *cancellable, GError **error);

static inline KwMeshLayout *kw_mesh_plan_layout(const GArray *plan, guint index) {
    return &g_array_index(plan, KwMeshLayout, index);
}
