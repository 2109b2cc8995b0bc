#include "core/tessellate/marking.h"

#include "core/base/bounds.h"
#include "core/base/parallel.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/sag.h"

#include <float.h>
#include <math.h>

enum {
    CUBIC_STEPS = 4, // between the samples of an interval, for every three degrees
    // Cells are sampled in blocks, which bounds the memory.
    BLOCK_SAMPLES = 1 << 18,
    BLOCK_SIDE = 1 << 9,
    CELL_WORK = 2000,
};

// Where the weight function changes by more than this factor from one sample to the next, much of
// the shape can hide between them.
static const double STEEP_WEIGHTS = 2;

// Some intervals of one direction, and the parameters at which they are sampled.
typedef struct {
    GArray *intervals; // of int
    GArray *starts;    // of int: the first parameter of each, and then their count
    GArray *at;
} Strip;

typedef struct {
    bool kept; // by the trims
    bool steep[2];
    KwSag sag;
} Cell;

typedef struct {
    const KwMeshPatch *patch;
    KwIntervalMarks *marks;
    GCancellable *cancellable;
    const KwSpline *weight_function; // NULL unless it can be steep
    int directions[3];               // along the plane, and across it
    double layer;

    // Of the current block:
    const Strip *strips[2];
    double *points, *weights;
    Cell *cells;
} Plane;

static void strip_clear(Strip *strip) {
    g_array_unref(strip->intervals);
    g_array_unref(strip->starts);
    g_array_unref(strip->at);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Strip, strip_clear)

bool kw_mesh_can_halve(const GArray *at, int interval) {
    const double *t = (const double *)at->data;
    return t[interval + 1] - t[interval] > 4 * DBL_EPSILON * fmax(fabs(t[0]), fabs(t[at->len - 1]));
}

// On a part of its span a polynomial is as good as one of lower degree.
static int steps_in(const KwSpline *spline, int d, double from, double to) {
    const KwKnots *knots = spline->space->knots[d];
    const int e = kw_knots_find(knots, (from + to) / 2);
    const double span = kw_knots_border(knots, e + 1) - kw_knots_border(knots, e);
    const double share = kw_space_tmesh_basis(spline->space) ? 1 : fmin(1, (to - from) / span);
    const double degree = (knots->degree + (spline->weights != NULL)) * sqrt(share);
    return CUBIC_STEPS * MAX(1, (int)ceil(degree / 3));
}

typedef enum {
    CLOSED = 1 << 0,
    OPEN = 1 << 1,
} Choice;

// Takes the chosen intervals from `*next` on, until it has `most` samples. A direction that the
// spline lacks has one interval of one sample.
static Strip next_strip(const Plane *plane, int axis, Choice choice, guint most, int *next) {
    const int d = plane->directions[axis];
    const GArray *at = plane->patch->lattice.at[d];
    const double *t = (const double *)at->data;
    Strip strip = {g_array_new(false, false, sizeof(int)), g_array_new(false, false, sizeof(int)),
                   g_array_new(false, false, sizeof(double))};
    for (; *next < MAX((int)at->len - 1, 1) && strip.at->len < most; ++*next) {
        const int i = *next;
        if (!(choice & (plane->marks->flags[d][i] & KW_INTERVAL_OPEN ? OPEN : CLOSED)))
            continue;
        g_array_append_val(strip.intervals, i);
        g_array_append_val(strip.starts, strip.at->len);
        const int steps = at->len > 1 ? steps_in(plane->patch->spline, d, t[i], t[i + 1]) : 0;
        for (int k = 0; k < steps; k++)
            g_array_append_vals(strip.at, (double[]){t[i] + (t[i + 1] - t[i]) * k / steps}, 1);
        g_array_append_vals(strip.at, &t[i + (steps > 0)], 1);
    }
    g_array_append_val(strip.starts, strip.at->len);
    return strip;
}

