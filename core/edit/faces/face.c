#include "core/edit/faces/face.h"

#include "core/base/band.h"
#include "core/base/number.h"
#include "core/basis/bernstein.h"
#include "core/basis/blossom.h"
#include "core/basis/breaks.h"

#include <math.h>
#include <string.h>

// No Bézier coefficient moves by more than this part of the least weight, in each direction.
static const double EXACT = 1e-10;

// Derivatives count as continuous within these parts of that, tried in turn until the fit is exact.
// With the last, every knot gets the multiplicity of the degree, and nothing moves.
static const double CONTINUOUS[] = {1, 1e-2, 1e-4, -1};

// A knot may move this far for the sake of fewer digits.
static const double KNOT_ROUNDING = 1e-14;

// The Bézier points of all cells of a block, of which neighbours share a row.
typedef struct {
    GArray *lines[2];
    int degree[2];
    int skipped; // the first numbers of each entry that are left out
    KwNet net;
    double gap;
} Grid;

static double *entry_at(const KwNet *net, int i, int j) {
    return net->values + ((size_t)j * net->size[0] + i) * net->width;
}

// The net of a tile with the directions and degrees of the grid.
static KwNet upright(const Grid *grid, const KwTile *tile, const KwNet *given) {
    KwNet net = {.size = {given->size[tile->swapped], given->size[!tile->swapped], 1},
                 .width = grid->net.width};
    net.values = g_new(double, kw_net_length(&net));
    for (int k = 0; k < net.size[0] * net.size[1]; k++) {
        int at[] = {k % net.size[0], k / net.size[0]};
        for (int d = 0; d < 2; d++)
            at[d] = tile->ends[d][0] < tile->ends[d][1] ? at[d] : net.size[d] - 1 - at[d];
        memcpy(net.values + (size_t)k * net.width,
               entry_at(given, at[tile->swapped], at[!tile->swapped]) + grid->skipped,
               net.width * sizeof(double));
    }
    kw_bezier_net_elevate(&net, grid->degree);
    return net;
}

// The part of the net of a tile over one span. It borrows `storage` or the values of `net`.
static KwNet part_over(const Grid *grid, const KwTile *tile, KwNet net, int direction, int span,
                       double *storage) {
    const double *ends = tile->ends[direction];
    const double *lines = &g_array_index(grid->lines[direction], double, span);
    const double start = fmin(ends[0], ends[1]);
    const double length = fabs(ends[1] - ends[0]);
    if (lines[0] == start && lines[1] == fmax(ends[0], ends[1]))
        return net;
    double matrix[KW_MAX_ORDER * KW_MAX_ORDER];
    kw_bernstein_interval(grid->degree[direction], (lines[0] - start) / length,
                          (lines[1] - start) / length, matrix);
    kw_net_multiply(&net, direction, matrix, net.size[direction], storage);
    return net;
}

static void put_cell(Grid *grid, const KwNet *cell, int i, int j) {
    const int width = cell->width;
    for (int k = 0; k < cell->size[0] * cell->size[1]; k++) {
        const double *own = cell->values + (size_t)k * width;
        double *entry = entry_at(&grid->net, i * grid->degree[0] + k % cell->size[0],
                                 j * grid->degree[1] + k / cell->size[0]);
        for (int c = KW_TAGS - grid->skipped; entry[width - 1] > 0 && c < width; c++)
            grid->gap = MAX(grid->gap, fabs(entry[c] - own[c]) / own[width - 1]);
        memcpy(entry, own, width * sizeof *entry);
    }
}

static void put_tile(Grid *grid, const KwTile *tile, const KwNet *given) {
    g_auto(KwNet) net = upright(grid, tile, given);
    g_autofree double *storage = g_new(double, 2 * kw_net_length(&net));
    int spans[2][2];
    for (int d = 0; d < 2; d++)
        kw_tile_span(tile, d, grid->lines[d], spans[d]);
    for (int j = spans[1][0]; j < spans[1][1]; j++) {
        const KwNet row = part_over(grid, tile, net, 1, j, storage);
        for (int i = spans[0][0]; i < spans[0][1]; i++) {
            const KwNet cell = part_over(grid, tile, row, 0, i, storage + kw_net_length(&net));
            put_cell(grid, &cell, i, j);
        }
    }
}

