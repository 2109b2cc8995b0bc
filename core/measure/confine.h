// Keeps the image of a map on the shape.
#pragma once

#include "core/measure/patch-map.h"

// What confining has done.
typedef struct {
    double length; // of the shift, in space
    int across;    // the direction of the polygon that leads out most
    bool pressed;  // the image was too wide
    int corner;    // that reaches out most
} KwShift;

// Moves the image of `polygon` into the patch and the trims, which may be NULL. It goes by the
// shortest way, and looks about `reach` far. False if it does not fit in.
bool kw_confine(KwPatchMap *map, const KwPolygon *polygon, const KwArcs *arcs, double reach,
                KwShift *shift);
