// Spaces known only by their elements.
#include "core/spline/extracted.h"
#include "core/spline/sample.h"
#include "tests/support/support.h"

#include <math.h>

// The elements of `source`. With `spoil`, the first repeats a row and the second loses one.
static KwSpline *extract(const KwSpline *source, bool spoil) {
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (int e = 0; e < kw_space_element_count(source->space); e++) {
        const KwElement given = kw_space_element(source->space, e);
        KwExtractedElement element = {{given.degree[0], given.degree[1]},
                                      given.functions - (spoil && e == 1),
                                      g_new(int, given.functions),
                                      g_new(double, (size_t)given.functions *given.polynomials)};
        kw_space_element_functions(source->space, e, element.functions);
        kw_space_extraction(source->space, e, element.matrix);
        for (int j = 0; spoil && e == 0 && j < given.polynomials; j++)
            element.matrix[given.polynomials + j] = element.matrix[j] +=
                element.matrix[given.polynomials + j];
        g_array_append_val(elements, element);
    }
    const int count = kw_spline_point_count(source);
    g_autoptr(KwSpace) space = kw_space_new_extracted(count, elements, NULL);
    return kw_spline_new(space, source->dimension, count, source->points, source->weights, NULL);
}

static void test_same_surface(void) {
    g_autoptr(KwSpline) source = load_spline("tspline-3x2.kw", 0);
    g_autoptr(KwSpline) spline = extract(source, false);
    g_assert_cmpstr(kw_space_kind(spline->space), ==, "extracted");
    for (int e = 0; e < kw_space_element_count(spline->space); e++) {
        const KwElement element = kw_space_element(source->space, e);
        const double at[] = {e + 0.25, 0.5};
        double expected[3];
        double point[3];
        kw_spline_evaluate(source,
                           (double[]){0.75 * element.from[0] + 0.25 * element.to[0],
                                      (element.from[1] + element.to[1]) / 2},
                           expected);
        kw_spline_evaluate(spline, at, point);
        g_autofree double *sample =
            kw_spline_sample(spline, &(KwLattice){{at, at + 1}, {1, 1}}, KW_SAMPLE_POINTS);
        g_assert_cmpfloat_with_epsilon(point[2], expected[2], 1e-14);
        g_assert_cmpfloat_with_epsilon(sample[2], expected[2], 1e-14);

        double own[144];
        double given[144];
        kw_space_reconstruction(spline->space, e, own);
        kw_space_reconstruction(source->space, e, given);
        for (int i = 0; i < 144; i++)
            g_assert_cmpfloat_with_epsilon(own[i], given[i], 1e-10);
    }
}

static void test_irregular_elements(void) {
    g_autoptr(KwSpline) source = load_spline("two-patches.kw", 0);
    g_autoptr(KwSpline) spline = extract(source, true);
    for (int e = 0; e < 3; e++) {
        double matrix[256];
        kw_space_reconstruction(spline->space, e, matrix);
        g_assert_true((isnan(matrix[0]) != 0) == (e < 2));
    }
    // The functions no longer sum to 1, and the weights make up for it.
    double point[3];
    kw_spline_evaluate(spline, (const double[]){0, 0}, point);
    g_assert_cmpfloat_with_epsilon(point[0], (source->points[0] + source->points[3]) / 2, 1e-15);
}

static void test_file_and_refusals(void) {
    g_autoptr(KwSpline) source = load_spline("tspline-2x2.kw", 0);
    g_autoptr(KwSpline) spline = extract(source, false);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "mesh", spline);
    g_assert_true(kw_model_save(model, scratch_path("mesh.kw"), NULL, NULL));
    g_autoptr(KwModel) copy = load_model(scratch_path("mesh.kw"));
    assert_identical(spline, kw_model_spline(copy, 0));
    g_assert_true(measure(spline, kw_model_spline(copy, 0)).exact);

    g_autoptr(KwSpline) moved =
        kw_spline_with_point(spline, 0, (const double[]){0, 0, spline->points[2] + 2}, 1, NULL);
    g_assert_cmpfloat_with_epsilon(measure(spline, moved).max, 2, 1e-12);

    GError *error = NULL;
    g_assert_null(try_steps(spline->space, "subdivide all", &error));
    assert_refused(&error, "has no knots");
    g_assert_null(kw_spline_project(source, spline->space, NULL, NULL, NULL, &error));
    assert_refused(&error, "has no knots");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/extracted/same-surface", test_same_surface);
    g_test_add_func("/extracted/irregular-elements", test_irregular_elements);
    g_test_add_func("/extracted/file-and-refusals", test_file_and_refusals);
    return g_test_run();
}
