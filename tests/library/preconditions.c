// A caller's mistake fails a precondition, and the program goes on.
#include "tests/support/support.h"

#include <math.h>

// `check` calls a function wrongly, and says what it should return.
#define FAILS(check)                                                                               \
    (g_test_expect_message(NULL, G_LOG_LEVEL_CRITICAL, "kw_*: assertion*failed"), (check),         \
     g_test_assert_expected_messages())

static void is(bool right) {
    g_assert_true(right);
}

static double room[KW_MAX_ORDER * KW_MAX_ORDER];

static void test_bernstein(void) {
    static const int DEGREES[] = {-1, KW_MAX_DEGREE + 1, G_MAXINT, 2};
    for (size_t i = 0; i < G_N_ELEMENTS(DEGREES); i++) {
        const int degree = DEGREES[i];
        double *out = degree == 2 ? NULL : room;
        FAILS(kw_bernstein_values(degree, 0.5, out));
        FAILS(kw_bernstein_interval(degree, 0, 1, out));
        FAILS(kw_bernstein_gramian(degree, out));
        FAILS(kw_bernstein_gramian_inverse(degree, out));
        FAILS(kw_bernstein_elevation(1, degree, out));
        FAILS(kw_bernstein_reduction(degree, 1, out));
    }
    FAILS(kw_bernstein_elevation(3, 2, room));
    FAILS(kw_bernstein_reduction(2, 3, room));
}

static void test_knots(void) {
    g_autoptr(KwKnots) knots = knots_of(1, "0 0 1 1", false);
    FAILS(is(!kw_knots_new(1, NULL, 4, false, NULL)));
    FAILS(is(!kw_knots_ref(NULL)));
    FAILS(kw_knots_unref(NULL));
    FAILS(is(kw_knots_degree(NULL) == 0));
    FAILS(is(!kw_knots_is_periodic(NULL)));
    FAILS(is(kw_knots_function_count(NULL) == 0));
    FAILS(is(kw_knots_element_count(NULL) == 0));
    FAILS(is(isnan(kw_knots_start(NULL))));
    FAILS(is(isnan(kw_knots_end(NULL))));
    FAILS(is(!kw_knots_values(NULL, NULL)));
    FAILS(is(!kw_knots_equal(knots, NULL)));
    for (int element = -1; element <= 1; element++) {
        const KwKnots *given = element == 0 ? NULL : knots;
        FAILS(kw_knots_element(given, element, room));
        FAILS(kw_knots_extraction(given, element, room));
        FAILS(kw_knots_reconstruction(given, element, room));
        FAILS(kw_knots_averaging_weights(given, element, room));
    }
    FAILS(kw_knots_extraction(knots, 0, NULL));
    FAILS(kw_knots_reconstruction(knots, 0, NULL));
    FAILS(kw_knots_averaging_weights(knots, 0, NULL));
}

static void check_elements(const KwSpace *space, int index, double *out) {
    FAILS(kw_space_element_functions(space, index, out ? (int[KW_MAX_ORDER]){0} : NULL));
    FAILS(kw_space_extraction(space, index, out));
    FAILS(kw_space_reconstruction(space, index, out));
    FAILS(kw_space_averaging_weights(space, index, out));
}

static void test_spaces(void) {
    g_autoptr(KwSpline) spline = load_spline("two-patches.kw", 0);
    const KwSpace *space = spline->space;
    FAILS(is(!kw_space_new_tensor(1, NULL, NULL)));
    FAILS(is(!kw_space_new_tensor(2, (KwKnots *[]){space->knots[0], NULL}, NULL)));
    FAILS(is(!kw_space_ref(NULL)));
    FAILS(kw_space_unref(NULL));
    FAILS(is(!kw_space_kind(NULL)));
    FAILS(is(kw_space_directions(NULL) == 0));
    FAILS(is(kw_space_function_count(NULL) == 0));
    FAILS(is(kw_space_element_count(NULL) == 0));
    FAILS(is(!kw_space_equal(NULL, space)));
    for (int side = -1; side <= 1; side++) {
        const KwSpace *given = side == 0 ? NULL : space;
        FAILS(is(kw_space_degree(given, 2 * side) == 0));
        FAILS(is(!kw_space_knots(given, 2 * side)));
        FAILS(is(kw_space_element(given, side * space->elements).functions == 0));
        check_elements(given, side * space->elements, room);
    }
    check_elements(space, 0, NULL);
    FAILS(is(!kw_space_apply_step(NULL, "merge u", NULL)));
    FAILS(is(!kw_space_apply_step(space, NULL, NULL)));
    FAILS(is(!kw_space_apply_steps(NULL, (const char *[]){NULL}, NULL)));
    FAILS(is(!kw_space_apply_steps(space, NULL, NULL)));
}

