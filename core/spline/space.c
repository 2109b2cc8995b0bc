#include "core/spline/space-private.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/basis/canonical.h"
#include "core/basis/overlay.h"
#include "core/umesh/ubasis.h"

bool kw_space_check_size(double points, GError **error) {
    if (points > KW_MAX_POINTS)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "that makes %.0f control points, and the limit is %d", points,
                       KW_MAX_POINTS);
    return true;
}

KwSpace *kw_space_new_tensor(int directions, KwKnots *const *knots, GError **error) {
    if (directions < 1 || directions > KW_MAX_DIRECTIONS)
        return kw_fail_null(error, KW_ERROR_INVALID, "a spline has 1 to 3 directions, not %d",
                            directions);
    double points = 1;
    for (int d = 0; d < directions; d++) {
        g_return_val_if_fail(knots && knots[d], NULL);
        points *= knots[d]->count;
    }
    if (!kw_space_check_size(points, error))
        return NULL;
    for (int d = 0; d < directions; d++)
        kw_knots_ref(knots[d]);
    return kw_space_take(directions, knots);
}

KwSpace *kw_space_take(int directions, KwKnots *const *knots) {
    KwSpace *space = g_atomic_rc_box_new0(KwSpace);
    space->kind = &KW_KIND_TENSOR;
    space->directions = directions;
    space->elements = 1;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        space->knots[d] = d < directions ? knots[d] : NULL;
        space->size[d] = d < directions ? knots[d]->count : 1;
        // The knots of a T-mesh may multiply to more; its own count then replaces this one.
        space->elements =
            (int)MIN((gint64)space->elements * (d < directions ? knots[d]->elements : 1), G_MAXINT);
    }
    return space;
}

KwSpace *kw_space_ref(const KwSpace *space) {
    g_return_val_if_fail(space, NULL);
    return g_atomic_rc_box_acquire((KwSpace *)space);
}

static void finalize(gpointer data) {
    KwSpace *space = data;
    if (space->kind->clear)
        space->kind->clear(space);
    g_clear_pointer(&space->as_tspline, kw_space_unref);
    for (int d = 0; d < space->directions; d++)
        kw_knots_unref(space->knots[d]);
}

void kw_space_unref(KwSpace *space) {
    g_return_if_fail(space);
    g_atomic_rc_box_release_full(space, finalize);
}

static bool has_umesh(const KwSpace *space) {
    return space->extracted && space->extracted->basis;
}

const char *kw_space_kind(const KwSpace *space) {
    g_return_val_if_fail(space, NULL);
    return has_umesh(space) ? "unstructured-tspline" : space->kind->name;
}

int kw_space_directions(const KwSpace *space) {
    g_return_val_if_fail(space, 0);
    return space->directions;
}

static bool is_direction(const KwSpace *space, int direction) {
    return space && direction >= 0 && direction < space->directions;
}

const KwKnots *kw_space_knots(const KwSpace *space, int direction) {
    g_return_val_if_fail(is_direction(space, direction), NULL);
    return space->knots[direction];
}

const KwTMeshBasis *kw_space_tmesh_basis(const KwSpace *space) {
    return space->tspline;
}

bool kw_space_is_extracted(const KwSpace *space) {
    return space->extracted != NULL;
}

const int *kw_space_grid(const KwSpace *space) {
    return space->size;
}

int kw_space_degree(const KwSpace *space, int direction) {
    g_return_val_if_fail(is_direction(space, direction), 0);
    return space->knots[direction]->degree;
}

int kw_space_function_count(const KwSpace *space) {
    g_return_val_if_fail(space, 0);
    return kw_grid_count(space->size);
}

int kw_space_element_count(const KwSpace *space) {
    g_return_val_if_fail(space, 0);
    return space->elements;
}

bool kw_space_equal(const KwSpace *a, const KwSpace *b) {
    g_return_val_if_fail(a && b, false);
    return a == b || (a->kind == b->kind && a->directions == b->directions && a->kind->equal(a, b));
}

const char *kw_directions_noun(int directions) {
    static const char *const nouns[KW_MAX_DIRECTIONS] = {N_("curve"), N_("surface"), N_("volume")};
    return nouns[directions - 1];
}

bool kw_space_check_domain(const KwSpace *a, const KwSpace *b, GError **error) {
    if (a->directions != b->directions)
        return kw_fail(error, KW_ERROR_REFUSED, "one is a %s and the other a %s",
                       _(kw_directions_noun(a->directions)), _(kw_directions_noun(b->directions)));
    if (has_umesh(a) && has_umesh(b) &&
        kw_umesh_share_atlas(a->extracted->basis->mesh, b->extracted->basis->mesh))
        return true;
    if ((has_umesh(a) || has_umesh(b)) &&
        (!a->extracted || !b->extracted || a->elements != b->elements))
        return kw_fail(error, KW_ERROR_REFUSED,
                       "an unstructured T-spline shares its parameters only with others that come "
                       "from the same mesh");
    for (int d = 0; d < a->directions; d++)
        if (!kw_knots_share_domain(a->knots[d], b->knots[d]))
            return kw_fail(error, KW_ERROR_REFUSED,
                           "the domains differ in %s: %s to %s, and %s to %s", kw_direction_name(d),
                           kw_number(kw_knots_start(a->knots[d])).text,
                           kw_number(kw_knots_end(a->knots[d])).text,
                           kw_number(kw_knots_start(b->knots[d])).text,
                           kw_number(kw_knots_end(b->knots[d])).text);
    return true;
}

bool kw_space_check_knots(const KwSpace *space, GError **error) {
    return !space->extracted || has_umesh(space) ||
           kw_fail(error, KW_ERROR_REFUSED,
                   "this surface is known only by its Bézier elements, and has no knots to edit; "
                   "the step %s gives it some",
                   space->extracted->embedded ? "“to-tspline”"
                                              : _("“to-tensor” (Convert to NURBS)"));
}

KwSpace *kw_space_canonical(const KwSpace *space) {
    if (space->kind != &KW_KIND_TENSOR)
        return kw_space_ref(space);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < space->directions; d++)
        knots[d] = kw_knots_canonical(space->knots[d], NULL);
    return kw_space_take(space->directions, knots);
}

int kw_space_wrap(const KwSpace *space, int function) {
    int place[KW_MAX_DIRECTIONS];
    kw_grid_place(space->size, function, place);
    for (int d = 0; d < KW_MAX_DIRECTIONS && space->knots[d]; d++)
        place[d] = kw_knots_wrap(space->knots[d], place[d]);
    return kw_grid_index(space->size, place);
}

static bool is_element(const KwSpace *space, int index) {
    return space && index >= 0 && index < space->elements;
}

KwElement kw_space_element(const KwSpace *space, int index) {
    g_return_val_if_fail(is_element(space, index), (KwElement){0});
    return space->kind->element(space, index);
}

void kw_space_element_functions(const KwSpace *space, int index, int *functions) {
    g_return_if_fail(is_element(space, index) && functions);
    space->kind->functions(space, index, functions);
}

void kw_space_extraction(const KwSpace *space, int index, double *matrix) {
    g_return_if_fail(is_element(space, index) && matrix);
    space->kind->extraction(space, index, matrix);
}

void kw_space_reconstruction(const KwSpace *space, int index, double *matrix) {
    g_return_if_fail(is_element(space, index) && matrix);
    space->kind->reconstruction(space, index, matrix);
}

void kw_space_averaging_weights(const KwSpace *space, int index, double *weights) {
    g_return_if_fail(is_element(space, index) && weights);
    space->kind->weights(space, index, weights);
}
