// The difference of two splines, as one Bézier piece on each cell of their common refinement.
// Rational splines are cross-multiplied, which gives rational pieces with positive weights.
#pragma once

#include "core/measure/piece.h"

// Immutable, so that threads can share it.
typedef struct KwDifference KwDifference;

// The spaces must be of one kind, and share a domain. Of T-splines, `elements` may list
// those of `b` that count, as int.
KwDifference *kw_difference_new(const KwSpline *a, const KwSpline *b, const GArray *elements);
void kw_difference_free(KwDifference *difference);

// The cells. Those on which both splines have the same knots and control points are left out.
size_t kw_difference_count(const KwDifference *difference);

// The shape of every piece's net, without values.
KwNet kw_difference_shape(const KwDifference *difference);

// One thread's room to make pieces in. It is quickest where they are read in order.
typedef struct KwDifferenceReader KwDifferenceReader;

KwDifferenceReader *kw_difference_reader_new(const KwDifference *difference);
void kw_difference_reader_free(KwDifferenceReader *reader);

// Piece `index`, valid until the next call.
KwPiece kw_difference_read(KwDifferenceReader *reader, size_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwDifference, kw_difference_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwDifferenceReader, kw_difference_reader_free)
