// The difference of two splines, as one Bézier piece on each cell of their common refinement.
// Rational splines are cross-multiplied, which gives rational pieces with positive weights.
#pragma once

#include "core/spline/net.h"

typedef struct KwDifference KwDifference;

typedef struct {
    KwNet net; // borrowed
    // Its box. Where an end belongs to the other side of a jump, it is one representable number in.
    double from[KW_MAX_DIRECTIONS], to[KW_MAX_DIRECTIONS];
    double share; // of the domain's volume
} KwPiece;

// The spaces must be of one kind, and share a domain.
KwDifference *kw_difference_new(const KwSpline *a, const KwSpline *b);
void kw_difference_free(KwDifference *difference);

size_t kw_difference_count(const KwDifference *difference);

// The shape of every piece's net, without values.
KwNet kw_difference_shape(const KwDifference *difference);

// Piece `index`, valid until the next call. Returns false where both splines have the same knots
// and control points, so that it is zero.
bool kw_difference_piece(KwDifference *difference, size_t index, KwPiece *piece);

// Halves `piece` along `direction`. Each half borrows storage of the size of the net.
void kw_piece_split(const KwPiece *piece, int direction, double *const storage[2],
                    KwPiece halves[2]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwDifference, kw_difference_free)
