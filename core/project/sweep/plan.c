#include "core/project/sweep/plan.h"

#include "core/base/fail.h"
#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/project/sweep/qr.h"

#include <math.h>

// The outermost function of an unclamped end may hardly show on the domain. Below this height a fit
// no longer determines its control point.
static const double FAINT = 1e-3;

// The weight beside a held end, relative to that of the end, where the source's slope gives none.
static const double SPARE_WEIGHT = 0.25;

// A coordinate is far from the origin beyond this many times the size of the spline.
static const double FAR = 8;

// The fewest rows in a part of an operator.
enum {
    PART_ROWS = 1000
};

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

static bool is_faint(const KwKnots *knots, int side) {
    double values[KW_MAX_ORDER];
    kw_knots_derivative(knots, knots->spans[side ? knots->elements - 1 : 0],
                        side ? kw_knots_end(knots) : kw_knots_start(knots), 0, values);
    return values[side ? knots->degree : 0] < FAINT;
}

// An end that may move is clamped if it is held, which takes control points of its own, or faint.
static bool must_clamp(const KwPlan *plan, KwMethod method, int direction, int side) {
    if (plan->boundaries[direction] == KW_BOUNDARY_FREE &&
        !is_faint(plan->space->knots[direction], side))
        return false;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        if (kw_plan_is_lossy(plan, d) &&
            (d != direction || method == KW_METHOD_L2 || reaches_end(plan->transfers[d], side)))
            return true;
    return false;
}

KwPlan *kw_plan_new_onto(const KwSpace *source, const KwSpace *target, const KwBoundary *boundaries,
                         GCancellable *cancellable) {
    KwPlan *plan = g_new0(KwPlan, 1);
    plan->space = kw_space_ref(target);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        plan->boundaries[d] = boundaries ? boundaries[d] : KW_BOUNDARY_FREE;
    for (int d = 0; d < target->directions; d++) {
        if (!kw_knots_equal(source->knots[d], target->knots[d]))
            plan->transfers[d] = kw_transfer_new(source->knots[d], target->knots[d],
                                                 held_points(plan->boundaries[d]), cancellable);
        plan->lossy |= kw_plan_is_lossy(plan, d);
    }
    return plan;
}

KwPlan *kw_plan_new(const KwSpace *source, const KwSpace *target, const KwProjectRules *rules,
                    GCancellable *cancellable) {
    g_autoptr(KwPlan) plan = kw_plan_new_onto(source, target, rules->boundaries, cancellable);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < target->directions; d++) {
        const KwKnots *given = target->knots[d];
        knots[d] = given->periodic ? kw_knots_ref(given)
                                   : kw_knots_clamp(given, must_clamp(plan, rules->method, d, 0),
                                                    must_clamp(plan, rules->method, d, 1));
    }
    g_autoptr(KwSpace) clamped = kw_space_take(target->directions, knots);
    return kw_space_equal(clamped, target)
               ? g_steal_pointer(&plan)
               : kw_plan_new_onto(source, clamped, rules->boundaries, cancellable);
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
    return !knots || knots->periodic ? 0 : held_points(plan->boundaries[direction]);
}

bool kw_plan_is_open(const KwPlan *plan, int index) {
    int place[KW_MAX_DIRECTIONS];
    kw_grid_place(plan->space->size, index, place);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        if (plan->transfers[d] && kw_transfer_is_open(plan->transfers[d], place[d]))
            return true;
    return false;
}

// Holding the slope of the weight function can make the second weight negative. Adding a multiple
// of the homogeneous end point to the second one cures that, and leaves the tangent as it is.
static void raise_tangent_weights(KwNet *net, int direction, int end, int second) {
    const size_t lanes = kw_net_lanes(net, direction);
    const int weight = net->width - 1;
    for (size_t block = 0; block < kw_net_blocks(net, direction); block++) {
        for (size_t lane = 0; lane < lanes; lane += net->width) {
            double *line = net->values + block * net->size[direction] * lanes + lane;
            const double *outer = line + end * lanes;
            double *inner = line + second * lanes;
            const double ratio = inner[weight] / outer[weight];
            for (int c = 0; outer[weight] > 0 && ratio <= KW_LEAST_WEIGHT && c <= weight; c++)
                inner[c] += (SPARE_WEIGHT - ratio) * outer[c];
        }
    }
}

typedef struct {
    const KwTransfer *transfer;
    bool averaged;
    int direction;
    const KwNet *net;
    KwNet result;
    int *copied;
} Sweep;

// The operator of a curve is larger than the curve, so it is made and used in parts.
static void sweep_rows(KwShare share, gpointer data) {
    const Sweep *sweep = data;
    const int from = (int)share.from;
    const int to = (int)share.to;
    g_autoptr(KwOperator) op = kw_transfer_rows(sweep->transfer, from, to, sweep->averaged);
    kw_operator_apply_into(op, sweep->net, sweep->direction, &sweep->result, from);
    for (int i = from; i < to; i++)
        sweep->copied[i] = kw_operator_copied(op, i - from);
}

