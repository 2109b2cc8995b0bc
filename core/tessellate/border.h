// Where the vertices at the border of a mesh lie on the uses of its object.
#pragma once

#include "core/tessellate/sheet.h"

// A vertex on a use. One at a corner has a mark on each use there.
typedef struct {
    guint32 vertex;
    int use;
    double t;     // about its parameter on the use's trim
    double place; // ascends along the use
    int slot;     // welding sets the number of its node, from the start of the use
} KwMeshMark;

// The side of a triangle that runs forwards along a loop, or along an edge of a volume.
typedef struct {
    guint marks[2];
} KwMeshStride;

typedef struct {
    GArray *marks, *strides;
    GArray *backwards; // the KwMeshEdge that run against their loops
    GArray **chains;   // for each use, the guint numbers of its marks in their order
    guint uses;
    GArray *cracks; // the guint32 ends of open edges that follow no use
} KwMeshBorder;

// For the triangles of a subject that has joins.
KwMeshBorder kw_mesh_border_of(const KwMesh *mesh, const KwMeshLayout *layout);
void kw_mesh_border_clear(KwMeshBorder *border);

static inline KwMeshMark *kw_border_mark(const KwMeshBorder *border, guint index) {
    return &g_array_index(border->marks, KwMeshMark, index);
}

static inline KwMeshMark *kw_border_link(const KwMeshBorder *border, guint use, guint index) {
    return kw_border_mark(border, g_array_index(border->chains[use], guint, index));
}
