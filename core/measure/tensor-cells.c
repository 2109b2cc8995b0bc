// The cells of two tensor splines.
#include "core/basis/blossom.h"
#include "core/basis/overlay.h"
#include "core/measure/cells.h"

#include <math.h>
#include <string.h>

// The cells of one direction.
typedef struct {
    GArray *cells;
    bool *same; // for each cell: both splines have the same functions on it
    // For each spline, its extraction operator on every cell. Not for the last direction, whose
    // cells are met in order.
    double *matrices[2];
} Axis;

typedef struct {
    const KwCellPair *pair;
    int directions;
    Axis axes[KW_MAX_DIRECTIONS];
    GArray *differing; // the guint64 numbers of the cells that are read; NULL for all
} Cells;

static const KwKnots *knots_of(const Cells *cells, int s, int direction) {
    return cells->pair->splines[s]->space->knots[direction];
}

static const KwCell *cell_of(const Cells *cells, int direction, int index) {
    return &g_array_index(cells->axes[direction].cells, KwCell, index);
}

static bool same_functions(const KwKnots *a, const KwKnots *b, const KwCell *cell) {
    if (a->degree != b->degree)
        return false;
    for (int i = 1 - a->degree; i <= a->degree; i++)
        if (kw_knots_at(a, cell->span[0] + i) != kw_knots_at(b, cell->span[1] + i))
            return false;
    return true;
}

static size_t matrix_length(const Cells *cells, int s, int direction) {
    return (size_t)cells->pair->shapes[s].size[direction] *
           (knots_of(cells, s, direction)->degree + 1);
}

static void extract(const Cells *cells, int s, int direction, int index, double *matrix) {
    const KwCell *cell = cell_of(cells, direction, index);
    kw_knots_bezier(knots_of(cells, s, direction), cell->span[s], cell->from, cell->to,
                    cells->pair->shapes[s].size[direction] - 1, matrix);
}

// Returns whether any cell has the same functions in both splines.
static bool init_axis(Cells *cells, int d) {
    Axis *axis = &cells->axes[d];
    axis->cells = kw_knots_overlay(knots_of(cells, 0, d), knots_of(cells, 1, d));
    const int count = (int)axis->cells->len;
    axis->same = g_new0(bool, count);
    bool any = false;
    for (int i = 0; i < count; i++)
        any |= axis->same[i] =
            same_functions(knots_of(cells, 0, d), knots_of(cells, 1, d), cell_of(cells, d, i));
    for (int s = 0; d < cells->directions - 1 && s < 2; s++) {
        const size_t length = matrix_length(cells, s, d);
        axis->matrices[s] = g_new(double, count *length);
        for (int i = 0; i < count; i++)
            extract(cells, s, d, i, axis->matrices[s] + i * length);
    }
    return any;
}

static void find_place(const Cells *cells, guint64 number, int place[KW_MAX_DIRECTIONS]) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const guint count = d < cells->directions ? cells->axes[d].cells->len : 1;
        place[d] = (int)(d < cells->directions - 1 ? number % count : number);
        number = d < cells->directions - 1 ? number / count : 0;
    }
}

// The control points of one spline on a cell lie in rows, since periodic ones are stored repeated.
typedef struct {
    size_t first;
    int size[KW_MAX_DIRECTIONS];
} Window;

static Window window_of(const Cells *cells, int s, const int *place) {
    Window window = {.size = {1, 1, 1}};
    int corner[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < MIN(cells->directions, KW_MAX_DIRECTIONS); d++) {
        const KwKnots *knots = knots_of(cells, s, d);
        corner[d] = kw_knots_wrap(knots, cell_of(cells, d, place[d])->span[s] - knots->degree);
        window.size[d] = knots->degree + 1;
    }
    window.first = kw_grid_index(cells->pair->splines[s]->space->size, corner);
    return window;
}

static size_t row_start(const KwSpline *spline, const Window *window, int j, int k) {
    return window->first + kw_grid_index(spline->space->size, (const int[]){0, j, k});
}

