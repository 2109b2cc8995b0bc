// What a kind of space provides for a difference: the cells on which two splines are both one
// Bézier piece, as far as the splines differ.
#pragma once

#include "core/measure/piece.h"

typedef struct {
    const KwSpline *splines[2];
    const GArray *elements; // see kw_difference_new()
    KwNet shapes[2];        // of the nets that are read from each
} KwCellPair;

typedef struct {
    // The pair must outlive the cells, and these their readers.
    gpointer (*find)(const KwCellPair *pair, size_t *count);
    GDestroyNotify free;
    gpointer (*new_reader)(gconstpointer cells);
    GDestroyNotify free_reader;

    // Sets the box of `piece`, and the values of both nets, from a common origin near the cell.
    // They may be changed, and last until the next call.
    void (*read)(gpointer reader, size_t index, double *values[2], KwPiece *piece);
} KwCellKind;

extern const KwCellKind KW_CELLS_TENSOR;
extern const KwCellKind KW_CELLS_TSPLINE;
