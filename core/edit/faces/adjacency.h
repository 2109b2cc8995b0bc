// The elements of an extracted surface as a mesh with T-junctions.
#pragma once

#include "core/edit/faces/overlaps.h"

// A stretch of a side that has one neighbour, or none.
typedef struct {
    double from, to; // ascending
    int side;
    int twin;      // the neighbour's segment, or -1
    bool reversed; // that runs the other way
    bool smooth;   // all functions have a continuous derivative across it
    bool crease;   // the normal jumps there, although the degree across it is above 1
    bool cut;      // no face may reach across it
    double ratio;  // of the neighbour's knot interval across it to its own
} KwSidePart;

typedef struct {
    int count;
    const KwNet *nets; // for each element: tags, homogeneous coordinates, ..., and last the weight
    KwSidePart *segments;
    int *firsts;  // for each side, its first segment; and then the number of all
    double slack; // the part of an element to which the places of T-junctions are known
} KwAdjacency;

// Where more than two elements meet in a side, none of them has a neighbour.
KwAdjacency kw_adjacency_of(const KwSpline *spline, const KwNet *nets);
void kw_adjacency_clear(KwAdjacency *adjacency);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwAdjacency, kw_adjacency_clear)