// Whether both splines have the same control points on `count` cells along u, from `place` on.
static bool same_points(const Cells *cells, const int *place, int count) {
    const KwSpline *a = cells->pair->splines[0];
    const KwSpline *b = cells->pair->splines[1];
    const int end[] = {place[0] + count - 1, place[1], place[2]};
    const Window windows[] = {window_of(cells, 0, place), window_of(cells, 1, place)};
    const size_t steps = cell_of(cells, 0, end[0])->span[0] - cell_of(cells, 0, place[0])->span[0];
    // A seam, or a knot that only one of them has, lies in between.
    for (int s = 0; s < 2; s++)
        if (window_of(cells, s, end).first != windows[s].first + steps)
            return false;

    const size_t bytes = (windows->size[0] + steps) * sizeof(double);
    for (int k = 0; k < windows->size[2]; k++) {
        for (int j = 0; j < windows->size[1]; j++) {
            const size_t from = row_start(a, &windows[0], j, k);
            const size_t to = row_start(b, &windows[1], j, k);
            if (memcmp(a->points + from * a->dimension, b->points + to * a->dimension,
                       bytes * a->dimension) != 0 ||
                (cells->pair->shapes->rational &&
                 memcmp(a->weights + from, b->weights + to, bytes) != 0))
                return false;
        }
    }
    return true;
}

// Appends those that differ of `count` cells along u, which have the same functions if `same`.
static void add_differing(const Cells *cells, guint64 first, int count, bool same) {
    int place[KW_MAX_DIRECTIONS];
    find_place(cells, first, place);
    if (same && same_points(cells, place, count))
        return;
    if (same && count > 1) {
        add_differing(cells, first, count / 2, true);
        add_differing(cells, first + count / 2, count - count / 2, true);
        return;
    }
    for (guint64 number = first; number < first + count; number++)
        g_array_append_val(cells->differing, number);
}

static void find_differing(Cells *cells, guint64 count) {
    cells->differing = g_array_new(false, false, sizeof(guint64));
    const Axis *u = &cells->axes[0];
    for (guint64 row = 0; row < count; row += u->cells->len) {
        int place[KW_MAX_DIRECTIONS];
        find_place(cells, row, place);
        bool same = true;
        for (int d = 1; d < cells->directions; d++)
            same &= cells->axes[d].same[place[d]];
        for (guint from = 0, to = 0; from < u->cells->len; from = to) {
            while (to < u->cells->len && u->same[to] == u->same[from])
                to++;
            add_differing(cells, row + from, (int)(to - from), same && u->same[from]);
        }
    }
}

static gpointer find(const KwCellPair *pair, size_t *count) {
    const KwSpline *a = pair->splines[0];
    const KwSpline *b = pair->splines[1];
    Cells *cells = g_new(Cells, 1);
    *cells = (Cells){.pair = pair, .directions = a->space->directions};
    g_assert(cells->directions > 0);
    bool alike =
        a->dimension == b->dimension && (!pair->shapes->rational || (a->weights && b->weights));
    *count = 1;
    for (int d = 0; d < cells->directions; d++) {
        alike &= init_axis(cells, d);
        *count *= cells->axes[d].cells->len;
    }
    if (alike) {
        find_differing(cells, *count);
        *count = cells->differing->len;
    }
    return cells;
}

static void free_cells(gpointer data) {
    Cells *cells = data;
    for (Axis *axis = cells->axes; axis < cells->axes + cells->directions; axis++) {
        g_array_unref(axis->cells);
        g_free(axis->same);
        g_free(axis->matrices[0]);
        g_free(axis->matrices[1]);
    }
    g_clear_pointer(&cells->differing, g_array_unref);
    g_free(cells);
}

typedef struct {
    int layer;     // the cell of the last direction that the matrix is for
    double room[]; // two nets, then that matrix
} Reader;

