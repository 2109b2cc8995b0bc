// Projection of functions that are given as callbacks.
#include "core/base/vector.h"
#include "core/spline/extracted.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/tspline.h"

static const KwFunctionOptions COLUMNS[] = {
    {.method = KW_METHOD_BEZIER},
    {.method = KW_METHOD_L2},
    {.method = KW_METHOD_BEZIER, .averaging = KW_AVERAGE_EQUAL},
    {.method = KW_METHOD_BEZIER, .averaging = KW_AVERAGE_PHYSICAL},
};

static double rms_of(const char *formula, const KwSpline *spline, KwFunctionOptions options) {
    g_autoptr(KwSpline) field = project_formula(formula, spline, options);
    return formula_error(formula, spline, field).rms;
}

static void test_sine(void) {
    static const double TABLE[][5] = {
        {2, 8, 2.2159e-3, 2.0707e-3, 4.3912e-3}, {2, 32, 3.1539e-5, 3.0330e-5, 3.8118e-5},
        {3, 8, 3.2559e-4, 3.0900e-4, 1.1825e-3}, {3, 32, 9.7449e-7, 9.7204e-7, 9.7659e-6},
        {4, 8, 4.5592e-5, 3.9790e-5, 1.3620e-3}, {4, 32, 3.2562e-8, 3.0006e-8, 8.3710e-7},
        {5, 8, 8.1923e-6, 5.5982e-6, 3.6145e-4}, {5, 32, 9.9800e-10, 9.6456e-10, 2.5329e-7},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(TABLE); i++) {
        g_autoptr(KwSpline) line = unit_grid(1, (int)TABLE[i][0], (int)TABLE[i][1]);
        // On a uniform line, physical weights are the parametric ones.
        for (int c = 0; c < 4; c++)
            g_assert_cmpfloat_with_epsilon(
                rms_of("sin(2*pi*x)", line, COLUMNS[c]) / TABLE[i][2 + c % 3], 1, 5e-5);
    }
}

// On knots 0 0 1/2 1 1 with elements 1 and 3 long, a step at the knot averages to 1/2 or 3/4.
static void test_physical(void) {
    g_autoptr(KwSpline) line = unit_grid(1, 1, 2);
    line->points[1] = 1;
    line->points[2] = 4;
    for (int c = 0; c < 4; c += 3) {
        g_autoptr(KwSpline) field = project_formula("u >= 0.5", line, COLUMNS[c]);
        g_assert_cmpfloat_with_epsilon(field->points[1], c ? 0.75 : 0.5, 1e-15);
    }
}

static void test_rational_order(void) {
    g_autoptr(KwSpline) cylinder = shape_of(KW_PRIMITIVE_CYLINDER);
    g_autoptr(KwSpline) coarse =
        apply(cylinder, "elevate v;subdivide all;subdivide all;subdivide all", 0, 0);
    g_autoptr(KwSpline) fine = apply(coarse, "subdivide all", 0, 0);
    for (int c = 0; c < 2; c++)
        g_assert_cmpfloat(log2(rms_of("sin(x)*cos(z)", coarse, COLUMNS[c]) /
                               rms_of("sin(x)*cos(z)", fine, COLUMNS[c])),
                          >, 2.9);
}

static double reproduction_error(const KwSpline *spline, KwFunctionOptions options) {
    const KwFunction function = function_of(spline);
    g_autoptr(GError) error = NULL;
    g_autoptr(KwSpline) field =
        kw_function_project(&function, spline, &options, NULL, NULL, &error);
    g_assert_no_error(error);
    KwFieldError measured = {0};
    g_assert_true(kw_function_measure(&function, spline, field, NULL, &measured, NULL, NULL));
    return measured.max;
}

static void reproduces_tensor(GRand *rand) {
    const int directions = g_rand_int_range(rand, 0, 8) ? g_rand_int_range(rand, 1, 3) : 3;
    g_autoptr(KwSpline) spline =
        random_spline(rand, directions, (int[]){20, 4, 1}[directions - 1],
                      WITH_PERIODIC | WITH_REPEATS | WITH_GAPS | WITH_WEIGHTS);
    check_at_most("bezier", reproduction_error(spline, COLUMNS[0]), 1e-8);
    check_at_most("l2", reproduction_error(spline, COLUMNS[1]), 1e-10);
}

// A function of place, since on a span of 1e-10 the parameters themselves have few digits.
static void survives_any_knots(GRand *rand) {
    g_autoptr(KwSpline) spline = random_spline(rand, 1, 30, WITH_ANYTHING & ~WITH_PERIODIC);
    const char *text = "3 - x";
    for (int c = 0; c < 2; c++) {
        g_autoptr(KwSpline) field = project_formula(text, spline, COLUMNS[c]);
        check_at_most(c ? "l2" : "bezier", formula_error(text, spline, field).max, 1e-8);
    }
}

static void reproduces_tspline(GRand *rand) {
    g_autoptr(KwSpace) space =
        random_tspline_space(rand, g_rand_int_range(rand, 1, 5), g_rand_int_range(rand, 1, 4), 3);
    g_autoptr(KwSpline) spline = random_points(rand, space, g_rand_boolean(rand) ? 2 : 0);
    g_autoptr(KwSpline) extracted = extracted_from(spline, g_rand_boolean(rand));
    for (int c = 0; c < 2; c++) {
        check_at_most("T-spline", reproduction_error(spline, COLUMNS[c]), 1e-9);
        g_autoptr(KwSpline) field = project_formula("x, y - z", extracted, COLUMNS[c]);
        check_at_most("extracted", formula_error("x, y - z", extracted, field).max, 1e-8);
    }
}

