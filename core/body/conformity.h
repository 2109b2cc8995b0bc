// Conforming joins: whole sides that are the same curve with the same knots. Such a side stays shut
// as long as both its splines get the same knots along it.
#pragma once

#include "core/body/brep.h"

// The direction of its spline along which a use runs, if it is a whole side; else -1.
int kw_coedge_direction(KwCoedge coedge);

// Whether two uses of one edge conform, on the results or else on the originals. `reversed` is set
// to whether their parameters run against each other.
bool kw_coedges_conform(KwCoedge a, KwCoedge b, bool results, bool *reversed);

// A curve that is a side of a surface, or either that is an edge of a volume. The two conform, but
// are of different bodies and so share no edge.
typedef struct {
    KwCoedge coedges[2];
    bool reversed;
} KwRider;

// An array of all KwRider among the originals.
GArray *kw_brep_riders(const KwBrep *brep);
