// The curve in space of an edge that has none, or whose faces have left it.
#pragma once

#include "core/body/brep.h"

// Gives `edge`, which has its ends, a curve midway between the results of `join`, and its gap. That
// is exact where a face has the edge as a parameter line and the others follow it.
void kw_edge_fit_curve(KwEdge *edge, const KwJoin *join);
