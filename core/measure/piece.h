// A Bézier patch on a box of parameters.
#pragma once

#include "core/base/simd.h"
#include "core/spline/net.h"

typedef struct {
    // Borrowed. Each entry is a KwQuad: three coordinates, then the weight, or 0 if it has none.
    KwNet net;
    // Its box. Where an end belongs to the other side of a jump, it is one representable number in.
    double from[KW_MAX_DIRECTIONS], to[KW_MAX_DIRECTIONS];
    int element;  // of the second spline, if that is a T-spline
    double share; // of the domain's volume
} KwPiece;

// Halves `piece` along `direction`. Each half borrows storage of the size of the net.
void kw_piece_split(const KwPiece *piece, int direction, double *const storage[2],
                    KwPiece halves[2]);
