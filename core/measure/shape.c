// Branch and bound over cells of both shapes, in rounds, so that threads do not change the result.
#include "core/measure/shape.h"

#include "core/base/fail.h"
#include "core/base/parallel.h"
#include "core/measure/measure-internal.h"
#include "core/measure/shape-cell.h"
#include "core/measure/shape-samples.h"

// Cells are divided until their bounds are within this factor of the largest distance found,
static const double CLOSE = 1.09;
// or within this many times the tolerance of exactness.
static const double FLOOR = 10;

// A bound below this part of the size gets only the brief effort, if it meets a limit or the
// distance is a negligible part of that.
static const double TINY = 1e-6;
static const double NEGLIGIBLE = 1e-3;
// So does any that meets a limit, if the distance is at most this part of that.
static const double AMPLE = 0.01;

// A round divides the cells whose bounds are at least this part of the largest.
static const double URGENT = 0.25;

enum {
    // In cells: at least, and for each patch.
    BRIEF_EFFORT = 10000,
    BRIEF_EFFORT_EACH = 16,
    FULL_EFFORT = 400000,
    FULL_EFFORT_EACH = 200,
    DEEPEST_CELL = 400,
    CELL_WORK = 20000,
    CELLS_AT_ONCE = 1 << 16, // of those that the patches give
    CLIMBING_STEPS = 40,
    QUICK_SAMPLES = 1000,
    SAMPLES = 8000,
};

typedef struct {
    KwCellBounder bounder;
    double limit, floor, tiny;
    GCancellable *cancellable;
    GArray *fresh, *open; // cells to bound, and those whose bounds are too large
    double closed;        // the largest bound of the others
    double worst;         // and of the open ones
    size_t effort;
    KwFarthest found[KW_MAX_PIECES];
} Search;

static bool same_curve(const KwSpline *a, const KwSpline *b) {
    const size_t size = kw_spline_point_count(a) * sizeof(double);
    return kw_space_equal(a->space, b->space) && a->dimension == b->dimension &&
           !a->weights == !b->weights && memcmp(a->points, b->points, size * a->dimension) == 0 &&
           (!a->weights || memcmp(a->weights, b->weights, size) == 0);
}

static bool same_trims(const KwTrims *a, const KwTrims *b) {
    bool same = a && b && a->count == b->count;
    for (int i = 0; same && a != b && i < a->count; i++) {
        const GPtrArray *curves[] = {a->loops[i].curves, b->loops[i].curves};
        same = curves[0]->len == curves[1]->len;
        for (guint c = 0; same && c < curves[0]->len; c++)
            same = same_curve(curves[0]->pdata[c], curves[1]->pdata[c]);
    }
    return same;
}

static void bound_share(KwShare share, gpointer data) {
    Search *search = data;
    KwCellBounder bounder = search->bounder;
    size_t terms = 0;
    for (int s = 0; s < 2; s++) {
        const KwSpace *space = bounder.shapes[s]->spline->space;
        terms = MAX(terms, (size_t)(space->knots[0]->degree + 1) *
                               (space->directions > 1 ? space->knots[1]->degree + 1 : 1));
    }
    g_autofree KwQuad *room = g_new(KwQuad, 2 * terms);
    bounder.rooms[0] = room;
    bounder.rooms[1] = room + terms;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(search->cancellable);
         i++)
        kw_shape_cell_bound(&g_array_index(search->fresh, KwShapeCell, i), &bounder);
    search->found[share.number] = bounder.farthest;
}

static double max_of(const Search *search) {
    return search->bounder.farthest.spot.distance;
}

static void set_goal(Search *search) {
    search->bounder.goal = MIN(search->limit, MAX(CLOSE * max_of(search), search->floor));
}

// Bounds the fresh cells, and leaves open all that miss the goal.
static void bound_fresh(Search *search) {
    set_goal(search);
    const int pieces = kw_parallel_for(search->fresh->len, CELL_WORK, bound_share, search);
    for (int i = 0; i < pieces; i++)
        if (search->found[i].spot.distance > max_of(search))
            search->bounder.farthest = search->found[i];
    set_goal(search);
    search->effort += search->fresh->len;
    for (guint i = 0; i < search->fresh->len; i++) {
        const KwShapeCell *cell = &g_array_index(search->fresh, KwShapeCell, i);
        if (cell->bound <= search->bounder.goal || cell->depth == DEEPEST_CELL) {
            search->closed = MAX(search->closed, cell->bound);
        } else {
            search->worst = MAX(search->worst, cell->bound);
            g_array_append_vals(search->open, cell, 1);
        }
    }
    g_array_set_size(search->fresh, 0);
}

static void divide_urgent(Search *search) {
    const double urgent = URGENT * search->worst;
    KwShapeCell *cells = (KwShapeCell *)search->open->data;
    guint left = 0;
    search->worst = 0;
    for (const KwShapeCell *cell = cells; cell < cells + search->open->len; cell++) {
        if (cell->bound <= search->bounder.goal) {
            search->closed = MAX(search->closed, cell->bound);
        } else if (cell->bound < urgent) {
            search->worst = MAX(search->worst, cell->bound);
            cells[left++] = *cell;
        } else {
            const KwHalfPlane sides[] = {cell->split, kw_half_plane_opposite(&cell->split)};
            KwShapeCell halves[] = {*cell, *cell};
            for (int i = 0; i < 2; i++) {
                halves[i].polygon = kw_polygon_clip(&cell->polygon, &sides[i]);
                halves[i].depth++;
            }
            g_array_append_vals(search->fresh, halves, 2);
        }
    }
    g_array_set_size(search->open, left);
}

