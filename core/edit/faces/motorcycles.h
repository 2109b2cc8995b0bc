// The motorcycle graph of Eppstein and others, “Motorcycle graphs: canonical quad mesh
// partitioning” (2008), on a mesh with T-junctions.
#pragma once

#include "core/edit/faces/adjacency.h"

// Cuts along the edges that leave the star points, all at one speed and straight on, until each cut
// meets another or the boundary. One that ends at a T-junction goes on to both sides.
// Creases start cuts too, if there is a star point or with `creases`.
void kw_cut_at_star_points(const KwAdjacency *adjacency, bool creases);