// The same functions give the same projection, whichever kind of space supplies them.
static void test_kinds_agree(void) {
    g_autoptr(KwSpline) tensor = unit_grid(2, 3, 5);
    g_autoptr(KwSpline) tspline = apply(tensor, "to-tspline", 0, 0);
    g_autoptr(KwSpline) extracted = extracted_from(tensor, false);
    g_autoptr(KwSpline) dependent = extracted_from(tensor, true);
    const char *wave = "sin(5*x)*exp(y)";
    for (int c = 0; c < 4; c++) {
        const double rms = rms_of(wave, tensor, COLUMNS[c]);
        g_assert_cmpfloat_with_epsilon(rms_of(wave, tspline, COLUMNS[c]) / rms, 1, 1e-8);
        g_assert_cmpfloat_with_epsilon(rms_of(wave, extracted, COLUMNS[c]) / rms, 1, 1e-8);
        g_assert_cmpfloat(rms_of(wave, dependent, COLUMNS[c]) / rms, <, 1 + 1e-8);
    }
}

// One bilinear element with three functions, or with four of which two are equal.
static void test_odd_operators(void) {
    static const double MATRICES[2][16] = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1},
                                           {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, .5, .5, 0, 0, .5, .5}};
    for (int k = 0; k < 2; k++) {
        g_autoptr(GArray) elements = kw_extracted_elements_new();
        const KwExtractedElement element = {{1, 1},
                                            3 + k,
                                            g_memdup2((int[]){0, 1, 2, 3}, 4 * sizeof(int)),
                                            g_memdup2(MATRICES[k], sizeof MATRICES[k])};
        g_array_append_val(elements, element);
        g_autoptr(KwSpace) space = kw_space_new_extracted(5, elements, NULL);
        g_autoptr(KwSpline) triangle =
            kw_spline_new(space, 2, 5, (double[]){0, 0, 1, 0, 0, 1, 0, 1, 9, 9}, NULL, NULL);
        for (int c = 0; c < 4; c++)
            g_assert_cmpfloat(rms_of("1 + x - 3*y", triangle, COLUMNS[c]), <, 1e-13);
    }
}

static void test_short_element(void) {
    g_autoptr(KwSpline) grid = unit_grid(1, 5, 10);
    const double before = rms_of("sin(2*pi*x)", grid, COLUMNS[0]);
    g_autoptr(KwSpline) split = apply(grid, "insert u 0.500000001", 0, 0);
    g_assert_cmpfloat(rms_of("sin(2*pi*x)", split, COLUMNS[0]), <, 1.5 * before);
    g_autoptr(KwSpline) high = unit_grid(1, 25, 10);
    g_assert_cmpfloat(rms_of("sin(2*pi*x)", high, COLUMNS[0]), <, 1e-12);
}

static void test_auto(void) {
    g_autoptr(KwSpline) line = unit_grid(1, 7, 16);
    const double best = rms_of("abs(x - 0.52)", line, COLUMNS[1]);
    g_assert_cmpfloat(rms_of("abs(x - 0.52)", line, COLUMNS[0]), >, 2 * best);
    g_assert_cmpfloat(rms_of("abs(x - 0.52)", line, (KwFunctionOptions){0}), ==, best);
}

static void samples_agree(GRand *rand) {
    g_autoptr(KwSpline) spline =
        random_spline(rand, g_rand_int_range(rand, 1, 3), 5, WITH_ANYTHING);
    double at[KW_MAX_DIRECTIONS][EVEN_COUNT];
    const KwLattice lattice = even_lattice(spline, at);
    at[0][1] = at[0][EVEN_COUNT - 1] + 1; // out of order, and outside
    const KwFunction function = function_of(spline);
    g_autofree double *found = kw_function_sample(&function, spline, &lattice, NULL);
    g_autofree double *expected = kw_spline_sample(spline, &lattice, KW_SAMPLE_POINTS);
    for (int i = 0; i < kw_grid_count(lattice.count); i++)
        check_at_most("difference", fabs(found[i * function.width] - expected[3 * i]), 1e-13);
}

static void test_cancel(void) {
    g_autoptr(KwSpline) line = unit_grid(1, 2, 4);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    const KwFunction function = function_of(line);
    g_assert_null(kw_function_project(&function, line, NULL, NULL, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/function/sine", test_sine);
    g_test_add_func("/function/physical", test_physical);
    g_test_add_func("/function/rational-order", test_rational_order);
    g_test_add_func("/function/kinds-agree", test_kinds_agree);
    g_test_add_func("/function/odd-operators", test_odd_operators);
    g_test_add_func("/function/short-element", test_short_element);
    g_test_add_func("/function/auto", test_auto);
    g_test_add_func("/function/cancel", test_cancel);
    add_property("/function/reproduces-tensor", reproduces_tensor, 40);
    add_property("/function/any-knots", survives_any_knots, 50);
    add_property("/function/reproduces-tspline", reproduces_tspline, 12);
    add_property("/function/samples-agree", samples_agree, 30);
    return g_test_run();
}