static bool is_hopeless(const Search *search) {
    return max_of(search) > search->limit || search->closed > search->limit ||
           isinf(max_of(search)) || g_cancellable_is_cancelled(search->cancellable);
}

static bool is_content(const Search *search) {
    if (isfinite(search->limit))
        return search->worst <= search->limit &&
               (search->worst <= search->tiny || max_of(search) <= AMPLE * search->limit);
    return search->worst <= search->tiny && max_of(search) <= NEGLIGIBLE * search->tiny;
}

static void refine(Search *search) {
    size_t patches = 0;
    for (int s = 0; s < 2; s++) {
        const KwLocator *shape = search->bounder.shapes[s];
        for (guint i = 0; i < shape->patches->len && !is_hopeless(search); i++, patches++) {
            const KwShapeCell cell = {&g_array_index(shape->patches, KwPatch, i),
                                      kw_polygon_of_box((double[]){-1, -1}, (double[]){1, 1}),
                                      .shape = s, .kept = !shape->arcs, .bound = INFINITY};
            g_array_append_val(search->fresh, cell);
            if (search->fresh->len == CELLS_AT_ONCE)
                bound_fresh(search);
        }
    }
    bound_fresh(search);
    while (search->open->len > 0 && !is_hopeless(search) &&
           search->effort < (is_content(search) ? BRIEF_EFFORT + BRIEF_EFFORT_EACH * patches
                                                : FULL_EFFORT + FULL_EFFORT_EACH * patches)) {
        divide_urgent(search);
        bound_fresh(search);
    }
}

// From the farthest point uphill within its patch, by a compass search.
static void climb(KwCellBounder *bounder) {
    const KwFarthest *farthest = &bounder->farthest;
    const KwPatch *patch = farthest->spot.patch;
    const KwLocator *shape = bounder->shapes[farthest->shape];
    double step = 0.25;
    for (int k = 0; k < CLIMBING_STEPS; k++) {
        bool moved = false;
        for (int way = 0; way < 2 * shape->spline->space->directions; way++) {
            double x[] = {farthest->spot.x[0], farthest->spot.x[1]};
            x[way / 2] = way % 2 ? MIN(x[way / 2] + step, 1) : MAX(x[way / 2] - step, -1);
            moved |= kw_arcs_keep(shape->arcs, patch, x) &&
                     kw_cell_bounder_try(bounder, farthest->shape, patch, x);
        }
        step /= moved ? 1 : 2;
    }
}

static void place_on_second(const KwCellBounder *bounder, double at[KW_MAX_DIRECTIONS]) {
    KwFoot foot =
        kw_locator_foot_at(bounder->shapes[bounder->farthest.shape], &bounder->farthest.spot);
    if (bounder->farthest.shape == 0)
        foot = kw_locator_foot(bounder->shapes[1], foot.point, NULL);
    memcpy(at, foot.at, sizeof foot.at);
}

bool kw_shape_measure(KwShape a, KwShape b, double limit, KwDeviation *deviation,
                      GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(a.spline && b.spline && deviation, false);
    if (a.spline->space->directions > 2 || b.spline->space->directions > 2)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "a volume can be measured only at equal parameters, not by shape");
    g_autoptr(KwLocator) first = kw_locator_new(a);
    g_autoptr(KwLocator) second = kw_locator_new(b);
    const KwShapeSamples samples =
        kw_shape_sample(second, first, limit > 0 ? QUICK_SAMPLES : SAMPLES, cancellable);

    const double exact = kw_spline_exact_tolerance(a.spline);
    g_autoptr(GArray) fresh = g_array_new(false, false, sizeof(KwShapeCell));
    g_autoptr(GArray) open = g_array_new(false, false, sizeof(KwShapeCell));
    Search search = {.bounder = {.shapes = {first, second},
                                 .alike = same_trims(first->trims, second->trims),
                                 .farthest = {1, samples.farthest}},
                     .limit = limit > 0 ? limit : INFINITY,
                     .floor = FLOOR * exact,
                     .tiny = TINY * kw_spline_size(a.spline),
                     .cancellable = cancellable,
                     .fresh = fresh,
                     .open = open};
    refine(&search);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    if (!search.bounder.farthest.spot.patch || isinf(max_of(&search)) || first->patches->len == 0 ||
        second->patches->len == 0)
        return kw_fail(error, KW_ERROR_REFUSED, "the trims leave nothing of a surface to measure");
    if (!is_hopeless(&search))
        climb(&search.bounder);
    const double max = max_of(&search);
    const double bound = fmax(max, fmax(search.closed, search.worst));
    *deviation = (KwDeviation){.rms = samples.rms,
                               .max = max,
                               .bound = bound <= search.limit ? bound : INFINITY,
                               .exact = max <= exact};
    // Cells that lie between the samples could be anywhere, if the effort did not suffice.
    deviation->exact &= deviation->bound <= MAX(search.tiny, search.floor);
    place_on_second(&search.bounder, deviation->at);
    return true;
}

double kw_shape_angle(KwShape a, KwShape b, GCancellable *cancellable) {
    if (a.spline->space->directions > 2 || b.spline->space->directions > 2)
        return 0;
    g_autoptr(KwLocator) first = kw_locator_new(a);
    g_autoptr(KwLocator) second = kw_locator_new(b);
    return kw_shape_sample_angle(first, second, cancellable);
}
