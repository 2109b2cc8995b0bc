// A spline with one lattice, and the goal for its facets.
#pragma once

#include "core/region/trim-grid.h"
#include "core/tessellate/lattice.h"

// Samples can miss the peak between them, so they must stay within this share of a limit.
static const double KW_MESH_SAMPLED = 0.85;

// Lengths are in model units.
typedef struct {
    double limit; // for the distance of facets from the shape
    // A line that sags by more than `bend` times its chord, and by more than `slight`, is halved
    // whatever the limit is. So a coarse mesh of a tube is still a tube.
    double bend, slight;
    bool any_triangle;       // see kw_sag_of(); true of itself along trims
    bool solid;              // a volume gets points inside too
    const KwTrimGrid *trims; // what they cut away does not count; or NULL
} KwMeshGoal;

typedef struct {
    KwSpline *spline;
    KwMeshGoal goal;
    KwMeshLattice lattice;
    double most_points;

    // What refining has left. Each is 0 where there is no such thing.
    double wanted_points; // for the next round, which `most_points` has stopped
    double unfinished;    // the largest distance at that moment
    double unresolved;    // the largest distance in cells that are too narrow to be halved
} KwMeshPatch;