static gpointer new_reader(const KwCellPair *pair, int s) {
    const Cells *cells = pair->cells;
    const size_t length =
        2 * kw_net_length(&pair->shapes[s]) + matrix_length(cells, s, cells->directions - 1);
    Reader *reader = g_malloc(sizeof *reader + length * sizeof(double));
    reader->layer = -1;
    return reader;
}

// Moving both splines to a nearby origin keeps the digits of a model that is far from its own.
KW_VECTORISED static void gather(const KwSpline *spline, const Window *window, const double *origin,
                                 KwNet *net) {
    memcpy(net->size, window->size, sizeof net->size);
    const KwQuad shift = {origin[0], origin[1], origin[2], 0};
    const double *weights = net->rational ? spline->weights : NULL;
    const double one = net->rational;
    const size_t width = spline->dimension;
    const size_t row = window->size[0];
    KwQuad *out = (KwQuad *)net->values;
    for (int k = 0; k < window->size[2]; k++) {
        for (int j = 0; j < window->size[1]; j++) {
            const size_t first = row_start(spline, window, j, k);
            const double *in = spline->points + first * width;
            for (size_t i = first; i < first + row; i++, in += width)
                *out++ =
                    ((KwQuad){in[0], width > 1 ? in[1] : 0, width > 2 ? in[2] : 0, one} - shift) *
                    (weights ? weights[i] : 1);
        }
    }
}

static bool jumps_at_start(const KwCell *cell) {
    return MIN(cell->continuity[0], cell->continuity[1]) < 0;
}

// At a jump a spline has its later value, except at the end of its own domain. Where one of a
// periodic pair has its seam elsewhere, that end lies within the domain of the other.
static void set_box(const Cells *cells, const int *place, KwPiece *piece) {
    piece->share = 1;
    for (int d = 0; d < cells->directions; d++) {
        const int count = (int)cells->axes[d].cells->len;
        const KwCell *cell = cell_of(cells, d, place[d]);
        const KwKnots *first = knots_of(cells, 0, d);
        const bool shifted = first->periodic && kw_knots_start(first) != cell_of(cells, d, 0)->from;
        const bool jumps = place[d] + 1 < count ? jumps_at_start(cell + 1)
                                                : shifted && jumps_at_start(cell_of(cells, d, 0));
        piece->from[d] =
            shifted && jumps_at_start(cell) ? nextafter(cell->from, cell->to) : cell->from;
        piece->to[d] = jumps ? nextafter(cell->to, cell->from) : cell->to;
        piece->share *= (cell->to - cell->from) /
                        (cell_of(cells, d, count - 1)->to - cell_of(cells, d, 0)->from);
    }
}

static void read_cell(const KwCellPair *pair, gpointer readers[2], size_t index, double *values[2],
                      KwPiece *piece) {
    const Cells *cells = pair->cells;
    const int last = cells->directions - 1;
    g_assert(last >= 0 && last < KW_MAX_DIRECTIONS);
    int place[KW_MAX_DIRECTIONS];
    find_place(cells, cells->differing ? g_array_index(cells->differing, guint64, index) : index,
               place);
    double origin[3];
    for (int s = 0; s < 2; s++) {
        const Window window = window_of(cells, s, place);
        if (s == 0)
            kw_spline_point(pair->splines[0], (int)window.first, origin);
        Reader *reader = readers[s];
        KwNet net = pair->shapes[s];
        const size_t length = kw_net_length(&net);
        if (reader->layer != place[last])
            extract(cells, s, last, place[last], reader->room + 2 * length);
        reader->layer = place[last];
        net.values = reader->room;
        gather(pair->splines[s], &window, origin, &net);
        for (int d = 0; d <= last; d++)
            kw_net_multiply(&net, d,
                            d < last
                                ? cells->axes[d].matrices[s] + place[d] * matrix_length(cells, s, d)
                                : reader->room + 2 * length,
                            pair->shapes[s].size[d], reader->room + (d + 1) % 2 * length);
        values[s] = net.values;
    }
    set_box(cells, place, piece);
}

const KwCellKind KW_CELLS_TENSOR = {find, free_cells, new_reader, g_free, read_cell};
