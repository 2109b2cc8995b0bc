#include "tests/support/reference.h"

#include "core/spline/spline-private.h"
#include "tests/support/property.h"
#include "tests/support/tspline.h"

#include <math.h>

static long double wrapped(const KwKnots *knots, long double t, double start, double end) {
    const long double period = (long double)kw_knots_end(knots) - kw_knots_start(knots);
    if (knots->periodic && (t < start || t > end))
        t -= floorl((t - start) / period) * period;
    return fminl(fmaxl(t, start), end);
}

int reference_basis(const KwKnots *knots, long double t, long double *values) {
    const int p = knots->degree;
    const double *u = knots->values;
    t = wrapped(knots, t, u[p], u[knots->count]);
    int first = 0;
    for (int i = p; i < knots->count; i++)
        if (u[i] <= t && u[i] < u[i + 1])
            first = i - p;

    u += first;
    long double n[KW_MAX_ORDER + 1] = {0};
    n[p] = 1;
    for (int k = 1; k <= p; k++) {
        for (int i = p - k; i <= p; i++) {
            const long double rise = (long double)u[i + k] - u[i];
            const long double fall = (long double)u[i + k + 1] - u[i + 1];
            n[i] = (rise > 0 ? (t - u[i]) / rise * n[i] : 0) +
                   (fall > 0 ? (u[i + k + 1] - t) / fall * n[i + 1] : 0);
        }
    }
    for (int i = 0; i <= p; i++)
        values[i] = n[i];
    return first;
}

static void add_point(const KwSpline *spline, int index, long double factor, long double sum[4]) {
    factor *= spline->weights ? spline->weights[index] : 1;
    for (int c = 0; c < spline->dimension; c++)
        sum[c] += factor * spline->points[index * spline->dimension + c];
    sum[3] += factor;
}

static void add_tensor_points(const KwSpline *spline, const long double *at, long double sum[4]) {
    const KwSpace *space = spline->space;
    long double basis[3][KW_MAX_ORDER] = {{1}, {1}, {1}};
    int first[3] = {0};
    int order[3] = {1, 1, 1};
    for (int d = 0; d < 3 && space->knots[d]; d++) {
        first[d] = reference_basis(space->knots[d], at[d], basis[d]);
        order[d] = space->knots[d]->degree + 1;
    }
    for (int n = 0; n < kw_grid_count(order); n++) {
        int i[3];
        kw_grid_place(order, n, i);
        const int index =
            kw_grid_index(space->size, (int[]){first[0] + i[0], first[1] + i[1], first[2] + i[2]});
        add_point(spline, index, basis[0][i[0]] * basis[1][i[1]] * basis[2][i[2]], sum);
    }
}

void reference_point(const KwSpline *spline, const long double *at, long double point[3]) {
    long double sum[4] = {0};
    if (!spline->space->tspline)
        add_tensor_points(spline, at, sum);
    for (int i = 0; spline->space->tspline && i < spline->space->tspline->count; i++) {
        const long double value = reference_function(spline->space, i, at);
        if (value != 0)
            add_point(spline, i, value, sum);
    }
    for (int c = 0; c < 3; c++)
        point[c] = sum[c] / sum[3];
}

double reference_distance_at(const KwSpline *a, const KwSpline *b, const long double *at) {
    long double x[3];
    long double y[3];
    reference_point(a, at, x);
    reference_point(b, at, y);
    return (double)hypotl(hypotl(x[0] - y[0], x[1] - y[1]), x[2] - y[2]);
}

static long double draw_parameter(GRand *rand, const KwKnots *knots) {
    const int span = knots->spans[g_rand_int_range(rand, 0, knots->elements)];
    const long double from = knots->values[span];
    return from + (knots->values[span + 1] - from) * g_rand_double_range(rand, 0.002, 0.998);
}

