#include "core/region/trim-grid.h"

#include <float.h>
#include <math.h>

// Along each side, with a ring of cells around the unit square that stands for all beyond.
enum {
    CELLS = 128
};

struct KwTrimGrid {
    KwUv low, size;
    GArray *rows[CELLS]; // of the KwTrimLine that reach into each
    guint8 sides[CELLS][CELLS];
};

static int cell_of(double x) {
    const double place = x * (CELLS - 3) + 1.5;
    return (int)CLAMP(place, 0, CELLS - 1);
}

static double centre_of(int cell) {
    return (cell - 1.0) / (CELLS - 3);
}

KwUv kw_trim_grid_scale(const KwTrimGrid *grid, KwUv at) {
    return kw_uv_step(grid->low, at, grid->size);
}

static void add_line(KwTrimGrid *grid, KwUv a, KwUv b) {
    const KwTrimLine line = {{a, b}};
    for (int row = cell_of(MIN(a.v, b.v)); row <= cell_of(MAX(a.v, b.v)); row++) {
        g_array_append_val(grid->rows[row], line);
        for (int column = cell_of(MIN(a.u, b.u)); column <= cell_of(MAX(a.u, b.u)); column++)
            grid->sides[row][column] = KW_TRIM_NEAR_EDGE;
    }
}

bool kw_trim_grid_contains(const KwTrimGrid *grid, KwUv at) {
    const GArray *row = grid->rows[cell_of(at.v)];
    bool inside = false;
    for (guint i = 0; i < row->len; i++) {
        const KwUv *ends = g_array_index(row, KwTrimLine, i).ends;
        inside ^= kw_ray_crosses(at, ends[0], ends[1]);
    }
    return inside;
}

static void fill_row(KwTrimGrid *grid, int row) {
    guint8 *sides = grid->sides[row];
    for (int column = 1; column < CELLS; column++) {
        if (sides[column] == KW_TRIM_NEAR_EDGE)
            continue;
        sides[column] = sides[column - 1];
        if (sides[column] == KW_TRIM_NEAR_EDGE)
            sides[column] = kw_trim_grid_contains(grid, (KwUv){centre_of(column), centre_of(row)});
    }
}

KwTrimGrid *kw_trim_grid_new(const KwTrims *trims) {
    KwTrimGrid *grid = g_new0(KwTrimGrid, 1);
    grid->low = trims->low;
    grid->size = (KwUv){fmax(trims->high.u - trims->low.u, FLT_MIN),
                        fmax(trims->high.v - trims->low.v, FLT_MIN)};

    for (int row = 0; row < CELLS; row++)
        grid->rows[row] = g_array_new(false, false, sizeof(KwTrimLine));
    for (const KwLoop *loop = trims->loops; loop < trims->loops + trims->count; loop++)
        for (int i = 1; i < loop->count; i++)
            add_line(grid, kw_trim_grid_scale(grid, loop->points[i - 1]),
                     kw_trim_grid_scale(grid, loop->points[i]));
    for (int row = 0; row < CELLS; row++)
        fill_row(grid, row);
    return grid;
}

void kw_trim_grid_free(KwTrimGrid *grid) {
    for (int row = 0; row < CELLS; row++)
        g_array_unref(grid->rows[row]);
    g_free(grid);
}

static void collect(const KwTrimGrid *grid, KwUv low, KwUv high, GArray *lines) {
    const int first = cell_of(low.v);
    for (int row = first; row <= cell_of(high.v); row++) {
        for (guint i = 0; i < grid->rows[row]->len; i++) {
            const KwTrimLine *line = &g_array_index(grid->rows[row], KwTrimLine, i);
            const KwUv a = line->ends[0];
            const KwUv b = line->ends[1];
            const bool apart = MAX(a.u, b.u) <= low.u || MIN(a.u, b.u) >= high.u ||
                               MAX(a.v, b.v) <= low.v || MIN(a.v, b.v) >= high.v;
            if (!apart && (row == first || row == cell_of(MIN(a.v, b.v))))
                g_array_append_vals(lines, line, 1);
        }
    }
}

KwTrimSide kw_trim_grid_find(const KwTrimGrid *grid, KwUv low, KwUv high, GArray *lines) {
    const int from[2] = {cell_of(low.u), cell_of(low.v)};
    const int to[2] = {cell_of(high.u), cell_of(high.v)};
    for (int row = from[1]; row <= to[1]; row++) {
        for (int column = from[0]; column <= to[0]; column++) {
            if (grid->sides[row][column] == KW_TRIM_NEAR_EDGE) {
                collect(grid, low, high, lines);
                return KW_TRIM_NEAR_EDGE;
            }
        }
    }
    return grid->sides[from[1]][from[0]];
}
