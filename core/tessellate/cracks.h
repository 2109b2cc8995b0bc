// Finds the open edges of a triangle mesh, and closes the cracks where a large element meets
// several small ones. Cells are three guint32 a triangle, which number `count` vertices.
#pragma once

#include "core/base/api.h"

typedef struct {
    guint32 from, to;
} KwMeshEdge;

// A vertex that goes into an edge.
typedef struct {
    KwMeshEdge edge;
    double share; // ascends along the edge
    guint32 vertex;
} KwMeshSplit;

// Makes fans of the triangles that run along the edges of `splits`, which it sorts.
void kw_mesh_split_edges(GArray *cells, GArray *splits);

void kw_mesh_turn_over(GArray *cells);

// The KwMeshEdge that no triangle runs back along, sorted by their starts.
GArray *kw_mesh_open_edges(const GArray *cells, int count);

// Joins vertices whose `points` are equal to the bit, and splits each edge that has no partner at
// the vertices across the crack, if they are within `reach` of it.
void kw_mesh_close_cracks(GArray *cells, const double *points, int count, double reach);
