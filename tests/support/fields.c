#include "tests/support/fields.h"

#include "core/edit/fields/formula.h"
#include "core/spline/extracted.h"

#include <string.h>

KwSpline *shape_of(KwPrimitive primitive) {
    return kw_primitive_new(primitive, (const double[]){0, 0, 0}, 2);
}

KwSpline *unit_grid(int directions, int degree, int spans) {
    g_autoptr(KwKnots) knots = kw_knots_uniform(degree, spans);
    g_autoptr(KwSpace) space = kw_space_new_tensor(directions, (KwKnots *[]){knots, knots}, NULL);
    const int count = kw_space_function_count(space);
    double *points = g_new0(double, (size_t)count *directions);
    for (int i = 0; i < count * directions; i++) {
        const int point = i / directions;
        points[i] =
            kw_knots_greville(knots, i % directions ? point / knots->count : point % knots->count);
    }
    return kw_spline_take(space, directions, points, NULL);
}

static void split_function(KwExtractedElement *element, int polynomials, int function, int twin) {
    for (int a = element->count - 1; a >= 0; a--) {
        if (element->functions[a] != function)
            continue;
        for (int j = 0; j < polynomials; j++)
            element->matrix[element->count * polynomials + j] =
                element->matrix[a * polynomials + j] /= 2;
        element->functions[element->count++] = twin;
    }
}

KwSpline *extracted_from(const KwSpline *surface, bool twin) {
    const int count = kw_spline_point_count(surface);
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (int e = 0; e < surface->space->elements; e++) {
        const KwElement given = kw_space_element(surface->space, e);
        KwExtractedElement element = {{given.degree[0], given.degree[1]},
                                      given.functions,
                                      g_new0(int, given.functions + 1),
                                      g_new0(double, (given.functions + 1UL) * given.polynomials)};
        kw_space_element_functions(surface->space, e, element.functions);
        kw_space_extraction(surface->space, e, element.matrix);
        if (twin)
            split_function(&element, given.polynomials, count / 2, count);
        g_array_append_val(elements, element);
    }
    g_autoptr(KwSpace) space = kw_space_new_extracted(count + twin, elements, NULL);
    g_autofree int *picks = g_new0(int, count + 1);
    for (int i = 0; i <= count; i++)
        picks[i] = i < count ? i : count / 2;
    g_autoptr(KwSpline) copy = kw_spline_gather(surface, space, picks);
    return kw_spline_new(space, copy->dimension, count + twin, copy->points, copy->weights, NULL);
}

// Through kw_spline_sample(), which shares no code with the samples' own points.
static void sample_spline(const KwSamples *samples, double *values, gpointer data) {
    const KwSpline *spline = data;
    g_autofree double *points = kw_spline_sample(spline, &samples->lattice, KW_SAMPLE_POINTS);
    for (size_t i = 0; i < (size_t)samples->count; i++)
        memcpy(values + i * spline->dimension, points + 3 * i, spline->dimension * sizeof *values);
}

KwFunction function_of(const KwSpline *spline) {
    return (KwFunction){spline->dimension, sample_spline, (gpointer)spline};
}

KwSpline *project_formula(const char *text, const KwSpline *spline, KwFunctionOptions options) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwFormula) formula = kw_formula_new(text, NULL, &error);
    g_assert_no_error(error);
    const KwFunction function = kw_formula_function(formula);
    KwSpline *field = kw_function_project(&function, spline, &options, NULL, NULL, &error);
    g_assert_no_error(error);
    return field;
}

KwFieldError formula_error(const char *text, const KwSpline *spline, const KwSpline *field) {
    g_autoptr(KwFormula) formula = kw_formula_new(text, NULL, NULL);
    const KwFunction function = kw_formula_function(formula);
    KwFieldError measured = {0};
    g_assert_true(kw_function_measure(&function, spline, field, NULL, &measured, NULL, NULL));
    return measured;
}

KwLattice even_lattice(const KwSpline *spline, double at[KW_MAX_DIRECTIONS][EVEN_COUNT]) {
    KwLattice lattice = {{at[0], at[1], at[2]}, {1, 1, 1}};
    for (int d = 0; d < KW_MAX_DIRECTIONS && spline->space->knots[d]; d++) {
        const double start = kw_knots_start(spline->space->knots[d]);
        const double end = kw_knots_end(spline->space->knots[d]);
        lattice.count[d] = EVEN_COUNT;
        for (int i = 0; i < EVEN_COUNT; i++)
            at[d][i] = start + (end - start) * i / (EVEN_COUNT - 1);
    }
    return lattice;
}