static KwTrimSide side_of(const KwTrimGrid *trims, const KwUv corners[2], GArray *lines) {
    const KwUv box[] = {kw_trim_grid_scale(trims, corners[0]),
                        kw_trim_grid_scale(trims, corners[1])};
    const KwTrimSide side = kw_trim_grid_find(trims, box[0], box[1], g_array_set_size(lines, 0));
    if (side != KW_TRIM_NEAR_EDGE || lines->len > 0)
        return side;
    const KwUv centre = {(box[0].u + box[1].u) / 2, (box[0].v + box[1].v) / 2};
    return kw_trim_grid_contains(trims, centre) ? KW_TRIM_INSIDE : KW_TRIM_OUTSIDE;
}

static bool is_steep(const KwCellSamples *weights, int axis) {
    for (int k = 0; k <= weights->steps[1 - axis]; k++) {
        const double *w = weights->first + k * weights->strides[1 - axis];
        for (int i = 0; i < weights->steps[axis]; i++, w += weights->strides[axis])
            if (fmax(*w, w[weights->strides[axis]]) >
                STEEP_WEIGHTS * fmin(*w, w[weights->strides[axis]]))
                return true;
    }
    return false;
}

static Cell measure_cell(const Plane *plane, const size_t place[2], GArray *lines) {
    const KwMeshGoal *goal = &plane->patch->goal;
    KwCellSamples samples = {.strides = {3, 3 * (ptrdiff_t)plane->strips[0]->at->len}};
    ptrdiff_t offset = 0;
    const double *at[2];
    for (int axis = 0; axis < 2; axis++) {
        const int *starts = &g_array_index(plane->strips[axis]->starts, int, place[axis]);
        samples.steps[axis] = starts[1] - starts[0] - 1;
        offset += starts[0] * samples.strides[axis];
        at[axis] = &g_array_index(plane->strips[axis]->at, double, starts[0]);
    }
    const KwUv corners[] = {{*at[0], *at[1]}, {at[0][samples.steps[0]], at[1][samples.steps[1]]}};
    const KwTrimSide side = goal->trims ? side_of(goal->trims, corners, lines) : KW_TRIM_INSIDE;
    Cell cell = {.kept = side != KW_TRIM_OUTSIDE};
    if (!cell.kept)
        return cell;
    samples.first = plane->points + offset;
    cell.sag = kw_sag_of(&samples, goal->any_triangle || side == KW_TRIM_NEAR_EDGE);
    for (int axis = 0; plane->weights && axis < 2; axis++) {
        samples.first = plane->weights + offset;
        cell.steep[axis] = is_steep(&samples, axis);
    }
    return cell;
}

static void measure_cells(KwShare share, gpointer data) {
    const Plane *plane = data;
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(KwTrimLine));
    const size_t columns = plane->strips[0]->intervals->len;
    for (size_t i = share.from; i < share.to; i++)
        plane->cells[i] = measure_cell(plane, (size_t[]){i % columns, i / columns}, lines);
}

// Against a twist either direction helps, and the longer one makes no needles.
static int axis_to_halve(const KwSag *sag) {
    return fmax(sag->along[0], sag->along[1]) > sag->twist / 2 ? sag->along[1] > sag->along[0]
                                                               : sag->chord[1] > sag->chord[0];
}

static void mark(const Plane *plane, const Cell *cell, const int intervals[2]) {
    const KwMeshGoal *goal = &plane->patch->goal;
    const double limit = KW_MESH_SAMPLED * goal->limit;
    guint8 *flags[2];
    bool possible[2];
    bool needed = false;
    bool marked = false;
    for (int axis = 0; axis < 2; axis++) {
        const GArray *at = plane->patch->lattice.at[plane->directions[axis]];
        const double sag = cell->sag.along[axis];
        const bool bent = sag > goal->slight && sag > goal->bend * cell->sag.chord[axis];
        flags[axis] = &plane->marks->flags[plane->directions[axis]][intervals[axis]];
        possible[axis] = at->len > 1 && kw_mesh_can_halve(at, intervals[axis]);
        needed |= sag > limit;
        if (possible[axis] && (sag > limit || bent || cell->steep[axis])) {
            *flags[axis] |= KW_INTERVAL_NEEDED;
            marked = true;
        }
    }
    if (!(cell->sag.distance > limit))
        return;
    const int axis = axis_to_halve(&cell->sag);
    if (!marked && !needed && possible[axis]) {
        *flags[axis] |= KW_INTERVAL_WISHED;
        marked = true;
    }
    double *worst = marked ? &plane->marks->unfinished : &plane->marks->unresolved;
    *worst = fmax(*worst, cell->sag.distance / KW_MESH_SAMPLED);
}

