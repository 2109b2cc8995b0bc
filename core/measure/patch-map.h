// A polynomial map from a polygon on one shape into a patch of another. The polygon's coordinates
// run from -1 to 1.
#pragma once

#include "core/measure/locator-private.h"
#include "core/measure/polygon.h"

enum {
    KW_MAP_ORDER = 3
};

typedef struct {
    const KwPatch *onto;
    double terms[2][KW_MAP_ORDER][KW_MAP_ORDER]; // for each coordinate; x runs fastest
    double metric[3];                            // of the patch, about there
} KwPatchMap;

void kw_patch_map_at(const KwPatchMap *map, const double x[2], double image[2]);

// How far in space the lines of one coordinate of the patch are apart.
double kw_patch_map_spacing(const KwPatchMap *map, int d);

// The affine map that takes `x` to `foot`, and the tangents `jet` there to their projections.
KwPatchMap kw_patch_map_tangent(const double x[2], const KwQuad jet[3], const KwLocatorPlace *foot);

// Bends it, so that it takes each point of `from`, moved by `offset`, near to its closest point.
void kw_patch_map_fit(KwPatchMap *map, const KwPatch *from, const KwQuad *offset);

// Finds the line on which the image of `polygon` leaves the patch, and returns by how much it does
// so in space; 0 if no straight line would part that from the rest.
double kw_patch_map_border(const KwPatchMap *map, const KwPolygon *polygon, KwHalfPlane *border);