static void test_splines(void) {
    g_autoptr(KwSpline) spline = load_spline("two-patches.kw", 0);
    const double at[] = {0.5, 0.5};
    FAILS(is(!kw_spline_new(NULL, 1, 1, room, NULL, NULL)));
    FAILS(is(!kw_spline_new(spline->space, 1, kw_spline_point_count(spline), NULL, NULL, NULL)));
    FAILS(is(!kw_spline_ref(NULL)));
    FAILS(kw_spline_unref(NULL));
    FAILS(is(!kw_spline_space(NULL)));
    FAILS(is(kw_spline_dimension(NULL) == 0));
    FAILS(is(kw_spline_point_count(NULL) == 0));
    FAILS(is(!kw_spline_points(NULL)));
    FAILS(is(!kw_spline_weights(NULL)));
    FAILS(kw_spline_evaluate(NULL, at, room));
    FAILS(kw_spline_evaluate(spline, NULL, room));
    FAILS(kw_spline_evaluate(spline, at, NULL));
    FAILS(kw_spline_derivative(spline, at, NULL, room));
    FAILS(kw_spline_derivative(spline, at, (const int[]){0, -1}, room));
    FAILS(kw_spline_derivative(spline, at, (const int[]){KW_MAX_ORDER + 1, 0}, room));
}

// Neither is a mistake.
static void test_extreme_arguments(void) {
    static const char *const FILES[] = {"two-patches.kw", "periodic.kw", "tspline-3x3.kw",
                                        "elements.iga", "small-weights.kw"};
    const double places[] = {NAN, INFINITY, -INFINITY, 1e308};
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autoptr(KwSpline) spline = load_spline(FILES[i], 0);
        for (size_t k = 0; k < G_N_ELEMENTS(places); k++) {
            kw_spline_evaluate(spline, (const double[]){places[k], places[k], places[k]}, room);
            g_assert_true(isfinite(room[0]));
        }
        kw_spline_derivative(spline, (const double[]){0, 0, 0}, (const int[]){KW_MAX_ORDER, 0, 0},
                             room);
        g_assert_true(spline->weights || room[0] == 0);
    }
}

static void test_projection(void) {
    g_autoptr(KwSpline) spline = load_spline("two-patches.kw", 0);
    const KwSpace *space = spline->space;
    static const KwProjectOptions WRONG[] = {{3, 0}, {0, 3}};
    FAILS(is(!kw_spline_project(NULL, space, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_spline_project(spline, NULL, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_spline_project(spline, space, &WRONG[0], NULL, NULL, NULL)));
    FAILS(is(!kw_spline_project(spline, space, &WRONG[1], NULL, NULL, NULL)));
    FAILS(is(!kw_spline_measure(spline, NULL, &(KwDeviation){0}, NULL, NULL)));
    FAILS(is(!kw_spline_measure(spline, spline, NULL, NULL, NULL)));
    FAILS(is(!kw_method_name(WRONG[0].method)));
    FAILS(is(!kw_boundary_name(WRONG[1].boundary)));
    FAILS(is(!kw_method_parse(NULL, &(KwMethod){0}, NULL)));
    FAILS(is(!kw_method_parse("l2", NULL, NULL)));
    FAILS(is(!kw_boundary_parse(NULL, &(KwBoundary){0}, NULL)));
    FAILS(is(!kw_boundary_parse("free", NULL, NULL)));
}

static void test_models(void) {
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    FAILS(is(!kw_model_load(NULL, NULL, NULL)));
    FAILS(is(!kw_model_save(NULL, "a.kw", NULL, NULL)));
    FAILS(is(!kw_model_save(model, NULL, NULL, NULL)));
    FAILS(is(!kw_model_ref(NULL)));
    FAILS(kw_model_unref(NULL));
    FAILS(is(!kw_model_units(NULL)));
    FAILS(is(kw_model_count(NULL) == 0));
    FAILS(kw_model_add(NULL, "a", kw_model_spline(model, 0)));
    FAILS(kw_model_add(model, NULL, kw_model_spline(model, 0)));
    FAILS(kw_model_add(model, "a", NULL));
    for (int index = -2; index <= 2; index += 2) {
        FAILS(is(!kw_model_name(index ? model : NULL, index)));
        FAILS(is(!kw_model_spline(index ? model : NULL, index)));
    }
    g_assert_cmpint(kw_model_count(model), ==, 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/preconditions/bernstein", test_bernstein);
    g_test_add_func("/preconditions/knots", test_knots);
    g_test_add_func("/preconditions/spaces", test_spaces);
    g_test_add_func("/preconditions/splines", test_splines);
    g_test_add_func("/preconditions/extreme-arguments", test_extreme_arguments);
    g_test_add_func("/preconditions/projection", test_projection);
    g_test_add_func("/preconditions/models", test_models);
    return g_test_run();
}
