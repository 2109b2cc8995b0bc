// The cells on which two T-splines are both one Bézier piece, as far as the splines differ.
#pragma once

#include "core/spline/pieces.h"

typedef struct {
    KwSpline *splines[2];
    GArray *areas; // KwArea
    KwPieceReader *readers[2];
} KwTMeshCells;

// `shapes` are those of the nets that are read from each spline.
KwTMeshCells *kw_tmesh_cells_new(const KwSpline *a, const KwSpline *b, const KwNet shapes[2]);
void kw_tmesh_cells_free(KwTMeshCells *cells);

// Both Bézier nets on a cell, from a common origin near it.
void kw_tmesh_cells_read(const KwTMeshCells *cells, size_t index, KwNet nets[2]);
