#include "core/spline/sides.h"

#include "core/base/vector.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// A function counts as zero on a side where its coefficients are below this. Some files hold
// rounding errors of 1e-6 in place of zeros.
static const double ABSENT = 1e-5;

// Two sides meet where they are this close, relative to the length of the first.
static const double MEETING = 1e-4;

enum {
    NEWTON_STEPS = 8
};

int kw_side_operator(const KwSpace *space, const KwSide *side, double *rows) {
    const KwExtractedElement *element = kw_extracted_at(space, side->element);
    const int steps[] = {1, element->degree[0] + 1};
    const int polynomials = steps[1] * (element->degree[1] + 1);
    const int degree = element->degree[1 - side->direction];
    const int first = side->side * element->degree[side->direction] * steps[side->direction];
    for (int a = 0; a < element->count; a++)
        for (int j = 0; j <= degree; j++)
            *rows++ = element->matrix[a * polynomials + first + j * steps[1 - side->direction]];
    return degree;
}

// Sides that meet have the same functions. This is a hash of those that ignores their order.
static guint key_of(const KwSpace *space, const KwSide *side) {
    const KwExtractedElement *element = kw_extracted_at(space, side->element);
    g_autofree double *rows = g_new0(double, (size_t)element->count *KW_MAX_ORDER);
    const int order = kw_side_operator(space, side, rows) + 1;
    guint64 key = 0;
    for (int a = 0; a < element->count; a++) {
        const double *row = rows + (size_t)a * order;
        const guint64 mixed = (element->functions[a] + 1U) * 0x9E3779B97F4A7C15U;
        key += kw_dot(row, row, order) > ABSENT * ABSENT ? mixed * (mixed >> 32) : 0;
    }
    return (guint)(key >> 32);
}

// The parameters of the strip at `t` along the side's curve.
static void place_on(const KwSide *side, double t, double at[2]) {
    at[1 - side->direction] = t;
    at[side->direction] = side->side + (side->direction == 0 ? side->element : 0);
    at[0] = MIN(at[0], nextafter(side->element + 1, 0));
}

// The distance from `point` to the curve. `t` is a start, and receives the nearest parameter.
static double approach(const KwSpline *curve, const double *point, double *t) {
    double offset[3] = {0};
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double tangent[3] = {0};
        kw_spline_evaluate(curve, t, offset);
        kw_spline_derivative(curve, t, (const int[]){1}, tangent);
        for (int c = 0; c < 3; c++)
            offset[c] -= point[c];
        const double square = kw_dot(tangent, tangent, 3);
        if (square > 0)
            *t = kw_knots_confine(curve->space->knots[0], *t - kw_dot(offset, tangent, 3) / square);
    }
    return kw_length(offset);
}

static void find_neighbour(GArray *sides, const GPtrArray *curves, guint own, const GSList *group) {
    KwSide *side = &g_array_index(sides, KwSide, own);
    double middle[3] = {0};
    kw_spline_evaluate(curves->pdata[own], &side->middle[1 - side->direction], middle);
    for (; group && !side->shared; group = group->next) {
        const guint index = GPOINTER_TO_UINT(group->data);
        const KwSide *other = &g_array_index(sides, KwSide, index);
        double t = other->middle[1 - other->direction];
        side->shared = index != own && approach(curves->pdata[index], middle, &t) <=
                                           MEETING * kw_spline_size(curves->pdata[own]);
        place_on(other, t, side->across);
    }
}

GArray *kw_sides_find(const KwSpline *spline) {
    GArray *sides = g_array_new(false, false, sizeof(KwSide));
    g_autoptr(GPtrArray) curves = g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref);
    g_autoptr(GHashTable) groups = g_hash_table_new(NULL, NULL);
    for (int e = 0; e < spline->space->elements; e++) {
        g_autoptr(KwSpline) patch = kw_spline_element_patch(spline, e);
        for (int k = 0; k < 4; k++) {
            KwSide side = {.element = e, .direction = k / 2, .side = k % 2};
            KwSpline *curve = kw_spline_face(patch, side.direction, side.side);
            place_on(&side, side.direction ? e + 0.5 : 0.5, side.middle);
            side.collapsed = kw_spline_size(curve) <= ABSENT * ABSENT * kw_spline_size(patch);
            gpointer key = GUINT_TO_POINTER(key_of(spline->space, &side));
            g_hash_table_insert(
                groups, key,
                g_slist_prepend(g_hash_table_lookup(groups, key), GUINT_TO_POINTER(sides->len)));
            g_array_append_val(sides, side);
            g_ptr_array_add(curves, curve);
        }
    }
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, groups);
    for (gpointer group = NULL; g_hash_table_iter_next(&iterator, NULL, &group);) {
        for (const GSList *item = group; item; item = item->next)
            find_neighbour(sides, curves, GPOINTER_TO_UINT(item->data), group);
        g_slist_free(group);
    }
    return sides;
}
