// Laying the elements of an extracted surface out in rectangles.
#pragma once

#include "core/edit/faces/adjacency.h"
#include "core/edit/faces/thinning.h"

// An array of KwBlock, sheet by sheet. Each grows from an element that is left, whose directions it
// has, as far as it stays a rectangle without a cut in it. So a tube gets a seam at its first
// element.
GArray *kw_blocks_of(const KwAdjacency *adjacency);
