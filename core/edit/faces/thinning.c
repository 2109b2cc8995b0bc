#include "core/edit/faces/thinning.h"

#include "core/base/arrays.h"

#include <math.h>

// A block is cut if its grid has this many cells for each tile, and the cut saves both this part
// and this number of them.
static const double CELLS_PER_TILE = 3, SAVED_PART = 0.2, SAVED_CELLS = 500;

static void clear_block(gpointer block) {
    g_array_unref(((KwBlock *)block)->tiles);
}

GArray *kw_blocks_new(void) {
    GArray *blocks = g_array_new(false, false, sizeof(KwBlock));
    g_array_set_clear_func(blocks, clear_block);
    return blocks;
}

GArray *kw_block_lines(const KwBlock *block, int direction) {
    GArray *lines = g_array_sized_new(false, false, sizeof(double), block->tiles->len + 1);
    g_array_append_vals(lines, &block->box[direction][1], 1);
    for (guint i = 0; i < block->tiles->len; i++) {
        const double *ends = g_array_index(block->tiles, KwTile, i).ends[direction];
        const double start = fmax(fmin(ends[0], ends[1]), block->box[direction][0]);
        g_array_append_val(lines, start);
    }
    g_array_sort(lines, kw_ascending);
    double *values = (double *)lines->data;
    guint count = 1;
    for (guint i = 1; i < lines->len; i++)
        if (values[i] > values[count - 1])
            values[count++] = values[i];
    return g_array_set_size(lines, count);
}

void kw_tile_span(const KwTile *tile, int direction, const GArray *lines, int span[2]) {
    const double *ends = tile->ends[direction];
    for (int k = 0; k < 2; k++)
        span[k] = kw_count_below((const double *)lines->data, (int)lines->len - 1,
                                 (k ? fmax : fmin)(ends[0], ends[1]));
}

typedef struct {
    double cells; // of both parts
    int direction;
    double at;
} Cut;

// A line of the other direction counts for each part that a tile which begins at it reaches into.
static void improve_cut(const KwBlock *block, GArray *const lines[2], int direction, Cut *best) {
    const int spans = (int)lines[direction]->len - 1;
    const int others = (int)lines[!direction]->len;
    g_autofree int *before = g_new0(int, others); // the spans from its first tile to the end
    g_autofree int *after = g_new0(int, others);  // and from the start to its last
    for (guint i = 0; i < block->tiles->len; i++) {
        int own[2];
        int other[2];
        kw_tile_span(&g_array_index(block->tiles, KwTile, i), direction, lines[direction], own);
        kw_tile_span(&g_array_index(block->tiles, KwTile, i), !direction, lines[!direction], other);
        before[other[0]] = MAX(before[other[0]], spans - own[0]);
        after[other[0]] = MAX(after[other[0]], own[1]);
    }
    g_autofree int *begun = g_new0(int, spans + 1);
    g_autofree int *ended = g_new0(int, spans + 1);
    for (int i = 0; i < others - 1; i++) {
        begun[spans - before[i]]++;
        ended[after[i]]++;
    }
    double low = 0;
    double high = others - 1;
    for (int i = 1; i < spans; i++) {
        low += begun[i - 1];
        high -= ended[i];
        const double cells = low * i + high * (spans - i);
        if (cells < best->cells)
            *best = (Cut){cells, direction, g_array_index(lines[direction], double, i)};
    }
}

static bool find_cut(const KwBlock *block, Cut *cut) {
    g_autoptr(GArray) along_u = kw_block_lines(block, 0);
    g_autoptr(GArray) along_v = kw_block_lines(block, 1);
    const double cells = (along_u->len - 1.0) * (along_v->len - 1.0);
    *cut = (Cut){cells - fmax(SAVED_PART * cells, SAVED_CELLS), -1, 0};
    for (int d = 0; d < 2 && cells > CELLS_PER_TILE * block->tiles->len; d++)
        improve_cut(block, (GArray *[]){along_u, along_v}, d, cut);
    return cut->direction >= 0;
}

static KwBlock part_of(const KwBlock *block, Cut cut, int side) {
    KwBlock part = *block;
    part.tiles = g_array_new(false, false, sizeof(KwTile));
    part.box[cut.direction][!side] = cut.at;
    for (guint i = 0; i < block->tiles->len; i++) {
        const KwTile *tile = &g_array_index(block->tiles, KwTile, i);
        const double *ends = tile->ends[cut.direction];
        if (side ? fmax(ends[0], ends[1]) > cut.at : fmin(ends[0], ends[1]) < cut.at)
            g_array_append_vals(part.tiles, tile, 1);
    }
    return part;
}

void kw_blocks_add_thinned(GArray *blocks, KwBlock block) {
    guint next = blocks->len;
    g_array_append_val(blocks, block);
    for (Cut cut; next < blocks->len;) {
        const KwBlock whole = g_array_index(blocks, KwBlock, next);
        if (!find_cut(&whole, &cut)) {
            next++;
            continue;
        }
        const KwBlock second = part_of(&whole, cut, 1);
        g_array_index(blocks, KwBlock, next) = part_of(&whole, cut, 0);
        g_array_append_val(blocks, second);
        g_array_unref(whole.tiles);
    }
}
