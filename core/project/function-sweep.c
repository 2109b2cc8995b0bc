#include "core/project/function-sweep.h"

#include "core/basis/legendre.h"
#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

static void set_rule(KwSweep *sweep, int d, KwSweepOptions options, double *weights) {
    const int order = sweep->local->order[d];
    double at[KW_MOST_NODES] = {0};
    int count = 1;
    weights[0] = 1;
    if (d < sweep->local->space->directions) {
        const int points = order + CLAMP(options.extra_points, 0, KW_MOST_EXTRA_POINTS);
        count = points + 2 * options.borders;
        at[count - 1] = 1;
        weights[0] = weights[count - 1] = 0;
        kw_legendre_gauss(points, at + options.borders, weights + options.borders);
    }
    kw_nodes_set(&sweep->nodes, d, order, at, count);
    sweep->samples.lattice.at[d] = sweep->at[d];
    sweep->samples.lattice.count[d] = count;
    sweep->fitters[d] = g_new(double, (size_t)order *count);
    for (int k = 0; k < order; k++)
        for (int g = 0; g < count; g++)
            sweep->fitters[d][k * count + g] =
                weights[g] * sweep->nodes.tables[d][0][g * order + k];
}

KwSweep *kw_sweep_new(const KwFunction *function, const KwSpline *spline, KwSweepOptions options) {
    KwSweep *sweep = g_new0(KwSweep, 1);
    sweep->function = function;
    sweep->local = kw_local_new(spline->space, options.reconstructs);
    sweep->samples.probe = kw_probe_new(spline);
    double weights[KW_MAX_DIRECTIONS][KW_MOST_NODES];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        set_rule(sweep, d, options, weights[d]);

    const size_t count = sweep->samples.count = kw_grid_count(sweep->nodes.count);
    sweep->values = g_new0(double, count * function->width);
    sweep->work = g_new0(double, 2 * count * function->width);
    sweep->weights = g_new0(double, count);
    for (int i = 0; i < sweep->samples.count; i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(sweep->nodes.count, i, place);
        sweep->weights[i] = weights[0][place[0]] * weights[1][place[1]] * weights[2][place[2]];
    }
    return sweep;
}

void kw_sweep_free(KwSweep *sweep) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(sweep->fitters[d]);
    kw_probe_free(sweep->samples.probe);
    kw_local_free(sweep->local);
    kw_nodes_clear(&sweep->nodes);
    g_free(sweep->values);
    g_free(sweep->weights);
    g_free(sweep->work);
    g_free(sweep);
}

bool kw_sweep_visit(KwSweep *sweep, int element, GCancellable *cancellable, GError **error) {
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    const KwSpace *space = sweep->local->space;
    kw_local_load(sweep->local, element);
    kw_probe_load(sweep->samples.probe, sweep->local, &sweep->nodes);
    sweep->samples.element = element;
    for (int d = 0; d < space->directions; d++) {
        const double from = sweep->local->element.from[d];
        const double to = sweep->local->element.to[d];
        // The end of an element belongs to the next.
        const double last = to < kw_knots_end(space->knots[d]) ? nextafter(to, from) : to;
        for (int g = 0; g < sweep->nodes.count[d]; g++)
            sweep->at[d][g] = MIN(from + (to - from) * sweep->nodes.at[d][g], last);
    }
    return kw_function_evaluate(sweep->function, &sweep->samples, sweep->values, error);
}

double *kw_sweep_fit(const KwSweep *sweep, const double *values, int width) {
    const int *count = sweep->nodes.count;
    const size_t half = (size_t)sweep->samples.count * sweep->function->width;
    KwNet net = {{count[0], count[1], count[2]}, width, false, true, (double *)values};
    for (int d = sweep->local->space->directions - 1; d >= 0; d--)
        net = kw_net_multiply(&net, d, sweep->fitters[d], sweep->local->order[d],
                              sweep->work + d % 2 * half);
    return net.values;
}

double *kw_sweep_fit_relative(const KwSweep *sweep, double *base) {
    const int width = sweep->function->width;
    const double *weights = kw_probe_weights(sweep->samples.probe);
    memcpy(base, sweep->values, width * sizeof *base);
    for (int i = 0; i < sweep->samples.count; i++)
        for (int c = 0; c < width; c++)
            sweep->values[i * width + c] =
                (sweep->values[i * width + c] - base[c]) * (weights ? weights[i] : 1);
    return kw_sweep_fit(sweep, sweep->values, width);
}
