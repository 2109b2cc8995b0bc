// The difference of two splines, as one Bézier piece on each cell of their common refinement.
// Rational splines are cross-multiplied, which gives rational pieces with positive weights.
#pragma once

#include "core/measure/cells.h"

// Immutable, so that threads can share it.
typedef struct {
    size_t count; // of cells, without those on which both have the same knots and control points
    KwNet shape;  // of every piece's net, without values

    KwCellPair pair;
    const KwCellKind *kind;
    // Coefficients that carry their binomials multiply as a convolution. For rational pieces, the
    // binomials of both factors, and the inverses of those of the product.
    double *binomials[3];
} KwDifference;

// The spaces must be of one kind, and share a domain. Of T-splines, `elements` may list
// those of `b` that count, as int.
KwDifference *kw_difference_new(const KwSpline *a, const KwSpline *b, const GArray *elements);
void kw_difference_free(KwDifference *difference);

// One thread's room to make pieces in. It is quickest where they are read in order.
typedef struct {
    const KwDifference *difference;
    gpointer readers[2]; // these and the next are NULL until the first piece is read
    double *values;
} KwDifferenceReader;

void kw_difference_reader_clear(KwDifferenceReader *reader);

// Piece `index`, valid until the next call.
KwPiece kw_difference_read(KwDifferenceReader *reader, size_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwDifference, kw_difference_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwDifferenceReader, kw_difference_reader_clear)
