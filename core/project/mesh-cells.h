// The cells on which two T-splines are both one Bézier piece, as far as the splines differ.
#pragma once

#include "core/spline/pieces.h"

typedef struct {
    KwSpline *splines[2];
    GArray *areas; // KwArea
    KwPieceReader *readers[2];
} KwMeshCells;

// `shapes` are those of the nets that are read from each spline.
KwMeshCells *kw_mesh_cells_new(const KwSpline *a, const KwSpline *b, const KwNet shapes[2]);
void kw_mesh_cells_free(KwMeshCells *cells);

// Both Bézier nets on a cell, from a common origin near it.
void kw_mesh_cells_read(const KwMeshCells *cells, size_t index, KwNet nets[2]);
