// Polygon cages, as subdivision surfaces have them.
#pragma once

#include "core/umesh/umesh.h"

// Arrays of int. The last two may be NULL.
typedef struct {
    GArray *sizes;   // of each face, 3 or more
    GArray *corners; // the points of one face after the other
    GArray *creases; // pairs of points
    GArray *sharp;   // points at which the surface has a corner. If NULL, those of one face alone
} KwPolygons;

// A mesh with equal knot intervals and soft creases, whose boundary is one too. Faces are turned to
// one side. Where that cannot be done, or more than two meet in an edge, they are not joined, and
// `cuts` counts those edges. `points` receives, for each control point, that of the polygons.
KwUMesh *kw_umesh_of_polygons(const KwPolygons *polygons, GArray *points, int *cuts,
                              GError **error);
