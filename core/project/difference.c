#include "core/project/difference.h"

#include "core/basis/binomial.h"
#include "core/basis/blossom.h"
#include "core/basis/overlay.h"
#include "core/project/mesh-cells.h"
#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

// The cells of one direction, with the extraction operators of both splines on them. Those of the
// last direction are met in order, so one slot is enough there.
typedef struct {
    GArray *cells;
    bool *same; // for each cell: both splines have the same functions on it
    int slots;
    int *cached;         // the cell in each slot
    int rows[2];         // of each spline's operator
    double *matrices[2]; // for each spline, one per slot
} Axis;

struct KwDifference {
    KwSpline *splines[2];
    int directions;
    Axis axes[KW_MAX_DIRECTIONS]; // of tensor splines
    KwTMeshCells *mesh;           // of T-splines
    KwNet shape;
    double *work[2][2]; // for each spline, two nets
    double *values;     // of the piece
    double *scales;     // rational pieces: the binomials that their coefficients carry
};

static bool same_functions(const KwKnots *a, const KwKnots *b, const KwCell *cell) {
    if (a->degree != b->degree)
        return false;
    for (int i = 1 - a->degree; i <= a->degree; i++)
        if (kw_knots_at(a, cell->span[0] + i) != kw_knots_at(b, cell->span[1] + i))
            return false;
    return true;
}

static void init_axis(KwDifference *difference, int direction) {
    const KwKnots *a = difference->splines[0]->space->knots[direction];
    const KwKnots *b = difference->splines[1]->space->knots[direction];
    Axis *axis = &difference->axes[direction];
    axis->cells = kw_knots_overlay(a, b);
    axis->same = g_new(bool, axis->cells->len);
    for (guint i = 0; i < axis->cells->len; i++)
        axis->same[i] = same_functions(a, b, &g_array_index(axis->cells, KwCell, i));

    axis->slots = direction == difference->directions - 1 ? 1 : (int)axis->cells->len;
    axis->cached = g_new(int, axis->slots);
    for (int i = 0; i < axis->slots; i++)
        axis->cached[i] = -1;

    const bool rational = difference->shape.rational;
    const int order = difference->shape.size[direction];
    for (int s = 0; s < 2; s++) {
        const int columns = (s ? b : a)->degree + 1;
        axis->rows[s] = rational ? columns : order;
        axis->matrices[s] = g_new(double, (size_t)axis->slots * axis->rows[s] * columns);
    }
}

static double *product_scales(const int *size) {
    double *scales = g_new(double, kw_grid_count(size));
    for (int i = 0; i < kw_grid_count(size); i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, place);
        long double scale = 1;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            scale *= kw_binomial(size[d] - 1, place[d]);
        scales[i] = (double)(1 / scale);
    }
    return scales;
}

static void init_mesh(KwDifference *difference) {
    KwNet shapes[2] = {difference->shape, difference->shape};
    for (int i = 0; difference->shape.rational && i < 4; i++)
        shapes[i / 2].size[i % 2] = difference->splines[i / 2]->space->knots[i % 2]->degree + 1;
    difference->mesh = kw_tmesh_cells_new(difference->splines[0], difference->splines[1], shapes);
}

KwDifference *kw_difference_new(const KwSpline *a, const KwSpline *b) {
    KwDifference *difference = g_new0(KwDifference, 1);
    difference->splines[0] = kw_spline_tidy(a);
    difference->splines[1] = kw_spline_tidy(b);
    difference->directions = a->space->directions;
    const bool rational = kw_spline_weights_vary(a) || kw_spline_weights_vary(b);
    difference->shape = (KwNet){
        .size = {1, 1, 1},
        .width = MAX(a->dimension, b->dimension) + rational,
        .rational = rational,
        .borrowed = true,
    };
    for (int d = 0; d < difference->directions; d++) {
        const int p = a->space->knots[d]->degree;
        const int q = b->space->knots[d]->degree;
        difference->shape.size[d] = (rational ? p + q : MAX(p, q)) + 1;
        if (!a->space->mesh)
            init_axis(difference, d);
    }
    if (a->space->mesh)
        init_mesh(difference);

    const size_t length = kw_net_length(&difference->shape);
    difference->values = g_new(double, 5 * length);
    for (int i = 0; i < 4; i++)
        difference->work[i / 2][i % 2] = difference->values + (i + 1) * length;
    difference->scales = rational ? product_scales(difference->shape.size) : NULL;
    return difference;
}

