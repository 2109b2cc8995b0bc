#include "core/formats/cad/pieces.h"

#include "core/base/fail.h"
#include "core/basis/canonical.h"
#include "core/document/bodies.h"
#include "core/formats/cad/cut-trims.h"
#include "core/formats/cad/prepare.h"
#include "core/formats/cad/volumes.h"
#include "core/formats/format.h"
#include "core/spline/spline-internal.h"

#include <math.h>
#include <string.h>

// Control points and weights that differ by less, relative to their size, differ by rounding.
static const double ROUNDING = 1e-14;

// Open CASCADE takes no higher degree, and so the file could not be read back.
enum {
    HIGHEST_DEGREE = 25
};

// The index of the first of degree + 1 equal inner knots, from `from` on. 0 if there are none.
static int next_full_knot(const KwKnots *knots, int from) {
    const double *values = kw_knots_values(knots, NULL);
    for (int i = MAX(from, 1); i < kw_knots_function_count(knots); i++)
        if (values[i] == values[i + kw_knots_degree(knots)])
            return i;
    return 0;
}

// The control points of a curve or surface as rows across one direction.
typedef struct {
    const KwSpline *spline;
    int direction;
    const KwKnots *knots;
    int width;
    double rounding; // of a coordinate
} Rows;

static size_t index_in(const Rows *rows, int count, int row, int column) {
    return rows->direction == 0 ? row + (size_t)column * count : column + (size_t)row * rows->width;
}

static size_t index_of(const Rows *rows, int row, int column) {
    return index_in(rows, kw_knots_function_count(rows->knots), row, column);
}

// What the weights of `row` must be multiplied by to equal those before it.
static double weight_ratio(const Rows *rows, int row, int column) {
    const double *weights = kw_spline_weights(rows->spline);
    return weights[index_of(rows, row - 1, column)] / weights[index_of(rows, row, column)];
}

static bool repeats_row_before(const Rows *rows, int row) {
    for (int column = 0; column < rows->width; column++) {
        const double *a = kw_spline_points(rows->spline) + 3 * index_of(rows, row - 1, column);
        const double *b = kw_spline_points(rows->spline) + 3 * index_of(rows, row, column);
        if (hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]) > rows->rounding ||
            fabs(weight_ratio(rows, row, column) / weight_ratio(rows, row, 0) - 1) > ROUNDING)
            return false;
    }
    return true;
}

// The rows from `first` to before `end`, of which those at full knots repeat the one before.
static KwSpline *joined(const Rows *rows, int first, int end) {
    const int p = kw_knots_degree(rows->knots);
    const double *given = kw_knots_values(rows->knots, NULL);
    int count = end - first;
    for (int row = first + 1; row < end; row++)
        count -= given[row] == given[row + p];

    double *values = g_new0(double, count + p + 1);
    double *points = g_new0(double, 3 * (size_t)count * rows->width);
    double *weights = g_new0(double, (size_t)count * rows->width);
    double scale = 1;
    for (int row = first, kept = 0; row < end; row++) {
        if (row > first && given[row] == given[row + p]) {
            scale *= weight_ratio(rows, row, 0);
            continue;
        }
        for (int column = 0; column < rows->width; column++) {
            const size_t from = index_of(rows, row, column);
            const size_t to = index_in(rows, count, kept, column);
            weights[to] = scale * kw_spline_point(rows->spline, (int)from, points + 3 * to);
        }
        values[kept++] = given[row];
    }
    memcpy(values + count, given + end, (p + 1) * sizeof *values);

    const int directions = kw_space_directions(kw_spline_space(rows->spline));
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = d == rows->direction
                       ? kw_knots_take(p, values, count + p + 1, false)
                       : kw_knots_ref(kw_space_knots(kw_spline_space(rows->spline), d));
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    return kw_spline_take(space, 3, points, weights);
}

// Appends the continuous stretches along one direction of a prepared spline.
static void add_stretches(GPtrArray *stretches, const KwSpline *spline, int direction) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(spline), direction);
    const Rows rows = {spline, direction, knots,
                       kw_spline_point_count(spline) / kw_knots_function_count(knots),
                       ROUNDING * kw_spline_magnitude(spline)};
    int first = 0;
    for (int row = next_full_knot(knots, 0); row > 0; row = next_full_knot(knots, row + 1)) {
        if (!repeats_row_before(&rows, row)) {
            g_ptr_array_add(stretches, joined(&rows, first, row));
            first = row;
        }
    }
    g_ptr_array_add(stretches, joined(&rows, first, kw_knots_function_count(knots)));
}

static GPtrArray *continuous_parts(const KwSpline *spline) {
    GPtrArray *parts = kw_curve_list_new();
    g_ptr_array_add(parts, kw_cad_prepared(spline));
    for (int d = 0; d < kw_space_directions(kw_spline_space(spline)); d++) {
        g_autoptr(GPtrArray) wholes = parts;
        parts = kw_curve_list_new();
        for (guint i = 0; i < wholes->len; i++)
            add_stretches(parts, wholes->pdata[i], d);
    }
    return parts;
}

