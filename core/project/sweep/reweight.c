#include "core/project/sweep/reweight.h"

#include "core/spline/sample.h"

#include <math.h>

// The new weight function times the source is no spline. It is replaced by the spline whose
// coefficients are the products of theirs, on a mesh with each cell cut into so many pieces, and
// each direction into at least so many. The error of that falls with the square of the pieces.
enum {
    PIECES_PER_CELL = 2,
    PIECES_PER_DIRECTION = 48
};

double *kw_reweight_choose(const KwPlan *plan, const KwSpline *source, const KwSpline *projected) {
    const KwSpace *space = plan->space;
    g_autoptr(GPtrArray) places = g_ptr_array_new_with_free_func(g_free);
    KwLattice lattice = {0};
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        double *at = g_new(double, knots->count);
        for (int i = 0; i < knots->count; i++)
            at[i] = kw_knots_greville(knots, kw_knots_wrap(knots, i));
        g_ptr_array_add(places, at);
        lattice.at[d] = at;
        lattice.count[d] = knots->count;
    }
    g_autoptr(KwSpline) function = kw_spline_weight_function(source->space, source->weights);
    g_autofree double *samples = kw_spline_sample(function, &lattice, KW_SAMPLE_POINTS);

    const int count = kw_space_function_count(space);
    double *weights = g_new(double, count);
    for (int i = 0; i < count; i++) {
        const double usual = samples[(size_t)3 * i];
        weights[i] = projected->weights[i];
        if (kw_plan_is_open(plan, i) || !(weights[i] > 0))
            weights[i] = fmin(fmax(weights[i], usual / KW_WEIGHT_RANGE), usual * KW_WEIGHT_RANGE);
    }
    return weights;
}

// Knots that hold both ends of the transfer, cut finer.
static KwKnots *fine_knots(const KwTransfer *transfer) {
    const int cells = (int)transfer->cells->len;
    return kw_knots_common(transfer->source, transfer->target,
                           MAX(PIECES_PER_CELL, (PIECES_PER_DIRECTION + cells - 1) / cells));
}

static KwSpline *run(const KwSpline *source, const KwSpace *target, const KwBoundary *boundaries,
                     KwFit fit) {
    g_autoptr(KwPlan) plan = kw_plan_new_onto(source->space, target, boundaries, NULL);
    return kw_plan_run(plan, source, fit);
}

// The source times the new weight function, as a polynomial spline.
static KwSpline *weighted_source(const KwPlan *plan, const KwSpline *source,
                                 const double *weights) {
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < plan->space->directions; d++)
        knots[d] = kw_plan_is_lossy(plan, d) ? fine_knots(plan->transfers[d])
                                             : kw_knots_ref(plan->space->knots[d]);
    g_autoptr(KwSpace) fine = kw_space_take(plan->space->directions, knots);

    g_autoptr(KwSpline) coarse = kw_spline_weight_function(plan->space, weights);
    g_autoptr(KwSpline) function = run(coarse, fine, NULL, KW_FIT_AVERAGE);
    KwSpline *product = run(source, fine, NULL, KW_FIT_AVERAGE);
    g_clear_pointer(&product->weights, g_free);
    const size_t length = (size_t)kw_space_function_count(fine) * product->dimension;
    for (size_t i = 0; i < length; i++)
        product->points[i] *= function->points[i / product->dimension];
    return product;
}

KwSpline *kw_reweight_project(const KwPlan *plan, const KwSpline *source, const KwSpline *projected,
                              const double *weights, KwFit fit) {
    g_autoptr(KwSpline) product = weighted_source(plan, source, weights);
    KwSpline *result = run(product, plan->space, plan->boundaries, fit);

    const int count = kw_space_function_count(plan->space);
    const int dimension = source->dimension;
    for (int i = 0; i < count; i++) {
        const bool fitted = kw_plan_is_open(plan, i) || weights[i] != projected->weights[i];
        for (size_t k = (size_t)i * dimension; k < (size_t)(i + 1) * dimension; k++)
            result->points[k] = fitted ? result->points[k] / weights[i] : projected->points[k];
    }
    result->weights = g_memdup2(weights, count * sizeof *weights);
    return result;
}
