// What a kind of space provides for a difference: the cells on which two splines are both one
// Bézier piece, as far as the splines differ.
#pragma once

#include "core/measure/piece.h"

typedef struct {
    KwSpline *splines[2];
    const GArray *elements; // see kw_difference_new()
    KwNet shapes[2];        // of the nets that are read from each
    gpointer cells;         // what the kind has found
} KwCellPair;

typedef struct {
    gpointer (*find)(const KwCellPair *pair, size_t *count);
    GDestroyNotify free;
    // One thread's room to read spline `s` in.
    gpointer (*new_reader)(const KwCellPair *pair, int s);
    GDestroyNotify free_reader;

    // Sets the box of `piece`, and the values of both nets, from a common origin near the cell.
    // They may be changed, and last until the next call.
    void (*read)(const KwCellPair *pair, gpointer readers[2], size_t index, double *values[2],
                 KwPiece *piece);
} KwCellKind;

extern const KwCellKind KW_CELLS_TENSOR;
extern const KwCellKind KW_CELLS_TSPLINE;
extern const KwCellKind KW_CELLS_UNSTRUCTURED;
