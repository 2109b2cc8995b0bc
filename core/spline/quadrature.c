#include "core/spline/quadrature.h"

#include "core/basis/legendre.h"
#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

static void set_rule(KwQuadrature *quadrature, int d, KwQuadratureRule options, double *weights) {
    const int order = quadrature->local->order[d];
    double at[KW_MOST_NODES] = {0};
    int count = 1;
    weights[0] = 1;
    if (d < quadrature->local->space->directions) {
        const int points = order + CLAMP(options.extra_points, 0, KW_MOST_EXTRA_POINTS);
        count = points + 2 * options.borders;
        at[count - 1] = 1;
        weights[0] = weights[count - 1] = 0;
        kw_legendre_gauss(points, at + options.borders, weights + options.borders);
    }
    kw_nodes_set(&quadrature->nodes, d, order, at, count);
    quadrature->samples.lattice.at[d] = quadrature->at[d];
    quadrature->samples.lattice.count[d] = count;
    quadrature->fitters[d] = g_new(double, (size_t)order *count);
    for (int k = 0; k < order; k++)
        for (int g = 0; g < count; g++)
            quadrature->fitters[d][k * count + g] =
                weights[g] * quadrature->nodes.tables[d][0][g * order + k];
}

KwQuadrature *kw_quadrature_new(const KwFunction *function, const KwSpline *spline,
                                KwQuadratureRule options) {
    KwQuadrature *quadrature = g_new0(KwQuadrature, 1);
    quadrature->function = function;
    quadrature->local = kw_local_new(spline->space, false);
    quadrature->samples.probe = kw_probe_new(spline);
    double weights[KW_MAX_DIRECTIONS][KW_MOST_NODES];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        set_rule(quadrature, d, options, weights[d]);

    const size_t count = quadrature->samples.count = kw_grid_count(quadrature->nodes.count);
    quadrature->values = g_new0(double, count * function->width);
    quadrature->work = g_new0(double, 2 * count * function->width);
    quadrature->weights = g_new0(double, count);
    for (int i = 0; i < quadrature->samples.count; i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(quadrature->nodes.count, i, place);
        quadrature->weights[i] = weights[0][place[0]] * weights[1][place[1]] * weights[2][place[2]];
    }
    return quadrature;
}

void kw_quadrature_free(KwQuadrature *quadrature) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(quadrature->fitters[d]);
    kw_probe_free(quadrature->samples.probe);
    kw_local_free(quadrature->local);
    kw_nodes_clear(&quadrature->nodes);
    g_free(quadrature->values);
    g_free(quadrature->weights);
    g_free(quadrature->work);
    g_free(quadrature);
}

bool kw_quadrature_visit(KwQuadrature *quadrature, int element, GCancellable *cancellable,
                         GError **error) {
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    kw_local_load(quadrature->local, element);
    return kw_quadrature_visit_loaded(quadrature, quadrature->local, error);
}

bool kw_quadrature_visit_loaded(KwQuadrature *quadrature, const KwLocal *local, GError **error) {
    const KwSpace *space = local->space;
    kw_probe_load(quadrature->samples.probe, local, &quadrature->nodes);
    for (int d = 0; d < space->directions; d++) {
        const double from = local->element.from[d];
        const double to = local->element.to[d];
        // The end of an element belongs to the next.
        const double last = to < kw_knots_end(space->knots[d]) ? nextafter(to, from) : to;
        for (int g = 0; g < quadrature->nodes.count[d]; g++)
            quadrature->at[d][g] = MIN(from + (to - from) * quadrature->nodes.at[d][g], last);
    }
    return kw_function_evaluate(quadrature->function, &quadrature->samples, quadrature->values,
                                error);
}

double *kw_quadrature_fit(const KwQuadrature *quadrature, const double *values, int width) {
    const int *count = quadrature->nodes.count;
    const size_t half = (size_t)quadrature->samples.count * quadrature->function->width;
    KwNet net = {{count[0], count[1], count[2]}, width, false, true, (double *)values};
    for (int d = quadrature->local->space->directions - 1; d >= 0; d--)
        kw_net_multiply(&net, d, quadrature->fitters[d], quadrature->local->order[d],
                        quadrature->work + d % 2 * half);
    return net.values;
}

double *kw_quadrature_fit_relative(const KwQuadrature *quadrature, double *base) {
    const int width = quadrature->function->width;
    const double *weights = kw_probe_weights(quadrature->samples.probe);
    memcpy(base, quadrature->values, width * sizeof *base);
    for (int i = 0; i < quadrature->samples.count; i++)
        for (int c = 0; c < width; c++)
            quadrature->values[i * width + c] =
                (quadrature->values[i * width + c] - base[c]) * (weights ? weights[i] : 1);
    return kw_quadrature_fit(quadrature, quadrature->values, width);
}