// The loops from `first` to before `end`, with their curves in continuous parts.
static KwTrims *continuous_trims(const KwLoop *first, const KwLoop *end) {
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    for (const KwLoop *loop = first; loop < end; loop++) {
        GPtrArray *curves = kw_loop_list_add(loops);
        for (guint i = 0; i < loop->curves->len; i++)
            g_ptr_array_extend_and_steal(curves, continuous_parts(loop->curves->pdata[i]));
    }
    return kw_trims_new(loops);
}

KwSpline *kw_cad_joined(const KwSpline *spline) {
    g_autoptr(GPtrArray) parts = continuous_parts(spline);
    return kw_spline_ref(parts->pdata[0]);
}

static KwObject *piece_of(const KwObject *object, const KwSpline *part) {
    KwObject *piece = kw_object_new(object->name, part);
    piece->attributes = kw_attributes_copy(&object->attributes);
    return piece;
}

static void add_regions(GPtrArray *pieces, const KwObject *object, const KwSpline *part,
                        const KwTrims *trims, bool cut) {
    for (int first = 0, end = 1; trims && first < trims->count; first = end++) {
        while (end < trims->count && trims->loops[end].hole)
            end++;
        KwObject *piece = piece_of(object, part);
        piece->trims = continuous_trims(trims->loops + first, trims->loops + end);
        if (cut && kw_trims_are_trivial(piece->trims, part))
            g_clear_pointer(&piece->trims, kw_trims_unref);
        g_ptr_array_add(pieces, piece);
    }
}

static GPtrArray *pieces_of(const KwObject *object) {
    GPtrArray *pieces = g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
    g_autoptr(GPtrArray) parts = continuous_parts(object->result);
    g_autoptr(KwTrims) trims =
        object->trims
            ? continuous_trims(object->trims->loops, object->trims->loops + object->trims->count)
            : NULL;
    for (guint i = 0; i < parts->len; i++) {
        const KwSpline *part = parts->pdata[i];
        if (!trims) {
            g_ptr_array_add(pieces, piece_of(object, part));
            continue;
        }
        g_autoptr(KwTrims) own = kw_cad_cut_trims(trims, object->result, part);
        add_regions(pieces, object, part, own, parts->len > 1);
    }
    return pieces;
}

// Raises `degree` to that of the spline, and tells whether it breaks.
static bool breaks(const KwSpline *spline, int *degree) {
    bool repeats = false;
    for (int d = 0; d < kw_space_directions(kw_spline_space(spline)); d++) {
        g_autoptr(KwKnots) knots =
            kw_knots_canonical(kw_space_knots(kw_spline_space(spline), d), NULL);
        *degree = MAX(*degree, kw_knots_degree(knots));
        repeats |= next_full_knot(knots, 0) > 0;
    }
    g_autoptr(GPtrArray) parts = repeats ? continuous_parts(spline) : NULL;
    return parts && parts->len > 1;
}

static bool needs_pieces(const KwObject *object, int *degree) {
    bool needed = breaks(object->result, degree);
    for (int i = 0; object->trims && i < object->trims->count; i++)
        for (guint k = 0; k < object->trims->loops[i].curves->len; k++)
            needed |= breaks(object->trims->loops[i].curves->pdata[k], degree);
    return needed || (object->trims && kw_trims_region_count(object->trims) > 1 &&
                      object->joins->body->sewn > 0);
}

KwModel *kw_cad_model(const KwModel *model, GPtrArray *warnings, GError **error) {
    g_autoptr(KwModel) bounded = kw_cad_bounded(model, error);
    if (!bounded)
        return NULL;
    g_autoptr(KwModel) finished = kw_model_finished(bounded);
    g_autoptr(KwModel) whole = kw_model_new(kw_model_units(model));
    g_autoptr(GHashTable) torn = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < kw_model_count(finished); i++) {
        const KwObject *object = kw_model_object(finished, i);
        int degree = 0;
        g_autoptr(GPtrArray) pieces = needs_pieces(object, &degree) ? pieces_of(object) : NULL;
        if (degree > HIGHEST_DEGREE)
            return kw_fail_null(error, KW_ERROR_REFUSED,
                                "object %d (%s): its degree is %d, and Open CASCADE goes up to %d",
                                i, object->name, degree, HIGHEST_DEGREE);
        if (pieces && pieces->len == 0)
            return kw_fail_null(error, KW_ERROR_REFUSED,
                                "object %d (%s): its trims leave nothing of it", i, object->name);
        if (pieces && pieces->len > 1)
            kw_warn(warnings, "“%s” breaks at a repeated knot, and is written as %u pieces.",
                    object->name, pieces->len);
        if (pieces && object->joins->body->sewn > 0)
            g_hash_table_add(torn, object->joins->body);
        for (guint k = 0; k < (pieces ? pieces->len : 1); k++)
            kw_model_put(whole, pieces ? pieces->pdata[k] : object);
    }
    // The rest of such a body is sewn to the pieces.
    for (int i = 0; i < kw_model_count(whole); i++) {
        const KwObject *object = kw_model_object(whole, i);
        if (!object->joins || !g_hash_table_contains(torn, object->joins->body))
            continue;
        g_autoptr(KwObject) loose = kw_object_copy(object);
        g_clear_pointer(&loose->joins, kw_joins_unref);
        kw_model_put(whole, loose);
    }
    return kw_model_sewn(whole);
}
