// Lays out the meshes of a whole model, within a tolerance and a limit on their size.
#pragma once

#include "core/formats/format.h"
#include "core/formats/meshes/mesh-layout.h"

// Refining adds no more points to a file. As STL they take 400 MB.
static const double KW_MESH_MOST_POINTS = 4e6;

typedef struct {
    KwMeshKind kind;
    bool stitched;      // see kw_mesh_stitch()
    double rounding;    // see KwMeshOptions
    double most_points; // 0 for KW_MESH_MOST_POINTS
} KwMeshNeeds;

// One refined KwMeshLayout per object, which the array frees. NULL once cancelled.
GArray *kw_mesh_plan(const KwModel *model, KwMeshNeeds needs, const KwIo *io, GError **error);

static inline KwMeshLayout *kw_mesh_plan_layout(const GArray *plan, guint index) {
    return &g_array_index(plan, KwMeshLayout, index);
}
