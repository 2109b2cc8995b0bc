// T-junctions, their extensions, and analysis-suitability (the paper's section 2.6.3, “Face and
// edge extensions and analysis-suitable T-splines”).
#pragma once

#include "core/tmesh/tmesh.h"

// An end of a run that is not in the frame.
typedef struct {
    int d, line;
    int end;  // the index of the line that it ends on
    int way;  // in which the run would go on: 1 or -1
    int face; // where its face extension ends, (degree + 1) / 2 lines on
    int edge; // where its edge extension ends, degree / 2 lines back
} KwJunction;

// Both extensions together.
static inline KwRun kw_junction_extent(const KwJunction *junction) {
    return (KwRun){MIN(junction->face, junction->edge), MAX(junction->face, junction->edge)};
}

// The KwJunction within `window`, or everywhere if that is NULL, by direction and line.
GArray *kw_tmesh_junctions(const KwTMesh *mesh, const KwEntity *window);

// Two junctions of different directions whose extensions meet, as places in their array.
typedef struct {
    int first, second;
} KwClash;

GArray *kw_junctions_clashes(const GArray *junctions);

// Whether the line that crosses at `end` passes through line `index` of direction d, as it must
// for a run to end there.
bool kw_tmesh_supports(const KwTMesh *mesh, int d, int index, int end);

// Refuses a mesh that is not a partition into rectangles, or not analysis-suitable, and names the
// place.
bool kw_tmesh_check(const KwTMesh *mesh, GError **error);

// The mesh with its face extensions drawn, whose cells are the Bézier elements.
KwTMesh *kw_tmesh_extended(const KwTMesh *mesh);
