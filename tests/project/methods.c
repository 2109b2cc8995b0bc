// Each method against its definition, computed another way.
#include "core/spline/primitives.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"

#include <math.h>

static const Features MILD = WITH_UNCLAMPED | WITH_PERIODIC | WITH_REPEATS | WITH_GAPS;

// Adds a node to the normal equations for the x of `source`. Function a at the node is unknown
// `unknowns[a]` of n.
static void add_node(const KwSpline *source, Node node, const long double *basis,
                     const int *unknowns, int order, int n, long double *rows) {
    long double point[3];
    reference_point(source, &node.at, point);
    for (int a = 0; a < order; a++) {
        for (int b = 0; b < order; b++)
            rows[unknowns[a] * (n + 1) + unknowns[b]] += node.weight * basis[a] * basis[b];
        rows[unknowns[a] * (n + 1) + n] += node.weight * basis[a] * point[0];
    }
}

// The paper's operator: the best fit on each element, averaged by the integrals of the functions.
static double *averaged_fits(const KwSpline *source, const KwKnots *knots) {
    const int order = knots->degree + 1;
    g_autoptr(GArray) nodes = reference_quadrature(source->space->knots[0], knots, 10);
    double *points = g_new0(double, knots->count);
    g_autofree double *totals = g_new0(double, knots->count);
    for (int element = 0; element < knots->elements; element++) {
        long double rows[8 * 9] = {0};
        long double masses[8] = {0};
        const int first = kw_knots_element(knots, element, NULL);
        for (guint i = 0; i < nodes->len; i++) {
            const Node node = g_array_index(nodes, Node, i);
            long double basis[KW_MAX_ORDER];
            if (reference_basis(knots, node.at, basis) != first)
                continue;
            add_node(source, node, basis, (int[]){0, 1, 2, 3, 4, 5, 6, 7}, order, order, rows);
            for (int a = 0; a < order; a++)
                masses[a] += node.weight * basis[a];
        }
        reference_solve(order, rows);
        for (int a = 0; a < order; a++) {
            points[kw_knots_wrap(knots, first + a)] +=
                (double)(masses[a] * rows[a * (order + 1) + order]);
            totals[kw_knots_wrap(knots, first + a)] += (double)masses[a];
        }
    }
    for (int i = 0; i < kw_knots_distinct(knots); i++)
        points[i] /= totals[i];
    return points;
}

// With `held`, the end points are those of the source.
static double *dense_fit(const KwSpline *source, const KwKnots *knots, bool held) {
    const int n = kw_knots_distinct(knots);
    g_autoptr(GArray) nodes = reference_quadrature(source->space->knots[0], knots, 12);
    g_autofree long double *rows = g_new0(long double, (size_t)n *(n + 1));
    for (guint i = 0; i < nodes->len; i++) {
        const Node node = g_array_index(nodes, Node, i);
        long double basis[KW_MAX_ORDER];
        int unknowns[KW_MAX_ORDER] = {0};
        const int first = reference_basis(knots, node.at, basis);
        for (int a = 0; a <= knots->degree; a++)
            unknowns[a] = kw_knots_wrap(knots, first + a);
        add_node(source, node, basis, unknowns, knots->degree + 1, n, rows);
    }
    for (int side = 0; held && side < 2; side++) {
        const int end = side * (n - 1);
        for (int j = 0; j < n; j++)
            rows[end * (n + 1) + j] = j == end;
        long double point[3];
        reference_point(source, (long double[3]){side}, point);
        rows[end * (n + 1) + n] = point[0];
    }
    reference_solve(n, rows);
    double *points = g_new0(double, knots->count);
    for (int i = 0; i < n; i++)
        points[i] = (double)rows[i * (n + 1) + n];
    return points;
}

static void check_points(const KwSpline *result, const double *expected) {
    for (size_t i = 0; i < (size_t)kw_knots_distinct(result->space->knots[0]); i++)
        check_at_most("difference",
                      fabs(result->points[3 * i] - expected[i]) / (1 + fabs(expected[i])), 1e-9);
}

