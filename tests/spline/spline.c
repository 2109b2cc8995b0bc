#include "core/formats/text/json.h"
#include "core/spline/primitives.h"
#include "core/spline/sample.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"

#include <math.h>

// A place well inside a random element. Returns the element's length along `direction`.
static double draw_place(GRand *rand, const KwSpace *space, int direction, double *at,
                         long double *exact) {
    const KwElement element =
        kw_space_element(space, g_rand_int_range(rand, 0, kw_space_element_count(space)));
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        exact[d] = at[d] = element.from[d] +
                           (element.to[d] - element.from[d]) * g_rand_double_range(rand, 0.1, 0.9);
    return element.to[direction] - element.from[direction];
}

static void evaluation(GRand *rand) {
    g_autoptr(KwSpline) spline = random_object(rand, WITH_ANYTHING);
    double at[3];
    double point[3];
    long double exact[3];
    long double expected[3];
    draw_place(rand, spline->space, 0, at, exact);
    kw_spline_evaluate(spline, at, point);
    reference_point(spline, exact, expected);
    g_autofree double *sample =
        kw_spline_sample(spline, &(KwLattice){{at, at + 1, at + 2}, {1, 1, 1}}, KW_SAMPLE_POINTS);
    for (int c = 0; c < 3; c++) {
        check_at_most("error of a point", fabs((double)(point[c] - expected[c])), 1e-14);
        check_at_most("error of a sample", fabs((double)(sample[c] - expected[c])), 1e-14);
    }
}

// The first derivative against differences of the reference, and higher ones against differences
// of the one before.
static void derivatives(GRand *rand) {
    g_autoptr(KwSpline) spline =
        random_object(rand, WITH_REPEATS | WITH_WEIGHTS | WITH_PERIODIC | WITH_UNCLAMPED);
    const int d = g_rand_int_range(rand, 0, spline->space->directions);
    double at[3];
    long double exact[3];
    const double step = 1e-6 * draw_place(rand, spline->space, d, at, exact);
    int orders[3] = {0};
    double slope[3];
    orders[d] = 1;
    kw_spline_derivative(spline, at, orders, slope);
    g_autofree double *sample =
        kw_spline_sample(spline, &(KwLattice){{at, at + 1, at + 2}, {1, 1, 1}}, d);
    orders[0]++;
    double higher[3];
    kw_spline_derivative(spline, at, orders, higher);
    orders[d]--;

    long double points[2][3];
    double lower[2][3];
    const double middle = at[d];
    for (int side = 0; side < 2; side++) {
        exact[d] = at[d] = side ? middle + step : middle - step;
        reference_point(spline, exact, points[side]);
        kw_spline_derivative(spline, at, orders, lower[side]);
    }
    for (int c = 0; c < 3; c++) {
        const double first = (double)(points[1][c] - points[0][c]) / (2 * step);
        const double second = (lower[1][c] - lower[0][c]) / (2 * step);
        check_at_most("first", fabs(slope[c] - first) / (1 + fabs(first)), 1e-7);
        check_at_most("sampled", fabs(sample[c] - first) / (1 + fabs(first)), 1e-7);
        check_at_most("second", fabs(higher[c] - second) / (1 + fabs(second)), 1e-5);
    }
}

// Cᵀ P in the Bernstein basis is the spline, and each function's averaging weights sum to 1.
static void elements(GRand *rand) {
    g_autoptr(KwSpline) spline =
        random_spline(rand, g_rand_int_range(rand, 1, 4), 2, WITH_REPEATS | WITH_UNCLAMPED);
    const KwSpace *space = spline->space;
    g_autofree double *totals = g_new0(double, kw_space_function_count(space));
    for (int e = 0; e < kw_space_element_count(space); e++) {
        const KwElement element = kw_space_element(space, e);
        int functions[27];
        double weights[27];
        double extraction[27 * 27];
        kw_space_element_functions(space, e, functions);
        kw_space_averaging_weights(space, e, weights);
        kw_space_extraction(space, e, extraction);
        double corner[3];
        kw_spline_evaluate(spline, element.from, corner);
        for (size_t a = 0; a < (size_t)element.functions; a++) {
            totals[functions[a]] += weights[a];
            corner[0] -=
                extraction[a * element.polynomials] * spline->points[(size_t)3 * functions[a]];
        }
        check_at_most("error of a corner", fabs(corner[0]), 1e-14);
    }
    for (int i = 0; i < kw_space_function_count(space); i++)
        check_at_most("error of the weights", fabs(totals[i] - 1), 1e-14);
}

