#include "core/spline/sample.h"

#include "core/basis/blossom.h"
#include "core/spline/operator.h"

static KwNet sample_along(const KwNet *net, const KwKnots *knots, int direction, const double *at,
                          int count, bool derivative) {
    g_autoptr(KwOperator) op = kw_operator_new(knots, derivative);
    for (int i = 0; i < count; i++) {
        const double t = kw_knots_confine(knots, at[i]);
        const int span = knots->spans[kw_knots_find(knots, t)];
        double weights[KW_MAX_ORDER];
        kw_knots_derivative(knots, span, t, derivative ? 1 : 0, weights);
        kw_operator_add_row(op, span - knots->degree, knots->degree + 1, weights);
    }
    return kw_operator_apply(op, net, direction);
}

static KwNet sample_net(const KwSpline *spline, const KwLattice *lattice, int along) {
    KwNet net = kw_net_of(spline);
    // Directions that shrink the net go first, so that it is never larger than at either end.
    for (int growing = 0; growing < 2; growing++)
        for (int d = 0; d < spline->space->directions; d++)
            if ((lattice->count[d] > spline->space->size[d]) == growing)
                kw_net_replace(&net, sample_along(&net, spline->space->knots[d], d, lattice->at[d],
                                                  lattice->count[d], d == along));
    return net;
}

double *kw_spline_sample(const KwSpline *spline, const KwLattice *lattice, int along) {
    g_auto(KwNet) net = sample_net(spline, lattice, along);
    g_auto(KwNet) base = {0};
    if (net.rational && along != KW_SAMPLE_POINTS)
        base = sample_net(spline, lattice, KW_SAMPLE_POINTS);

    const int weight = spline->dimension;
    const size_t count = kw_grid_count(net.size);
    double *samples = g_new0(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        const double *entry = net.values + i * net.width;
        for (int c = 0; c < spline->dimension; c++) {
            double value = entry[c];
            if (base.values) {
                const double *point = base.values + i * net.width;
                value = (value - entry[weight] * point[c] / point[weight]) / point[weight];
            } else if (net.rational) {
                value /= entry[weight];
            }
            samples[3 * i + c] = value;
        }
    }
    return samples;
}

KwSpline *kw_spline_slice(const KwSpline *spline, int direction, double t) {
    const KwSpace *space = spline->space;
    g_return_val_if_fail(space->directions > 1, NULL);
    g_auto(KwNet) net = kw_net_of(spline);
    kw_net_replace(&net, sample_along(&net, space->knots[direction], direction, &t, 1, false));

    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < space->directions - 1; d++)
        knots[d] = kw_knots_ref(space->knots[d < direction ? d : d + 1]);
    g_autoptr(KwSpace) rest = kw_space_take(space->directions - 1, knots);
    return kw_net_to_spline(&net, rest);
}

KwSpline *kw_spline_face(const KwSpline *spline, int direction, int side) {
    const KwKnots *knots = spline->space->knots[direction];
    return kw_spline_slice(spline, direction, side ? kw_knots_end(knots) : kw_knots_start(knots));
}