void kw_difference_free(KwDifference *difference) {
    for (int d = 0; !difference->mesh && d < difference->directions; d++) {
        Axis *axis = &difference->axes[d];
        g_array_unref(axis->cells);
        g_free(axis->same);
        g_free(axis->cached);
        g_free(axis->matrices[0]);
        g_free(axis->matrices[1]);
    }
    kw_spline_unref(difference->splines[0]);
    kw_spline_unref(difference->splines[1]);
    g_clear_pointer(&difference->mesh, kw_tmesh_cells_free);
    g_free(difference->values);
    g_free(difference->scales);
    g_free(difference);
}

size_t kw_difference_count(const KwDifference *difference) {
    if (difference->mesh)
        return difference->mesh->areas->len;
    size_t count = 1;
    for (int d = 0; d < difference->directions; d++)
        count *= difference->axes[d].cells->len;
    return count;
}

KwNet kw_difference_shape(const KwDifference *difference) {
    return difference->shape;
}

static const KwCell *cell_of(const KwDifference *difference, int direction, int index) {
    return &g_array_index(difference->axes[direction].cells, KwCell, index);
}

static void copy_point(const KwSpline *spline, size_t index, const KwNet *shape, double *out) {
    const int coordinates = shape->width - shape->rational;
    for (int c = 0; c < coordinates; c++)
        out[c] = c < spline->dimension ? spline->points[index * spline->dimension + c] : 0;
    if (shape->rational)
        out[coordinates] = spline->weights ? spline->weights[index] : 1;
}

// The control points of spline `s` on a cell: Cartesian, then the weight if the pieces have one.
static KwNet gather(const KwDifference *difference, int s, const int *cells) {
    const KwSpline *spline = difference->splines[s];
    KwNet net = difference->shape;
    int indices[KW_MAX_DIRECTIONS][KW_MAX_ORDER];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const KwKnots *knots = spline->space->knots[d];
        net.size[d] = knots ? knots->degree + 1 : 1;
        indices[d][0] = 0;
        for (int i = 0; knots && i < net.size[d]; i++)
            indices[d][i] =
                kw_knots_wrap(knots, cell_of(difference, d, cells[d])->span[s] - knots->degree + i);
    }

    double *out = net.values = difference->work[s][0];
    for (int k = 0; k < net.size[2]; k++) {
        for (int j = 0; j < net.size[1]; j++) {
            for (int i = 0; i < net.size[0]; i++) {
                const size_t index = kw_grid_index(
                    spline->space->size, (int[]){indices[0][i], indices[1][j], indices[2][k]});
                copy_point(spline, index, &net, out);
                out += net.width;
            }
        }
    }
    return net;
}

// For rational pieces the rows carry their binomials, which turns a product into a convolution.
static const double *extraction(KwDifference *difference, int direction, int index, int wanted) {
    Axis *axis = &difference->axes[direction];
    const KwCell *cell = cell_of(difference, direction, index);
    const int slot = axis->slots == 1 ? 0 : index;
    double *matrices[2];
    for (int s = 0; s < 2; s++) {
        const KwKnots *knots = difference->splines[s]->space->knots[direction];
        const int columns = knots->degree + 1;
        matrices[s] = axis->matrices[s] + (size_t)slot * axis->rows[s] * columns;
        if (axis->cached[slot] == index)
            continue;
        kw_knots_bezier(knots, cell->span[s], cell->from, cell->to, axis->rows[s] - 1, matrices[s]);
        for (int i = 0; difference->shape.rational && i < columns * columns; i++)
            matrices[s][i] *= (double)kw_binomial(knots->degree, i / columns);
    }
    axis->cached[slot] = index;
    return matrices[wanted];
}

