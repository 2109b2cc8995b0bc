// The matrices of the paper's examples, with its misprints corrected; see docs/method.md.
#include "core/spline/primitives.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"

#include <math.h>

static double matrix[KW_MAX_ORDER * KW_MAX_ORDER];

static void assert_matrix(double divisor, const char *text) {
    double expected[32];
    const int count = parse_numbers(text, expected, G_N_ELEMENTS(expected));
    for (int i = 0; i < count; i++)
        g_assert_cmpfloat_with_epsilon(matrix[i], expected[i] / divisor, 1e-14);
}

static void test_degree(void) {
    kw_bernstein_elevation(3, 4, matrix);
    assert_matrix(4, "4 1 0 0 0  0 3 2 0 0  0 0 2 3 0  0 0 0 1 4");
    kw_bernstein_reduction(3, 2, matrix);
    assert_matrix(20, "19 -5 1  3 15 -3  -3 15 3  1 -5 19");
}

static void test_gramian(void) {
    kw_bernstein_gramian(2, matrix);
    assert_matrix(2, "2/5 1/5 1/15  1/5 4/15 1/5  1/15 1/5 2/5");
    kw_bernstein_gramian_inverse(2, matrix);
    assert_matrix(1, "9 -9 3  -9 21 -9  3 -9 9");
}

