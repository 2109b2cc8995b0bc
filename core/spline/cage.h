// The cubic T-spline of a polygon cage.
#pragma once

#include "core/spline/spline.h"
#include "core/umesh/cage.h"

typedef struct {
    KwPolygons polygons;
    const double (*points)[4]; // three coordinates, and a weight
    bool smooth;               // its caps are G1
} KwCage;

// See kw_umesh_of_polygons(), also for `cuts`, which may be NULL.
KwSpline *kw_cage_spline(const KwCage *cage, int *cuts, GError **error);
