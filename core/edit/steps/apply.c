#include "core/edit/steps/apply.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/edit/steps/knots.h"
#include "core/edit/steps/text.h"
#include "core/edit/steps/tmesh.h"
#include "core/edit/steps/umesh.h"
#include "core/spline/tspline.h"
#include "core/spline/unstructured.h"

#include <math.h>

static bool acts_on(const KwStep *step, int direction) {
    return step->direction == direction || step->direction == KW_ALL_DIRECTIONS;
}

// Counts ahead, because the knots of one direction alone can take hundreds of megabytes.
static bool check_rebuild(const KwSpace *space, const KwStep *step, GError **error) {
    double points = kw_space_function_count(space);
    for (int d = 0; d < space->directions; d++)
        if (acts_on(step, d))
            points = points / space->knots[d]->count * ((double)step->spans + step->degree);
    return (kw_space_tmesh_basis(space) ? kw_tmesh_check_size : kw_space_check_size)(points, error);
}

static bool check_applies(const KwSpace *space, const KwStep *step, GError **error) {
    if (!kw_space_check_knots(space, error))
        return false;
    if (!kw_space_ubasis(space) && (step->on_patch || step->kind == KW_STEP_CAPS))
        return kw_fail(error, KW_ERROR_REFUSED,
                       "only an unstructured T-spline has patches and caps");
    if (step->uncut && !kw_space_ubasis(space))
        return kw_fail(error, KW_ERROR_REFUSED,
                       "this must be the first step on an object; accept the others before it");
    if (step->direction >= space->directions)
        return kw_fail(error, KW_ERROR_REFUSED, "a %s has no direction %s",
                       _(kw_directions_noun(space->directions)),
                       kw_direction_name(step->direction));
    if (space->directions != 2 && (step->local || step->kind == KW_STEP_TO_TSPLINE))
        return kw_fail(error, KW_ERROR_REFUSED, "only a surface can be a T-spline");
    return step->kind != KW_STEP_REBUILD || check_rebuild(space, step, error);
}

KwSpace *kw_step_apply(const KwStep *step, const KwSpace *space, GCancellable *cancellable,
                       GError **error) {
    g_return_val_if_fail(step->kind != KW_STEP_SIMPLIFY, NULL);
    if (!check_applies(space, step, error))
        return NULL;
    if (kw_space_ubasis(space) && step->kind == KW_STEP_TO_TENSOR)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "an unstructured T-spline becomes several faces, and so needs a model");
    if (kw_space_ubasis(space))
        return step->kind == KW_STEP_TO_TSPLINE
                   ? kw_space_ref(space)
                   : kw_step_apply_to_umesh(step, space, cancellable, error);
    if (step->kind == KW_STEP_TO_TENSOR)
        return kw_space_tmesh_basis(space) ? kw_space_to_tensor(space, error) : kw_space_ref(space);
    if (kw_space_tmesh_basis(space) || step->local || step->kind == KW_STEP_TO_TSPLINE) {
        g_autoptr(KwSpace) mesh = kw_space_to_tspline(space, NULL, error);
        return !mesh || step->kind == KW_STEP_TO_TSPLINE
                   ? g_steal_pointer(&mesh)
                   : kw_step_apply_to_mesh(step, mesh, cancellable, error);
    }

    g_autoptr(GPtrArray) edited = g_ptr_array_new_with_free_func((GDestroyNotify)kw_breaks_free);
    double points = 1;
    for (int d = 0; d < space->directions; d++) {
        KwBreaks *breaks = kw_breaks_of(space->knots[d]);
        g_ptr_array_add(edited, breaks);
        if (acts_on(step, d) && !kw_step_edit(step, d, breaks, error))
            return NULL;
        points *= (double)kw_breaks_function_count(breaks);
        if (!kw_space_check_size(points, error))
            return NULL;
    }

    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < space->directions; d++)
        knots[d] = kw_breaks_to_knots(g_ptr_array_index(edited, d));
    return kw_space_take(space->directions, knots);
}

// Looks through the subdivisions from `steps.at[*next]` on, so that a series that ends beyond the
// size limit is refused before it has filled the memory. Moves `next` past them.
static bool check_subdivisions(const KwSpace *space, KwSteps steps, int *next, GError **error) {
    const KwTMeshBasis *mesh = kw_space_tmesh_basis(space);
    int times[KW_MAX_DIRECTIONS] = {0};
    for (; *next < steps.count; ++*next) {
        const KwStep *step = &steps.at[*next];
        if (step->kind != KW_STEP_SUBDIVIDE || step->local || space->extracted)
            break;
        double points = mesh ? mesh->cells : 1;
        for (int d = 0; d < space->directions; d++) {
            times[d] += acts_on(step, d);
            points *= mesh ? exp2(times[d]) : kw_step_subdivided_count(space->knots[d], times[d]);
        }
        if (!(mesh ? kw_tmesh_check_size : kw_space_check_size)(points, error)) {
            kw_step_blame(step, error);
            return false;
        }
    }
    return true;
}

KwSpace *kw_steps_apply(KwSteps steps, const KwSpace *space, GCancellable *cancellable,
                        GError **error) {
    KwSpace *current = kw_space_ref(space);
    for (int i = 0, unchecked = 0; current && i < steps.count; i++) {
        g_autoptr(KwSpace) before = current;
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return NULL;
        if (i >= unchecked) {
            unchecked = i;
            if (!check_subdivisions(before, steps, &unchecked, error))
                return NULL;
        }
        current = kw_step_apply(&steps.at[i], before, cancellable, error);
        if (!current)
            kw_step_blame(&steps.at[i], error);
    }
    return current;
}

static const KwTextOrigin FOR_SPACE = {KW_TEXT_FOR_SPACE, NULL};

KwSpace *kw_space_apply_step(const KwSpace *space, const char *text, GError **error) {
    g_return_val_if_fail(space && text, NULL);
    KwStep step;
    return kw_step_parse(text, FOR_SPACE, &step, error) ? kw_step_apply(&step, space, NULL, error)
                                                        : NULL;
}

KwSpace *kw_space_apply_steps(const KwSpace *space, const char *const *steps, GError **error) {
    g_return_val_if_fail(space && steps, NULL);
    g_auto(KwSteps) list = {0};
    return kw_steps_parse(steps, FOR_SPACE, &list, error) ? kw_steps_apply(list, space, NULL, error)
                                                          : NULL;
}