static void test_intervals(void) {
    static const struct {
        double from, to, divisor;
        const char *matrix;
    } cases[] = {
        {0, 0.5, 4, "4 0 0  2 2 0  1 2 1"},           {0.5, 1, 4, "1 2 1  0 2 2  0 0 4"},
        {0, 2, 1, "1 0 0  -1 2 0  1 -4 4"},           {-1, 1, 1, "4 -4 1  0 2 -1  0 0 1"},
        {0, 5.0 / 7, 49, "49 0 0  14 35 0  4 20 25"}, {5.0 / 7, 1, 49, "4 20 25  0 14 35  0 0 49"},
        {0, 0.4, 25, "25 0 0  15 10 0  9 12 4"},      {0.4, 1, 25, "9 12 4  0 15 10  0 0 25"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        kw_bernstein_interval(2, cases[i].from, cases[i].to, matrix);
        assert_matrix(cases[i].divisor, cases[i].matrix);
    }
}

static void test_extraction(void) {
    static const struct {
        int degree, element;
        const char *knots, *extraction, *reconstruction;
    } cases[] = {
        {3, 1, "0 0 0 0 1/3 1/3 2/3 2/3 1 1 1 1", "1/2 0 0 0  1/2 1 0 0  0 0 1 1/2  0 0 0 1/2",
         "2 0 0 0  -1 1 0 0  0 0 1 -1  0 0 0 2"},
        {4, 1, "0 0 0 0 0 1/3 1/3 1/3 2/3 2/3 2/3 1 1 1 1 1",
         "1/2 0 0 0 0  1/2 1 0 0 0  0 0 1 0 0  0 0 0 1 1/2  0 0 0 0 1/2",
         "2 0 0 0 0  -1 1 0 0 0  0 0 1 0 0  0 0 0 1 -1  0 0 0 0 2"},
        {2, 1, "0 0 0 1/3 2/3 1 1 1", "1/2 0 0  1/2 1 1/2  0 0 1/2", "2 0 0  -1 1 -1  0 0 2"},
        {3, 1, "0 0 0 0 1/3 2/3 1 1 1 1",
         "1/4 0 0 0  7/12 2/3 1/3 1/6  1/6 1/3 2/3 7/12  0 0 0 1/4",
         "4 0 0 0  -4 2 -1 1  1 -1 2 -4  0 0 0 4"},
        {2, 0, "0 0 0 1/4 1/2 3/4 1 1 1", "1 0 0  0 1 1/2  0 0 1/2", "1 0 0  0 1 -1  0 0 2"},
        {2, 0, "0 0 0 0.7 1 1 1", "1 0 0  0 1 3/10  0 0 7/10", "1 0 0  0 1 -3/7  0 0 10/7"},
        {2, 1, "0 0 0 0.7 1 1 1", "3/10 0 0  7/10 1 0  0 0 1", "10/3 0 0  -7/3 1 0  0 0 1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(KwKnots) knots = knots_of(cases[i].degree, cases[i].knots, false);
        kw_knots_extraction(knots, cases[i].element, matrix);
        assert_matrix(1, cases[i].extraction);
        kw_knots_reconstruction(knots, cases[i].element, matrix);
        assert_matrix(1, cases[i].reconstruction);
    }
}

static void test_weights(void) {
    g_autoptr(KwKnots) thirds = kw_knots_uniform(2, 3);
    for (int element = 0; element < 3; element++)
        kw_knots_averaging_weights(thirds, element, matrix + 3 * element);
    assert_matrix(1, "1 3/4 1/6  1/4 2/3 1/4  1/6 3/4 1");
    g_autoptr(KwKnots) moved = knots_of(2, "0 0 0 0.7 1 1 1", false);
    for (int element = 0; element < 2; element++)
        kw_knots_averaging_weights(moved, element, matrix + 3 * element);
    assert_matrix(100, "100 91 49  9 51 100");
}

// Relative to the terms that were summed, since these grow with the degree.
static void check_inverse(const char *name, const double *a, const double *b, int rows, int inner) {
    g_assert(rows > 0);
    for (int i = 0; i < rows * rows; i++) {
        double sum = -(i / rows == i % rows);
        double scale = 1;
        for (int k = 0; k < inner; k++) {
            const double term = a[i / rows * inner + k] * b[k * rows + i % rows];
            sum += term;
            scale += fabs(term);
        }
        check_at_most(name, fabs(sum) / scale, 1e-13);
    }
}

static void inverses(GRand *rand) {
    double other[KW_MAX_ORDER * KW_MAX_ORDER];
    g_autoptr(KwKnots) knots =
        random_knots(rand, 30, WITH_REPEATS | WITH_UNCLAMPED | WITH_PERIODIC);
    const int p = knots->degree;
    kw_bernstein_gramian(p, matrix);
    kw_bernstein_gramian_inverse(p, other);
    check_inverse("G G⁻¹ - I", matrix, other, p + 1, p + 1);
    kw_bernstein_elevation(p, p + 2, matrix);
    kw_bernstein_reduction(p + 2, p, other);
    check_inverse("E D - I", matrix, other, p + 1, p + 3);
    const int element = g_rand_int_range(rand, 0, knots->elements);
    kw_knots_extraction(knots, element, matrix);
    kw_knots_reconstruction(knots, element, other);
    check_inverse("R C - I", other, matrix, p + 1, p + 1);
}

static void extraction_gives_the_basis(GRand *rand) {
    g_autoptr(KwKnots) knots = random_knots(rand, 30, WITH_ANYTHING & ~WITH_TWINS);
    const int order = knots->degree + 1;
    const int element = g_rand_int_range(rand, 0, knots->elements);
    double span[2];
    double bernstein[KW_MAX_ORDER];
    long double basis[KW_MAX_ORDER];
    const int first = kw_knots_element(knots, element, span);
    g_assert_cmpint(reference_basis(knots, span[0] + (span[1] - span[0]) / 4.0L, basis), ==, first);
    kw_knots_extraction(knots, element, matrix);
    kw_bernstein_values(order - 1, 0.25, bernstein);
    for (int a = 0; a < order; a++) {
        for (int j = 0; j < order; j++)
            basis[a] -= matrix[a * order + j] * bernstein[j];
        check_at_most("difference", fabs((double)basis[a]), 1e-14);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/operators/degree", test_degree);
    g_test_add_func("/operators/gramian", test_gramian);
    g_test_add_func("/operators/intervals", test_intervals);
    g_test_add_func("/operators/extraction", test_extraction);
    g_test_add_func("/operators/weights", test_weights);
    add_property("/operators/inverses", inverses, 60);
    add_property("/operators/extraction-gives-the-basis", extraction_gives_the_basis, 100);
    return g_test_run();
}
