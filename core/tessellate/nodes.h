// The nodes of an edge: the one row of points that all meshes which meet in it get there.
#pragma once

#include "core/body/brep.h"
#include "core/tessellate/border.h"

typedef struct {
    GArray *points; // three doubles each, from the edge's first vertex to its second, without those
    double shift;   // the largest distance of one from a use
} KwMeshNodes;

// The sheets and borders are by the numbers of the members. There is a node for each mark, midway
// between the uses, but marks within `merged` of each other share one. Sets the slots of the marks:
// 0 at the start of a use, and one more than there are nodes at its end.
KwMeshNodes kw_mesh_nodes_of(const KwJoin *join, const KwMeshSheet *sheets,
                             const KwMeshBorder *borders, double merged);

// The start (side 0) or the end (side 1) of a use, on the result.
void kw_coedge_end(KwCoedge coedge, int side, double point[3]);