// The largest jump at a line of the derivative of this order, as a difference of Bézier points of
// the shorter span, over the sum of the factors in that.
static double jump_at(const Grid *grid, int direction, int line, int order) {
    const double *at = &g_array_index(grid->lines[direction], double, line);
    const double shorter = fmin(at[0] - at[-1], at[1] - at[0]);
    double left = pow(shorter / (at[0] - at[-1]) / 2, order);
    double right = -pow(-shorter / (at[1] - at[0]) / 2, order);
    double factors[2 * KW_MAX_ORDER] = {0};
    for (int k = 0; k <= order; k++) {
        factors[order - k] += left;
        factors[order + k] += right;
        left *= (k - order) / (k + 1.0);
        right *= (k - order) / (k + 1.0);
    }
    const KwNet *net = &grid->net;
    const size_t lanes = kw_net_lanes(net, direction);
    const size_t first = (size_t)line * grid->degree[direction] - order;
    double jump = 0;
    for (size_t block = 0; block < kw_net_blocks(net, direction); block++)
        for (size_t lane = 0; lane < lanes; lane++) {
            const double *values = net->values + (block * net->size[direction] + first) * lanes;
            double sum = 0;
            for (int k = 0; k <= 2 * order; k++)
                sum += factors[k] * values[k * lanes + lane];
            jump = MAX(jump, fabs(sum));
        }
    return jump;
}

static KwKnots *knots_of(const Grid *grid, int direction, double limit) {
    const int degree = grid->degree[direction];
    const int last = (int)grid->lines[direction]->len - 1;
    const double *lines = (const double *)grid->lines[direction]->data;
    g_autoptr(KwBreaks) breaks = kw_breaks_new(degree, 0, 1);
    for (int i = 1; i < last; i++) {
        KwBreak knot = {
            kw_number_simplest((lines[i] - lines[0]) / (lines[last] - lines[0]), KNOT_ROUNDING),
            degree};
        while (knot.multiplicity > 1 &&
               jump_at(grid, direction, i, degree - knot.multiplicity + 1) <= limit)
            knot.multiplicity--;
        g_array_append_val(breaks->items, knot);
    }
    return kw_breaks_to_knots(breaks);
}

// Each Bézier point as a combination of `order` control points.
typedef struct {
    int count, order;
    int *firsts;
    double *terms;
} Extraction;

static void extract(const KwKnots *knots, const Extraction *extraction) {
    const int degree = knots->degree;
    for (int span = degree, row = 0; span < knots->count; span++) {
        if (knots->values[span] == knots->values[span + 1])
            continue;
        kw_knots_bezier(knots, span, knots->values[span], knots->values[span + 1], degree,
                        extraction->terms + (size_t)row * extraction->order);
        for (int j = 0; j <= degree; j++)
            extraction->firsts[row + j] = span - degree;
        row += degree;
    }
}

// By least squares on the Bézier points, whose condition does not depend on the knots. Returns the
// largest residual.
static double solve(const Extraction *extraction, const KwBand *band, const double *given,
                    size_t lanes, double *points) {
    const size_t order = extraction->order;
    memset(points, 0, band->count * lanes * sizeof *points);
    for (size_t row = 0; row < (size_t)extraction->count; row++)
        for (size_t k = 0; k < order; k++)
            kw_add_scaled(points + (extraction->firsts[row] + k) * lanes,
                          extraction->terms[row * order + k], given + row * lanes, lanes);
    kw_band_solve(band, points, lanes);
    double largest = 0;
    for (size_t row = 0; row < (size_t)extraction->count; row++)
        for (size_t lane = 0; lane < lanes; lane++) {
            double residual = given[row * lanes + lane];
            for (size_t k = 0; k < order; k++)
                residual -= extraction->terms[row * order + k] *
                            points[(extraction->firsts[row] + k) * lanes + lane];
            largest = MAX(largest, fabs(residual));
        }
    return largest;
}

