// The functions of one element as Legendre series (see legendre.h), alike for every kind of space.
// These are the element operators of the paper's section 2.7, “Bézier extraction and spline
// reconstruction”, in a basis in which they lose no digits.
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
    double *series; // functions × terms: the extraction operator C

    // The rest is only for projecting, and is there if that was asked for.
    bool projects;
    bool dependent; // the functions of the space may be linearly dependent

    // Each series is the tensor product of three factors: functions × the sum of their lengths.
    int factor_lengths[KW_MAX_DIRECTIONS];
    double *factors;

    // Row a turns a series into control value a: the transpose of the reconstruction operator R.
    double *reconstruction;
    // For each function and factor, how much that multiplies rounding errors. It is infinite where
    // the element does not determine the control value.
    double (*growths)[KW_MAX_DIRECTIONS];
    double *weights; // for averaging: the element's share of each function's integral

    int capacity;
    GArray *found;
    double *memos[KW_MAX_DIRECTIONS]; // of a tensor space
    KwMemo *factor_memos[2];          // of a T-spline space
} KwLocal;

// `space` must outlive it.
KwLocal *kw_local_new(const KwSpace *space, bool projects);
void kw_local_free(KwLocal *local);

void kw_local_load(KwLocal *local, int element);

static inline int kw_local_factor_stride(const KwLocal *local) {
    return local->factor_lengths[0] + local->factor_lengths[1] + local->factor_lengths[2];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwLocal, kw_local_free)
