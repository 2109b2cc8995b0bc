// Flat bubbles that come loose where welding pinches a narrow face.
#pragma once

#include "core/tessellate/network.h"

// Leaves out each closed piece that has only nodes for vertices, encloses next to nothing, and
// holds no whole face.
void kw_network_drop_crumbs(const KwMeshNetwork *network);
