#include "core/spline/sample.h"

#include "core/basis/blossom.h"
#include "core/spline/boundary-row.h"
#include "core/spline/net.h"
#include "core/spline/operator.h"

double *kw_spline_sample(const KwSpline *spline, const KwLattice *lattice, int along) {
    g_auto(KwNet) net = spline->space->kind->sample(spline, lattice, along);
    g_auto(KwNet) base = {0};
    if (net.rational && along != KW_SAMPLE_POINTS)
        base = spline->space->kind->sample(spline, lattice, KW_SAMPLE_POINTS);

    const int weight = net.width - 1;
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
    g_return_val_if_fail(space->directions > 1 && space->kind == &KW_KIND_TENSOR, NULL);
    const KwKnots *across = space->knots[direction];
    const double at = kw_knots_confine(across, t);
    const int span = across->spans[kw_knots_find(across, at)];
    double weights[KW_MAX_ORDER];
    kw_knots_derivative(across, span, at, 0, weights);
    g_autoptr(KwOperator) op = kw_operator_new(NULL, KW_ROWS_POINTS);
    kw_operator_add_row(op, 0, across->degree + 1, weights);
    g_auto(KwNet) net =
        kw_net_of_layers(spline, direction, span - across->degree, across->degree + 1);
    kw_net_replace(&net, kw_operator_apply(op, &net, direction));

    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < space->directions - 1; d++)
        knots[d] = kw_knots_ref(space->knots[d < direction ? d : d + 1]);
    g_autoptr(KwSpace) rest = kw_space_take(space->directions - 1, knots);
    return kw_net_to_spline(&net, rest);
}

KwSpline *kw_spline_face(const KwSpline *spline, int direction, int side) {
    if (spline->space->tspline) {
        g_auto(KwBoundaryRow) boundary = kw_boundary_row_of(spline->space, direction, side);
        return kw_boundary_row_curve(spline, &boundary);
    }
    const KwKnots *knots = spline->space->knots[direction];
    return kw_spline_slice(spline, direction, side ? kw_knots_end(knots) : kw_knots_start(knots));
}