// Projects `net` along one direction. `copied` receives, for each new row, the old one that it
// copies or -1.
static void run_direction(const KwTransfer *transfer, KwFit fit, int direction, KwNet *net,
                          int *copied) {
    const int count = transfer->target->count;
    const bool solve = transfer->lossy && fit != KW_FIT_AVERAGE;
    Sweep sweep = {
        transfer, transfer->lossy && !solve, direction, net, kw_net_resized(net, direction, count),
        copied};
    kw_parallel_for(count, KW_PIECE_WORK / PART_ROWS, sweep_rows, &sweep);
    for (int side = 0; side < 2 && net->rational; side++) {
        const int end = side ? count - 1 : 0;
        const int second = side ? end - 1 : 1;
        if (transfer->held[side] == 2 && transfer->reached[second] && copied[second] < 0)
            raise_tangent_weights(&sweep.result, direction, end, second);
    }
    if (solve)
        kw_qr_improve(transfer, fit == KW_FIT_GLOBAL_L2, net, &sweep.result, direction);
    kw_net_replace(net, sweep.result);

    for (int i = 0; i < count; i++)
        if (solve && fit == KW_FIT_GLOBAL_L2 ? !kw_transfer_is_held(transfer, i)
                                             : kw_transfer_is_open(transfer, i))
            copied[i] = -1;
}

static int copied_from(int *const *copied, int direction, int index) {
    return copied[direction] ? copied[direction][index] : index;
}

// Multiplying by a weight and dividing again can change the last bit of a copied point.
static void restore_copies(const KwSpline *source, int *const *copied, KwSpline *result) {
    const int *size = result->space->size;
    const size_t width = result->dimension;
    for (int row = 0; row < size[1] * size[2]; row++) {
        const int place[] = {0, copied_from(copied, 1, row % size[1]),
                             copied_from(copied, 2, row / size[1])};
        if (place[1] < 0 || place[2] < 0)
            continue;
        const double *from = source->points + kw_grid_index(source->space->size, place) * width;
        double *to = result->points + row * width * size[0];
        for (int i = 0; i < size[0]; i++)
            for (size_t c = 0; copied_from(copied, 0, i) >= 0 && c < width; c++)
                to[i * width + c] = from[copied_from(copied, 0, i) * width + c];
    }
}

// Nothing is fitted, so all directions can go at once.
static void refine(const KwPlan *plan, KwNet *net, int *const *copied) {
    KwOperator *ops[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        ops[d] = plan->transfers[d]
                     ? kw_transfer_rows(plan->transfers[d], 0, plan->space->size[d], false)
                     : NULL;
        for (int i = 0; copied[d] && i < plan->space->size[d]; i++)
            copied[d][i] = kw_operator_copied(ops[d], i);
    }

    kw_net_replace(net, kw_operators_apply((const KwOperator *const *)ops, net));
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_clear_pointer(&ops[d], kw_operator_free);
}

static KwSpline *run_directions(const KwPlan *plan, const KwSpline *source, KwFit fit) {
    KwNet net = kw_net_of(source);
    int *copied[KW_MAX_DIRECTIONS] = {NULL};
    int changing = 0;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        copied[d] = plan->transfers[d] ? g_new0(int, plan->space->size[d]) : NULL;
        changing += plan->transfers[d] != NULL;
    }
    const bool at_once = !plan->lossy && changing > 1;
    if (at_once)
        refine(plan, &net, copied);
    // Directions that shrink the net go first, so that it is never larger than at either end.
    for (int growing = 0; !at_once && growing < 2; growing++)
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            if (plan->transfers[d] && (plan->space->size[d] > source->space->size[d]) == growing)
                run_direction(plan->transfers[d], fit, d, &net, copied[d]);

    KwSpline *result = kw_net_to_spline(&net, plan->space);
    if (result->weights)
        restore_copies(source, copied, result);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(copied[d]);
    return result;
}

// A nearby origin for the coordinates that are far from 0. Subtracting it is exact.
static bool find_origin(const KwSpline *spline, double origin[3]) {
    double high[3];
    kw_spline_bounds(spline, origin, high);
    const double size = kw_distance(origin, high);
    for (int c = 0; c < 3; c++)
        origin[c] = fabs(origin[c]) > FAR * size ? origin[c] : 0;
    return origin[0] != 0 || origin[1] != 0 || origin[2] != 0;
}

static void translate(KwSpline *spline, const double offset[3], double sign) {
    const size_t count = kw_spline_point_count(spline);
    for (int c = 0; c < spline->dimension; c++)
        for (size_t i = 0; offset[c] != 0 && i < count; i++)
            spline->points[i * spline->dimension + c] += sign * offset[c];
}

// Operators act on differences, so a polynomial spline keeps its digits wherever it lies. Weighted
// coordinates differ by as much as they are large, unless the spline is moved to the origin first.
KwSpline *kw_plan_run(const KwPlan *plan, const KwSpline *source, KwFit fit) {
    double origin[3];
    if (!source->weights || source->dimension > 3 || !find_origin(source, origin))
        return run_directions(plan, source, fit);

    g_autoptr(KwSpline) near = kw_spline_gather(source, source->space, NULL);
    translate(near, origin, -1);
    KwSpline *result = run_directions(plan, near, fit);
    translate(result, origin, 1);
    return result;
}
