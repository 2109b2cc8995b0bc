// Gives the vertices of a sheet their places in index space. A vertex with further grips is a block
// of up to 3 × 3 places, on index lines that repeat its knots.
#pragma once

#include "core/formats/tsm/layout.h"

// Fills in the sheet's `lines` and the block of each node.
bool kw_tsm_find_blocks(KwTsmSheet *sheet, GError **error);

// The grip of a node at offsets from -1 to 1, or -1.
int kw_tsm_grip_at(const KwTsmNode *node, int i, int j);