// Moving both splines to a nearby origin keeps the digits of a model that is far from its own.
static void to_bezier(KwDifference *difference, int s, const int *cells, const double *origin,
                      KwNet *net) {
    const int coordinates = net->width - net->rational;
    const double *end = net->values + kw_net_length(net);
    for (double *point = net->values; point < end; point += net->width)
        for (int c = 0; c < coordinates; c++)
            point[c] = (point[c] - origin[c]) * (net->rational ? point[coordinates] : 1);
    for (int d = 0; d < difference->directions; d++)
        *net = kw_net_multiply(net, d, extraction(difference, d, cells[d], s),
                               difference->axes[d].rows[s], difference->work[s][(d + 1) % 2]);
}

// Adds the products of one coefficient of the first spline with all those of `b`.
static void add_products(const double *a, const KwNet *b, const int *size, double *restrict sums) {
    const int weight = b->width - 1;
    const double *in = b->values;
    for (int k = 0; k < b->size[2]; k++) {
        for (int j = 0; j < b->size[1]; j++) {
            double *out = sums + (size_t)kw_grid_index(size, (int[]){0, j, k}) * b->width;
            for (int i = 0; i < b->size[0]; i++, in += b->width, out += b->width) {
                for (int c = 0; c < weight; c++)
                    out[c] += in[c] * a[weight] - a[c] * in[weight];
                out[weight] += a[weight] * in[weight];
            }
        }
    }
}

static void cross_multiply(const KwDifference *difference, const KwNet nets[2]) {
    const int *size = difference->shape.size;
    const size_t width = difference->shape.width;
    memset(difference->values, 0, kw_net_length(&difference->shape) * sizeof(double));
    for (int i = 0; i < kw_grid_count(nets[0].size); i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(nets[0].size, i, place);
        add_products(nets[0].values + i * width, &nets[1], size,
                     difference->values + kw_grid_index(size, place) * width);
    }
    for (int i = 0; i < kw_grid_count(size); i++)
        for (size_t c = 0; c < width; c++)
            difference->values[i * width + c] *= difference->scales[i];
}

static bool jumps_at_start(const KwCell *cell) {
    return MIN(cell->continuity[0], cell->continuity[1]) < 0;
}

// At a jump a spline has its later value, except at the end of its own domain. Where one of a
// periodic pair has its seam elsewhere, that end lies within the domain of the other.
static void set_box(const KwDifference *difference, const int *cells, KwPiece *piece) {
    piece->share = 1;
    for (int d = 0; d < difference->directions; d++) {
        const int count = (int)difference->axes[d].cells->len;
        const KwCell *cell = cell_of(difference, d, cells[d]);
        const KwKnots *first = difference->splines[0]->space->knots[d];
        const bool shifted =
            first->periodic && kw_knots_start(first) != cell_of(difference, d, 0)->from;
        const bool jumps = (cells[d] + 1 < count || shifted) &&
                           jumps_at_start(cell_of(difference, d, (cells[d] + 1) % count));
        piece->from[d] =
            shifted && jumps_at_start(cell) ? nextafter(cell->from, cell->to) : cell->from;
        piece->to[d] = jumps ? nextafter(cell->to, cell->from) : cell->to;
        piece->share *= (cell->to - cell->from) /
                        (cell_of(difference, d, count - 1)->to - cell_of(difference, d, 0)->from);
    }
}

