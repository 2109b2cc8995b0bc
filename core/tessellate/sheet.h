// The mesh of one object in space, as welding makes it meet its neighbours.
#pragma once

#include "core/tessellate/layout.h"
#include "core/tessellate/mesh.h"

// A vertex that welding has put `share` of the way between two earlier ones.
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

static inline guint kw_sheet_triangles(const KwMeshSheet *sheet) {
    return sheet->mesh.cells->len / 3;
}

static inline guint32 *kw_sheet_corners(const KwMeshSheet *sheet, guint triangle) {
    return &g_array_index(sheet->mesh.cells, guint32, 3 * triangle);
}

// Whether a triangle has an id of `first` or more.
static inline bool kw_sheet_reaches(const KwMeshSheet *sheet, const guint32 *corners,
                                    guint32 first) {
    return kw_sheet_id(sheet, corners[0]) >= first || kw_sheet_id(sheet, corners[1]) >= first ||
           kw_sheet_id(sheet, corners[2]) >= first;
}

// Different for each pair of ids, and well mixed for g_int64_hash().
static inline guint64 kw_sheet_key(const KwMeshSheet *sheet, guint32 from, guint32 to) {
    const guint32 start = kw_sheet_id(sheet, from);
    return (guint64)start << 32 | (kw_sheet_id(sheet, to) ^ start * 2654435761U);
}

// Its ids begin at `first_id`.
KwMeshSheet kw_sheet_of(KwMeshLayout *layout, guint32 first_id, GCancellable *cancellable);
void kw_sheet_clear(KwMeshSheet *sheet);

// Adds a vertex with the values of the nearest place between two others, and returns its number.
guint32 kw_sheet_add(KwMeshSheet *sheet, guint32 from, guint32 to, guint32 id,
                     const double point[3]);

// Leaves out the triangles that have one id twice.
void kw_sheet_drop_collapsed(KwMeshSheet *sheet);

typedef struct {
    double normal[3]; // of twice its area
    int longest;      // the corner at which that side begins
    double width;
} KwTriangleShape;

KwTriangleShape kw_sheet_shape(const KwMeshSheet *sheet, const guint32 *corners);