double reference_distance(const KwSpline *a, const KwSpline *b) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    double largest = 0;
    for (int i = 0; i < 300; i++) {
        long double at[3] = {0};
        for (int d = 0; d < a->space->directions; d++)
            at[d] = draw_parameter(rand, (i % 2 ? a : b)->space->knots[d]);
        const double distance = reference_distance_at(a, b, at);
        if (isnan(distance))
            return INFINITY;
        largest = fmax(largest, distance);
    }
    return largest;
}

void assert_same_shape(const KwSpline *before, const KwSpline *after) {
    // A shape that is all but a point still has the rounding of its coordinates.
    const double size = fmax(kw_spline_size(before), 1e-3 * kw_spline_magnitude(before));
    check_at_most("movement / size", reference_distance(before, after) / size, 1e-12);
}

// Root `index` of the Legendre polynomial, on [0, 1].
static Node gauss_node(int order, int index) {
    long double x = cosl(G_PI * (index + 0.75) / (order + 0.5));
    long double slope = 1;
    for (int step = 0; step < 8; step++) {
        long double value = x;
        long double before = 1;
        for (int k = 2; k <= order; k++) {
            const long double next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
            before = value;
            value = next;
        }
        slope = order * (before - x * value) / (1 - x * x);
        x -= value / slope;
    }
    return (Node){(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)};
}

// The first knot after `from`, at most `end`.
static long double next_knot(const KwKnots *knots, long double from, double start, double end) {
    long double next = end;
    for (int i = knots->degree; i < knots->count; i++) {
        const long double t = wrapped(knots, knots->values[i], start, end);
        next = t > from ? fminl(next, t) : next;
    }
    return next;
}

GArray *reference_quadrature(const KwKnots *a, const KwKnots *b, int order) {
    const double start = kw_knots_start(b);
    const double end = kw_knots_end(b);
    GArray *nodes = g_array_new(false, false, sizeof(Node));
    long double from = start;
    while (from < end) {
        const long double to =
            fminl(next_knot(a, from, start, end), next_knot(b, from, start, end));
        for (int i = 0; i < order; i++) {
            Node node = gauss_node(order, i);
            node = (Node){from + (to - from) * node.at, node.weight * (to - from) / (end - start)};
            g_array_append_val(nodes, node);
        }
        from = to;
    }
    return nodes;
}

double reference_rms(const KwSpline *a, const KwSpline *b, int order) {
    g_autoptr(GPtrArray) rules = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    int size[3] = {1, 1, 1};
    for (int d = 0; d < 3 && a->space->knots[d]; d++) {
        GArray *rule = reference_quadrature(a->space->knots[d], b->space->knots[d], order);
        g_ptr_array_add(rules, rule);
        size[d] = (int)rule->len;
    }
    long double sum = 0;
    for (int i = 0; i < kw_grid_count(size); i++) {
        int place[3];
        kw_grid_place(size, i, place);
        long double at[3] = {0};
        long double weight = 1;
        for (guint d = 0; d < 3 && d < rules->len; d++) {
            const Node node = g_array_index((GArray *)rules->pdata[d], Node, place[d]);
            at[d] = node.at;
            weight *= node.weight;
        }
        sum += weight * pow(reference_distance_at(a, b, at), 2);
    }
    return (double)sqrtl(sum);
}

void reference_solve(int n, long double *rows) {
    const int width = n + 1;
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int i = k; i < n; i++)
            best = fabsl(rows[i * width + k]) > fabsl(rows[best * width + k]) ? i : best;
        const long double pivot = rows[best * width + k];
        for (int j = 0; j < width; j++) {
            const long double value = rows[best * width + j];
            rows[best * width + j] = rows[k * width + j];
            rows[k * width + j] = value / pivot;
        }
        for (int i = 0; i < n; i++)
            for (int j = n; i != k && j >= k; j--)
                rows[i * width + j] -= rows[i * width + k] * rows[k * width + j];
    }
}