static void check_sample(const KwSpline *spline, const json_t *sample) {
    double at[3];
    double point[3];
    for (int d = 0; d < 3; d++)
        at[d] = json_number_value(json_array_get(json_object_get(sample, "at"), d));
    kw_spline_evaluate(spline, at, point);
    for (int c = 0; c < 3; c++)
        g_assert_cmpfloat_with_epsilon(
            point[c], json_number_value(json_array_get(json_object_get(sample, "point"), c)),
            1e-13);
}

static void test_points_from_scipy(void) {
    g_autoptr(json_t) cases = json_load_file(data_path("expected.json"), 0, NULL);
    g_assert_cmpuint(json_object_size(cases), ==, 9);
    const char *name = NULL;
    json_t *entry = NULL;
    json_object_foreach(cases, name, entry) {
        g_autoptr(KwSpline) spline = load_spline(name, 0);
        g_assert_cmpint(kw_space_element_count(spline->space), ==,
                        json_integer_value(json_object_get(entry, "elements")));
        const json_t *samples = json_object_get(entry, "samples");
        for (size_t i = 0; i < json_array_size(samples); i++)
            check_sample(spline, json_array_get(samples, i));
    }
}

static void test_round_primitives(void) {
    for (int i = 0; i < 100; i++) {
        const KwPrimitive kinds[] = {KW_PRIMITIVE_CIRCLE, KW_PRIMITIVE_SPHERE,
                                     KW_PRIMITIVE_CYLINDER, KW_PRIMITIVE_TORUS};
        g_autoptr(KwSpline) spline = kw_primitive_new(kinds[i % 4], (double[]){0, 0, 1}, 4);
        double x[3];
        kw_spline_evaluate(spline, (double[]){i / 99.0, i * 37 % 100 / 99.0}, x);
        const double out = hypot(x[0], x[1]);
        const double misses[] = {out - 4, hypot(out, x[2] - 1) - 4, out - 3,
                                 hypot(out - 3, x[2] - 1) - 1};
        g_assert_cmpfloat_with_epsilon(misses[i % 4], 0, 1e-14);
    }
}

static void test_refusals(void) {
    g_autoptr(KwSpace) line = kw_space_take(1, (KwKnots *[]){kw_knots_uniform(1, 1)});
    GError *error = NULL;
    g_assert_null(kw_spline_new(line, 1, 3, (double[]){0, 1, 2}, NULL, &error));
    assert_refused(&error, "call for 2 control points, but there are 3");
    g_assert_null(kw_spline_new(line, 1, 2, (double[]){0, NAN}, NULL, &error));
    assert_refused(&error, "point 1 has the coordinate nan");
    g_assert_null(kw_spline_new(line, 1, 2, (double[]){0, 1}, (double[]){1, 0}, &error));
    assert_refused(&error, "weights must be positive");
    g_assert_null(kw_spline_new(line, 4, 2, (double[8]){0}, NULL, &error));
    assert_refused(&error, "1 to 3 coordinates");
}

static void test_moved_point(void) {
    g_autoptr(KwSpline) loop = load_spline("periodic.kw", 0);
    g_autoptr(KwSpline) moved = kw_spline_with_point(loop, 9, (double[]){1, 2, 3}, 2, NULL);
    double point[3];
    g_assert_cmpfloat(kw_spline_point(moved, 1, point), ==, 2);
    g_assert_cmpfloat(point[2], ==, 3);
    g_assert_true(kw_spline_check(moved, NULL));
    GError *error = NULL;
    g_assert_null(kw_spline_with_point(loop, 0, point, -1, &error));
    assert_refused(&error, "weights must be positive");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/spline/evaluation", evaluation, 500);
    add_property("/spline/derivatives", derivatives, 300);
    add_property("/spline/elements", elements, 30);
    g_test_add_func("/spline/points-from-scipy", test_points_from_scipy);
    g_test_add_func("/spline/round-primitives", test_round_primitives);
    g_test_add_func("/spline/refusals", test_refusals);
    g_test_add_func("/spline/moved-point", test_moved_point);
    return g_test_run();
}
