// A convex part of a patch of one shape, with a bound on its distance from another shape.
#pragma once

#include "core/measure/locator-private.h"
#include "core/measure/polygon.h"

typedef struct {
    const KwPatch *patch;
    KwPolygon polygon; // in the coordinates of that
    int shape;         // 0 or 1
    int depth;
    bool kept; // all of it, by the trims
    double bound;
    KwHalfPlane split; // where it is best divided, unless its bound meets the goal
} KwShapeCell;

// The point of one shape that is farthest from the other, as far as is known.
typedef struct {
    int shape;
    KwLocatorPlace spot;
} KwFarthest;

// What one thread needs to bound cells.
typedef struct {
    const KwLocator *shapes[2];
    bool alike;  // they have the same trims
    double goal; // a bound that is good enough
    KwFarthest farthest;
    KwQuad *rooms[2]; // for the terms of one patch each
} KwCellBounder;

// Clips `cell` to its trims and lowers its bound, to 0 if nothing is left.
void kw_shape_cell_bound(KwShapeCell *cell, KwCellBounder *bounder);

// Measures at one place, which must belong to its shape. True if that is the farthest so far.
bool kw_cell_bounder_try(KwCellBounder *bounder, int shape, const KwPatch *patch,
                         const double x[2]);