static bool read_tensor_cell(KwDifference *difference, size_t index, KwNet nets[2],
                             KwPiece *piece) {
    int cells[KW_MAX_DIRECTIONS] = {0};
    bool same = true;
    for (int d = 0; d < difference->directions; d++) {
        const Axis *axis = &difference->axes[d];
        cells[d] = (int)(index % axis->cells->len);
        index /= axis->cells->len;
        same &= axis->same[cells[d]];
    }
    nets[0] = gather(difference, 0, cells);
    nets[1] = gather(difference, 1, cells);
    if (same && memcmp(nets[0].values, nets[1].values, kw_net_length(nets) * sizeof(double)) == 0)
        return false;

    double origin[3] = {0};
    memcpy(origin, nets[0].values, (nets->width - nets->rational) * sizeof(double));
    for (int s = 0; s < 2; s++)
        to_bezier(difference, s, cells, origin, &nets[s]);
    set_box(difference, cells, piece);
    return true;
}

static void scale_by_binomials(const KwNet *net) {
    double *value = net->values;
    for (int j = 0; j < net->size[1]; j++) {
        for (int i = 0; i < net->size[0]; i++) {
            const double scale =
                (double)(kw_binomial(net->size[0] - 1, i) * kw_binomial(net->size[1] - 1, j));
            for (int c = 0; c < net->width; c++)
                *value++ *= scale;
        }
    }
}

static void read_mesh_cell(const KwDifference *difference, size_t index, KwNet nets[2],
                           KwPiece *piece) {
    const KwArea *area = &g_array_index(difference->mesh->areas, KwArea, index);
    const bool gaps = difference->splines[0]->space->mesh->has_gaps ||
                      difference->splines[1]->space->mesh->has_gaps;
    kw_tmesh_cells_read(difference->mesh, index, nets);
    piece->share = 1;
    for (int d = 0; d < 2; d++) {
        const KwKnots *knots = difference->splines[1]->space->knots[d];
        piece->from[d] = area->from[d];
        piece->to[d] = gaps && area->to[d] < kw_knots_end(knots)
                           ? nextafter(area->to[d], area->from[d])
                           : area->to[d];
        piece->share *=
            (area->to[d] - area->from[d]) / (kw_knots_end(knots) - kw_knots_start(knots));
    }
    for (int s = 0; difference->shape.rational && s < 2; s++)
        scale_by_binomials(&nets[s]);
}

bool kw_difference_piece(KwDifference *difference, size_t index, KwPiece *piece) {
    KwNet nets[2];
    *piece = (KwPiece){.net = difference->shape};
    piece->net.values = difference->values;
    if (difference->mesh)
        read_mesh_cell(difference, index, nets, piece);
    else if (!read_tensor_cell(difference, index, nets, piece))
        return false;

    if (difference->shape.rational)
        cross_multiply(difference, nets);
    else
        for (size_t i = 0; i < kw_net_length(nets); i++)
            difference->values[i] = nets[1].values[i] - nets[0].values[i];
    return true;
}

void kw_piece_split(const KwPiece *piece, int direction, double *const storage[2],
                    KwPiece halves[2]) {
    for (int half = 0; half < 2; half++) {
        halves[half] = *piece;
        halves[half].net.values = storage[half];
        halves[half].share /= 2;
    }
    halves[0].to[direction] = halves[1].from[direction] =
        (piece->from[direction] + piece->to[direction]) / 2;

    // De Casteljau's algorithm leaves the upper half in place.
    const size_t lanes = kw_net_lanes(&piece->net, direction);
    const size_t length = lanes * piece->net.size[direction];
    memcpy(storage[1], piece->net.values, kw_net_length(&piece->net) * sizeof(double));
    for (size_t block = 0; block < kw_net_blocks(&piece->net, direction); block++) {
        double *lower = storage[0] + block * length;
        double *upper = storage[1] + block * length;
        for (size_t done = 0; done < length; done += lanes) {
            memcpy(lower + done, upper, lanes * sizeof(double));
            for (size_t i = 0; i < length - done - lanes; i++)
                upper[i] = (upper[i] + upper[i + lanes]) / 2;
        }
    }
}
