// Rectangles of elements, and cutting those whose tensor grid would be much finer than they are.
#pragma once

#include <glib.h>
#include <stdbool.h>

// An element in the parameters of a block.
typedef struct {
    int element;
    bool swapped;      // its u runs along the block's v
    double ends[2][2]; // in each direction of the block, where its own parameter is 0 and 1
} KwTile;

// The tiles cover the box, and may reach out of it. Those that abut have the very same numbers.
typedef struct {
    GArray *tiles;
    double box[2][2]; // the range in each direction
    int sheet;        // the number of the elements that hang together with it
    bool whole;       // it had all of those before any thinning
} KwBlock;

// An empty array of KwBlock, which frees their tiles.
GArray *kw_blocks_new(void);

// The ascending parameters at which tiles begin or end within the box, and its own ends.
GArray *kw_block_lines(const KwBlock *block, int direction);

// The first and the last of those lines that a tile has.
void kw_tile_span(const KwTile *tile, int direction, const GArray *lines, int span[2]);

// Appends `block`, which it takes, or the parts into which it is better cut.
void kw_blocks_add_thinned(GArray *blocks, KwBlock block);