static double least_weight(const KwNet *net) {
    double least = INFINITY;
    for (size_t i = net->width - 1; i < kw_net_length(net); i += net->width)
        least = MIN(least, net->values[i]);
    return least;
}

// Replaces the Bézier points of a direction by control points, if that is exact.
static bool fit(KwNet *net, int direction, const KwKnots *knots, double tolerance) {
    const int count = net->size[direction];
    const int order = knots->degree + 1;
    if (knots->count == count)
        return true;
    g_autofree int *firsts = g_new0(int, count);
    g_autofree double *terms = g_new0(double, (size_t)count *order);
    const Extraction extraction = {count, order, firsts, terms};
    extract(knots, &extraction);
    g_auto(KwBand) band = kw_band_new(knots->count, order, false);
    for (int row = 0; row < count; row++)
        kw_band_add(&band, firsts[row], order, terms + (size_t)row * order, 1);
    bool exact = kw_band_factor(&band);
    g_auto(KwNet) fitted = kw_net_resized(net, direction, knots->count);
    const size_t lanes = kw_net_lanes(net, direction);
    for (size_t block = 0; exact && block < kw_net_blocks(net, direction); block++)
        exact = solve(&extraction, &band, net->values + block * count * lanes, lanes,
                      fitted.values + block * knots->count * lanes) <= tolerance;
    if (!exact || !(least_weight(&fitted) > 0))
        return false;
    kw_net_replace(net, fitted);
    fitted.values = NULL;
    return true;
}

static KwKnots *remove_knots(Grid *grid, int direction) {
    const double tolerance = EXACT * least_weight(&grid->net);
    KwKnots *knots = NULL;
    for (size_t i = 0; !knots && i < G_N_ELEMENTS(CONTINUOUS); i++) {
        knots = knots_of(grid, direction, CONTINUOUS[i] < 0 ? -1 : CONTINUOUS[i] * tolerance);
        if (!fit(&grid->net, direction, knots, tolerance))
            g_clear_pointer(&knots, kw_knots_unref);
    }
    return knots;
}

KwSpace *kw_block_face(const KwBlock *block, const KwNet *nets, KwNet *net, double *gap,
                       GError **error) {
    g_autoptr(GArray) along_u = kw_block_lines(block, 0);
    g_autoptr(GArray) along_v = kw_block_lines(block, 1);
    Grid grid = {{along_u, along_v}, .skipped = block->whole ? 0 : KW_TAGS, .gap = *gap};
    const KwTile *tiles = (const KwTile *)block->tiles->data;
    for (guint i = 0; i < block->tiles->len; i++)
        for (int d = 0; d < 2; d++)
            grid.degree[d] =
                MAX(grid.degree[d], nets[tiles[i].element].size[d != tiles[i].swapped] - 1);
    const double size[] = {(along_u->len - 1.0) * grid.degree[0] + 1,
                           (along_v->len - 1.0) * grid.degree[1] + 1};
    if (!kw_space_check_size(size[0] * size[1], error))
        return NULL;
    grid.net =
        (KwNet){.size = {(int)size[0], (int)size[1], 1}, .width = nets->width - grid.skipped};
    grid.net.values = g_new0(double, kw_net_length(&grid.net));
    for (guint i = 0; i < block->tiles->len; i++)
        put_tile(&grid, &tiles[i], &nets[tiles[i].element]);
    KwKnots *knots[2];
    for (int d = 0; d < 2; d++)
        knots[d] = remove_knots(&grid, d);

    *net = grid.net;
    net->width = nets->width - KW_TAGS;
    for (size_t i = 0; i < (size_t)net->size[0] * net->size[1]; i++)
        memmove(net->values + i * net->width, net->values + (i + 1) * grid.net.width - net->width,
                net->width * sizeof(double));
    *gap = grid.gap;
    return kw_space_take(2, knots);
}
