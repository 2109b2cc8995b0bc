// Closed shells of one surface without trims, or of a plane curve.
#pragma once

#include "core/edit/offset/offset.h"
#include "core/edit/offset/shell-side.h"

// The part of the thickness that lies along the normal.
static inline double kw_shell_front(KwShellSide side) {
    return side == KW_SHELL_BOTH ? 0.5 : side == KW_SHELL_FRONT ? 1 : 0;
}

static inline KwShellSide kw_shell_flipped(KwShellSide side) {
    return side == KW_SHELL_BOTH ? side : side == KW_SHELL_FRONT ? KW_SHELL_BACK : KW_SHELL_FRONT;
}

typedef struct {
    const char *role; // such as "front" or "wall u0"; NULL where the shell is one piece
    KwSpline *spline;
} KwShellPart;

// The parts of the shell, as an array of KwShellPart that frees them. Fields are carried over.
// - A tensor surface gives a volume, and a plane curve a strip. The new direction is the last, has
//   degree 1, and runs from 0 to 1 along the normal.
// - A T-spline gives the skins "front" and "back", and a wall along each open side. Their normals
//   point out of the shell.
// - An extracted surface gives the same as the elements of one extracted surface.
// For a tolerance, `offset` is made with the larger reach as its distance.
GArray *kw_shell_new(const KwOffset *offset, double thickness, KwShellSide side, GError **error);
