// The mesh of one object in space, as welding makes it meet its neighbours.
#pragma once

#include "core/tessellate/layout.h"
#include "core/tessellate/mesh.h"

// A vertex that welding has put `share` of the way between two of the mesh's own.
typedef struct {
    guint32 from, to;
    double share;
} KwMeshBlend;

typedef struct {
    KwMesh mesh;    // its cells also number the blends, after its own vertices
    GArray *blends; // of KwMeshBlend
    GArray *points; // three doubles for each of both
    GArray *ids;    // a guint32 for each, which is equal where vertices of any sheets are one
} KwMeshSheet;

static inline double *kw_sheet_point(const KwMeshSheet *sheet, guint32 vertex) {
    return &g_array_index(sheet->points, double, 3 * (size_t)vertex);
}

static inline guint32 kw_sheet_id(const KwMeshSheet *sheet, guint32 vertex) {
    return g_array_index(sheet->ids, guint32, vertex);
}
