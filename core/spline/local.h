// The functions of one element as Legendre series (see legendre.h), alike for every kind of space.
#pragma once

#include "core/spline/space-private.h"
#include "core/tmesh/memo.h"

typedef struct {
    const KwSpace *space;
    int order[KW_MAX_DIRECTIONS]; // terms per direction, for the highest degree of the space
    int terms;                    // their product

    // Of the element that was loaded last:
    int index;
    KwElement element;
    double volume;  // of its box
    int *functions; // periodic repeats are replaced by the function that they repeat
    double *series; // functions × terms

    // Reconstruction, if it was asked for. Row a of `duals` turns a series into control value a.
    double *duals;
    // For each function, how much its row multiplies rounding errors. It is infinite where the
    // element does not determine the control value.
    double *growths;
    double *shares; // of each function's integral, over its whole support

    int capacity;
    bool reconstructs;
    double *memos[KW_MAX_DIRECTIONS]; // of a tensor space
    KwMemo *factors[2];               // of a T-spline space
} KwLocal;

// `space` must outlive it.
KwLocal *kw_local_new(const KwSpace *space, bool reconstructs);
void kw_local_free(KwLocal *local);

void kw_local_load(KwLocal *local, int element);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwLocal, kw_local_free)