// Spans of like length, on which the definitions can be computed as they stand.
static KwSpace *mild_target(GRand *rand, const KwSpline *source, int degree) {
    const KwKnots *knots = source->space->knots[0];
    g_autofree char *rebuild = g_strdup_printf(
        "rebuild u %d %d", g_rand_int_range(rand, 1, degree + 1), g_rand_int_range(rand, 1, 9));
    const char *steps[] = {rebuild, "merge u", "smooth u all",
                           knots->degree > 1 ? "reduce u" : rebuild,
                           knots->periodic && knots->elements > 1 ? "remove u 0" : rebuild};
    const char *step = steps[g_rand_int_range(rand, 0, G_N_ELEMENTS(steps))];
    note(" '%s'", step);
    return try_steps(source->space, step, NULL);
}

static void bezier_by_quadrature(GRand *rand) {
    g_autoptr(KwSpline) source = random_spline(rand, 1, 3, MILD);
    g_autoptr(KwSpace) space = mild_target(rand, source, 3);
    g_autoptr(KwSpline) result = project(source, space, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    g_autofree double *expected = averaged_fits(source, result->space->knots[0]);
    check_points(result, expected);
}

static void l2_by_dense_fit(GRand *rand) {
    g_autoptr(KwSpline) source = random_spline(rand, 1, 5, MILD);
    g_autoptr(KwSpace) space = mild_target(rand, source, 7);
    const bool held = g_rand_boolean(rand) && kw_knots_is_clamped(space->knots[0], 0) &&
                      kw_knots_is_clamped(space->knots[0], 1);
    g_autoptr(KwSpline) result =
        project(source, space, KW_METHOD_L2, held ? KW_BOUNDARY_KEEP : KW_BOUNDARY_FREE);
    g_autofree double *expected = dense_fit(source, result->space->knots[0], held);
    check_points(result, expected);
}

// vector = matrix × vector, or its transpose × vector, for a matrix of rows × columns.
static void multiply(const double *matrix, int rows, int columns, bool transposed, double *vector) {
    double product[8] = {0};
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++)
            product[transposed ? j : i] += matrix[i * columns + j] * vector[transposed ? i : j];
    for (int i = 0; i < 8; i++)
        vector[i] = product[i];
}

