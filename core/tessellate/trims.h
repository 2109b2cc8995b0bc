// Keeps the edge of a trimmed mesh close to the trims in space, and not only in the parameters.
#pragma once

#include "core/tessellate/mesh.h"

typedef struct {
    double limit;      // for the distance of a polygon from its loop, on the surface
    double flatness;   // the same in the parameters, relative to the extent of the loop
    double most_lines; // roughly, of one polygon; this goes before `limit`
} KwFlattening;

// The trims as polygons, whose straight stretches are not divided. Sets `reached` to their largest
// distance on the surface.
KwTrims *kw_mesh_flatten_trims(const KwTrims *trims, const KwSpline *surface,
                               const KwFlattening *goal, double *reached);

// A line of a polygon, which begins where the one before it in its loop ends.
typedef struct {
    KwUv to;
    int curve;   // the number of the use that it follows
    double t[2]; // on that; they are equal where it bridges a gap
} KwOutlineLine;

// The same for the loops of the uses of a surface, as KwOutlineLine.
GArray *kw_mesh_flatten_uses(const KwJoins *joins, const KwSpline *surface,
                             const KwFlattening *goal, double *reached);

// Those lines as trims. NULL if no spline can hold them.
KwTrims *kw_mesh_trims_of(const GArray *outline, const KwJoins *joins);

// Where the parameters are uneven, a cell that is flat enough can still be cut badly: a line that
// is straight in the parameters bows in space, and a triangle may fold over the edge. Appends the
// KwUv at which this exceeds `limit` to `places`, and gives the largest such distance.
double kw_mesh_find_strays(const KwMesh *mesh, const KwSpline *spline, double limit,
                           GArray *places);
