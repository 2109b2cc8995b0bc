// Gives the vertices of a sheet their places in index space. A vertex with further grips is a block
// of up to 3 × 3 places, on index lines that repeat its knots.
#pragma once

#include "core/formats/tsm/layout.h"
#include "core/tmesh/runs.h"

typedef struct {
    int index[2];   // of its main grip, where the first line of the sheet is 0
    KwRun given[2]; // the offsets from there at which the file has grips
    KwRun reach[2]; // the same, with those that a subdivision crease implies
} KwTsmBlock;

typedef struct {
    KwTsmBlock *blocks; // for each node
    GArray *values[2];  // of double, for each index line
} KwTsmBlocks;

// Clear the result even if this fails.
bool kw_tsm_find_blocks(KwTsmBlocks *found, const KwTsm *tsm, const KwTsmSheet *sheet,
                        GError **error);
void kw_tsm_blocks_clear(KwTsmBlocks *found);

// The grip of a node at offsets from -1 to 1, or -1.
int kw_tsm_grip_at(const KwTsm *tsm, const KwTsmNode *node, int i, int j);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTsmBlocks, kw_tsm_blocks_clear)
