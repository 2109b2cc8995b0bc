#include "core/project/plan.h"

#include "core/base/fail.h"
#include "core/project/average.h"
#include "core/project/least-squares.h"

#include <string.h>

static int held_points(KwBoundary boundary) {
    return boundary == KW_BOUNDARY_TANGENTS ? 2 : boundary == KW_BOUNDARY_KEEP;
}

static bool reaches_end(const KwTransfer *transfer, int side) {
    const KwKnots *target = transfer->target;
    for (int i = 0; i <= target->degree; i++)
        if (transfer->reached[side ? target->count - 1 - i : i])
            return true;
    return false;
}

// A boundary is held through its own control points, so an end that may move is clamped.
static bool must_clamp(const KwPlan *plan, KwMethod method, int direction, int side) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        if (kw_plan_is_lossy(plan, d) &&
            (d != direction || method == KW_METHOD_L2 || reaches_end(plan->transfers[d], side)))
            return true;
    return false;
}

KwPlan *kw_plan_new_onto(const KwSpace *source, const KwSpace *target, KwBoundary boundary) {
    KwPlan *plan = g_new0(KwPlan, 1);
    plan->space = kw_space_ref(target);
    plan->boundary = boundary;
    for (int d = 0; d < target->directions; d++) {
        if (!kw_knots_equal(source->knots[d], target->knots[d]))
            plan->transfers[d] =
                kw_transfer_new(source->knots[d], target->knots[d], held_points(boundary));
        plan->lossy |= kw_plan_is_lossy(plan, d);
    }
    return plan;
}

KwPlan *kw_plan_new(const KwSpace *source, const KwSpace *target, const KwProjectOptions *options) {
    g_autoptr(KwPlan) plan = kw_plan_new_onto(source, target, options->boundary);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < target->directions; d++) {
        const KwKnots *given = target->knots[d];
        knots[d] = kw_plan_layers(plan, d) == 0
                       ? kw_knots_ref(given)
                       : kw_knots_clamp(given, must_clamp(plan, options->method, d, 0),
                                        must_clamp(plan, options->method, d, 1));
    }
    g_autoptr(KwSpace) clamped = kw_space_take(target->directions, knots);
    return kw_space_equal(clamped, target) ? g_steal_pointer(&plan)
                                           : kw_plan_new_onto(source, clamped, options->boundary);
}

void kw_plan_free(KwPlan *plan) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_clear_pointer(&plan->transfers[d], kw_transfer_free);
    kw_space_unref(plan->space);
    g_free(plan);
}

bool kw_plan_check(const KwPlan *plan, GError **error) {
    for (int d = 0; d < plan->space->directions; d++)
        if (kw_plan_is_lossy(plan, d) && plan->space->size[d] < 2 * kw_plan_layers(plan, d))
            return kw_fail(error, KW_ERROR_REFUSED,
                           "keeping both end tangents takes 4 control points in %s, and only %d "
                           "would be left",
                           kw_direction_name(d), plan->space->size[d]);
    return true;
}

bool kw_plan_is_lossy(const KwPlan *plan, int direction) {
    return plan->transfers[direction] && plan->transfers[direction]->lossy;
}

int kw_plan_layers(const KwPlan *plan, int direction) {
    const KwKnots *knots = plan->space->knots[direction];
    return !knots || knots->periodic ? 0 : held_points(plan->boundary);
}

bool kw_plan_is_open(const KwPlan *plan, int index) {
    int place[KW_MAX_DIRECTIONS];
    kw_grid_place(plan->space->size, index, place);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        if (plan->transfers[d] && kw_transfer_is_open(plan->transfers[d], place[d]))
            return true;
    return false;
}

// Projects `net` along one direction. `copied` receives, for each new row, the old one that it
// copies or -1.
static void run_direction(const KwTransfer *transfer, KwFit fit, int direction, KwNet *net,
                          int *copied) {
    const bool solve = transfer->lossy && fit != KW_FIT_AVERAGE;
    g_autoptr(KwOperator) op = transfer->lossy && !solve
                                   ? kw_average_operator(transfer)
                                   : kw_transfer_operator(transfer, NULL, NULL);
    KwNet result = kw_operator_apply(op, net, direction);
    if (solve)
        kw_least_squares_improve(transfer, fit == KW_FIT_GLOBAL_L2, net, &result, direction);
    kw_net_replace(net, result);

    for (int i = 0; i < transfer->target->count; i++) {
        const bool moved = solve && fit == KW_FIT_GLOBAL_L2 ? !kw_transfer_is_held(transfer, i)
                                                            : kw_transfer_is_open(transfer, i);
        copied[i] = moved ? -1 : kw_operator_copied(op, i);
    }
}

static double *point_at(const KwSpline *spline, const int *place) {
    return spline->points + (size_t)kw_grid_index(spline->space->size, place) * spline->dimension;
}

// Multiplying by a weight and dividing again can change the last bit of a copied point.
static void restore_copies(const KwSpline *source, int *const *copied, KwSpline *result) {
    const int count = kw_spline_point_count(result);
    for (int i = 0; i < count; i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(result->space->size, i, place);
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            place[d] = copied[d] ? copied[d][place[d]] : place[d];
        if (place[0] >= 0 && place[1] >= 0 && place[2] >= 0)
            memcpy(result->points + (size_t)i * result->dimension, point_at(source, place),
                   result->dimension * sizeof(double));
    }
}

KwSpline *kw_plan_run(const KwPlan *plan, const KwSpline *source, KwFit fit) {
    KwNet net = kw_net_of(source);
    int *copied[KW_MAX_DIRECTIONS] = {NULL};
    // Directions that shrink the net go first, so that it is never larger than at either end.
    for (int growing = 0; growing < 2; growing++) {
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            if (plan->transfers[d] && (plan->space->size[d] > source->space->size[d]) == growing) {
                copied[d] = g_new(int, plan->space->size[d]);
                run_direction(plan->transfers[d], fit, d, &net, copied[d]);
            }
        }
    }

    KwSpline *result = kw_net_to_spline(&net, plan->space);
    if (result->weights)
        restore_copies(source, copied, result);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(copied[d]);
    return result;
}