// Rᵀ Dᵀ Σ φ G⁻¹ Aᵀ G Cᵀ P, and the weighted average.
static void bezier_by_operators(GRand *rand) {
    const int p = g_rand_int_range(rand, 2, 6);
    const int q = p - g_rand_int_range(rand, 0, 2);
    g_autoptr(KwSpace) fine = kw_space_take(1, (KwKnots *[]){kw_knots_uniform(p, 8)});
    g_autoptr(KwSpace) coarse = kw_space_take(1, (KwKnots *[]){kw_knots_uniform(q, 4)});
    g_autoptr(KwSpline) source = random_points(rand, fine, 0);
    double expected[16] = {0};
    for (int element = 0; element < 8; element++) {
        double matrix[64];
        double x[8] = {0};
        for (size_t a = 0; a <= (size_t)p; a++)
            x[a] = source->points[3 * (element + a)];
        kw_space_extraction(fine, element, matrix);
        multiply(matrix, p + 1, p + 1, true, x);
        kw_bernstein_gramian(p, matrix);
        multiply(matrix, p + 1, p + 1, false, x);
        kw_bernstein_interval(p, element % 2 * 0.5, element % 2 * 0.5 + 0.5, matrix);
        multiply(matrix, p + 1, p + 1, true, x);
        kw_bernstein_gramian_inverse(p, matrix);
        multiply(matrix, p + 1, p + 1, false, x);
        kw_bernstein_reduction(p, q, matrix);
        multiply(matrix, p + 1, q + 1, true, x);
        kw_space_reconstruction(coarse, element / 2, matrix);
        multiply(matrix, q + 1, q + 1, true, x);
        kw_space_averaging_weights(coarse, element / 2, matrix);
        for (int a = 0; a <= q; a++)
            expected[element / 2 + a] += 0.5 * matrix[a] * x[a];
    }
    g_autoptr(KwSpline) result = project(source, coarse, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    check_points(result, expected);
}

// Lowering the degree reaches every control point, so `auto` chooses between the other two.
static void auto_rule(GRand *rand) {
    g_autoptr(KwSpline) source = random_spline(rand, 1, 10, WITH_REPEATS | WITH_PERIODIC);
    g_autoptr(KwSpace) space = try_steps(source->space, "merge u; reduce u", NULL);
    if (!space)
        return;
    g_autoptr(KwSpline) bezier = project(source, space, KW_METHOD_BEZIER, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) l2 = project(source, space, KW_METHOD_L2, KW_BOUNDARY_KEEP);
    KwProjectReport report = {0};
    g_autoptr(KwSpline) chosen = kw_spline_project(source, space, NULL, &report, NULL, NULL);
    const bool halves =
        2 * measure(source, l2).rms < measure(source, bezier).rms && !measure(source, bezier).exact;
    check_at_most("wrong choice", report.method != (halves ? KW_METHOD_L2 : KW_METHOD_BEZIER), 0);
    assert_same_shape(halves ? l2 : bezier, chosen);
}

// Whatever the degree and the knots, no other method and no trivial answer beats least squares.
static void l2_is_least(GRand *rand) {
    g_autoptr(KwSpline) source = random_object(rand, WITH_ANYTHING & ~WITH_WEIGHTS);
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    g_autoptr(KwSpline) l2 = project(source, space, KW_METHOD_L2, KW_BOUNDARY_FREE);
    g_autoptr(KwSpline) other = project(source, space, KW_METHOD_AUTO, KW_BOUNDARY_FREE);
    const double least = measure(source, l2).rms;
    check_at_most("l2 / auto", least / (measure(source, other).rms + 1e-12), 1.001);
    check_at_most("auto / size", measure(source, other).rms / (kw_spline_size(source) + 1e-12), 2);
}

// A spline with 512 spans of degree 7 stands in for sin 2πx.
static void test_sine_table(void) {
    static const double table[][4] = {
        {2, 8, 2.2159e-3, 2.0707e-3}, {2, 32, 3.1539e-5, 3.0330e-5},
        {3, 8, 3.2559e-4, 3.0900e-4}, {3, 32, 9.7449e-7, 9.7204e-7},
        {4, 8, 4.5592e-5, 3.9790e-5}, {4, 32, 3.2562e-8, 3.0006e-8},
        {5, 8, 8.1923e-6, 5.5982e-6}, {5, 32, 9.9800e-10, 9.6456e-10}};
    const double angle = 2 * G_PI / 512;
    double values[512 + 15];
    double points[512 + 7];
    for (int i = 0; i < 512 + 15; i++)
        values[i] = (i - 7) / 512.0;
    for (int i = 0; i < 512 + 7; i++)
        points[i] = sin((i - 3) * angle) * pow(angle / 2 / sin(angle / 2), 8);
    g_autoptr(KwSpace) fine =
        kw_space_take(1, (KwKnots *[]){kw_knots_new(7, values, 512 + 15, false, NULL)});
    g_autoptr(KwSpline) sine = kw_spline_new(fine, 1, 512 + 7, points, NULL, NULL);
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(table); i++) {
        const double *row = table[i / 2];
        g_autoptr(KwSpace) space =
            kw_space_take(1, (KwKnots *[]){kw_knots_uniform((int)row[0], (int)row[1])});
        g_autoptr(KwSpline) result =
            project(sine, space, i % 2 ? KW_METHOD_L2 : KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
        g_assert_cmpfloat_with_epsilon(measure(sine, result).rms / row[2 + i % 2], 1, 5e-5);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/methods/bezier-by-quadrature", bezier_by_quadrature, 200);
    add_property("/methods/bezier-by-operators", bezier_by_operators, 30);
    add_property("/methods/l2-by-dense-fit", l2_by_dense_fit, 200);
    add_property("/methods/auto-rule", auto_rule, 100);
    add_property("/methods/l2-is-least", l2_is_least, 200);
    g_test_add_func("/methods/sine-table", test_sine_table);
    return g_test_run();
}