static void mark_block(Plane plane, const Strip *columns, const Strip *rows) {
    const size_t width = columns->intervals->len;
    const size_t count = width * rows->intervals->len;
    if (count == 0 || g_cancellable_is_cancelled(plane.cancellable))
        return;
    plane.strips[0] = columns;
    plane.strips[1] = rows;
    KwLattice lattice = {{&plane.layer, &plane.layer, &plane.layer}, {1, 1, 1}};
    for (int axis = 0; axis < 2; axis++) {
        lattice.at[plane.directions[axis]] = (const double *)plane.strips[axis]->at->data;
        lattice.count[plane.directions[axis]] = (int)plane.strips[axis]->at->len;
    }
    plane.points = kw_spline_sample(plane.patch->spline, &lattice, KW_SAMPLE_POINTS);
    if (plane.weight_function)
        plane.weights = kw_spline_sample(plane.weight_function, &lattice, KW_SAMPLE_POINTS);
    plane.cells = g_new0(Cell, count);
    kw_parallel_for(count, CELL_WORK, measure_cells, &plane);
    for (size_t i = 0; i < count; i++)
        if (plane.cells[i].kept)
            mark(&plane, &plane.cells[i],
                 (int[]){g_array_index(columns->intervals, int, i % width),
                         g_array_index(rows->intervals, int, i / width)});
    g_free(plane.points);
    g_free(plane.weights);
    g_free(plane.cells);
}

static void mark_blocks(const Plane *plane, Choice of_columns, Choice of_rows) {
    for (int row = 0;;) {
        g_auto(Strip) rows = next_strip(plane, 1, of_rows, BLOCK_SIDE, &row);
        if (rows.at->len == 0)
            return;
        for (int column = 0;;) {
            g_auto(Strip) columns =
                next_strip(plane, 0, of_columns, BLOCK_SAMPLES / rows.at->len, &column);
            if (columns.at->len == 0)
                break;
            mark_block(*plane, &columns, &rows);
        }
    }
}

static void mark_plane(const Plane *plane) {
    mark_blocks(plane, OPEN, OPEN | CLOSED);
    mark_blocks(plane, CLOSED, OPEN);
}

static KwSpline *steep_weight_function(const KwSpline *spline) {
    const int count = spline->weights ? kw_spline_point_count(spline) : 0;
    const KwBounds range = kw_bounds_of(spline->weights, count, 1);
    const bool steep = range.high[0] > STEEP_WEIGHTS * range.low[0];
    return steep ? kw_spline_weight_function(spline->space, spline->weights) : NULL;
}

void kw_mesh_mark_intervals(const KwMeshPatch *patch, const KwMeshLattice *layers,
                            KwIntervalMarks *marks, GCancellable *cancellable) {
    g_autoptr(KwSpline) weight_function = steep_weight_function(patch->spline);
    for (int d = patch->spline->space->directions == 3 ? 0 : 2; d < KW_MAX_DIRECTIONS; d++)
        for (guint i = 0; i < layers->at[d]->len; i++)
            mark_plane(&(Plane){.patch = patch,
                                .marks = marks,
                                .cancellable = cancellable,
                                .weight_function = weight_function,
                                .directions = {d == 0, d == 2 ? 1 : 2, d},
                                .layer = g_array_index(layers->at[d], double, i)});
}
