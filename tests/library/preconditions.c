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

static void test_fields_and_meshes(void) {
    g_autoptr(KwSpline) spline = load_spline("two-patches.kw", 0);
    KwKnots *const *knots = spline->space->knots;
    const KwIndexLine sideways = {2, 4, 0, 4};
    FAILS(is(kw_spline_field_count(NULL) == 0));
    for (int index = -1; index <= 1; index++) {
        FAILS(is(!kw_spline_field_name(index == 1 ? NULL : spline, index)));
        FAILS(is(!kw_spline_field_values(index == 1 ? NULL : spline, index, NULL)));
    }
    FAILS(is(!kw_spline_with_field_values(NULL, "a", 1, room, NULL)));
    FAILS(is(!kw_spline_with_field_values(spline, NULL, 1, room, NULL)));
    FAILS(is(!kw_spline_with_field_values(spline, "\xff", 1, room, NULL)));
    FAILS(is(!kw_spline_with_field_values(spline, "a", 0, room, NULL)));
    FAILS(is(!kw_spline_with_field_values(spline, "a", 1, NULL, NULL)));
    FAILS(is(!kw_space_new_tmesh(NULL, NULL, 0, NULL, 0, NULL)));
    FAILS(is(!kw_space_new_tmesh((KwKnots *[]){knots[0], NULL}, NULL, 0, NULL, 0, NULL)));
    FAILS(is(!kw_space_new_tmesh(knots, NULL, 1, NULL, 0, NULL)));
    FAILS(is(!kw_space_new_tmesh(knots, NULL, 0, NULL, -1, NULL)));
    FAILS(is(!kw_space_new_tmesh(knots, &sideways, 1, NULL, 0, NULL)));
    FAILS(is(!kw_space_tmesh_lines(NULL)));
    FAILS(is(!kw_space_tmesh_anchors(NULL)));
}

static void test_contents(void) {
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    g_autoptr(GPtrArray) loops = g_ptr_array_new();
    for (int index = -2; index <= 2; index += 2) {
        KwModel *given = index ? model : NULL;
        FAILS(kw_model_add_from(model, given, index));
        FAILS(is(!kw_model_set_spline(given, index, kw_model_spline(model, 0), NULL)));
        FAILS(is(!kw_model_trims(given, index)));
        FAILS(is(!kw_model_set_trims(given, index, NULL, NULL)));
    }
    FAILS(kw_model_add_from(NULL, model, 0));
    FAILS(is(!kw_model_set_spline(model, 0, NULL, NULL)));
    g_ptr_array_add(loops, NULL);
    FAILS(is(!kw_model_set_trims(model, 0, loops, NULL)));
    g_assert_cmpint(kw_model_count(model), ==, 2);
}

static void test_options(void) {
    g_autoptr(KwOptions) options = kw_options_new();
    for (int wrong = 0; wrong <= 1; wrong++) {
        KwOptions *given = wrong ? options : NULL;
        FAILS(kw_options_choose(given, wrong ? NULL : "0"));
        FAILS(kw_options_set_method(given, 3 * wrong));
        FAILS(kw_options_set_boundary(given, 3 * wrong));
        FAILS(kw_options_set_averaging(given, 3 * wrong));
        FAILS(kw_options_set_history(given, 3 * wrong));
        FAILS(kw_options_set_metric(given, 2 * wrong));
        FAILS(kw_options_set_side(given, 3 * wrong));
        FAILS(kw_options_set_corners(given, 2 * wrong));
        FAILS(kw_options_set_degree(given, -wrong));
        FAILS(kw_options_set_mesh_tolerance(given, -wrong));
        FAILS(kw_options_set_gap(given, -wrong));
        FAILS(kw_options_set_angle(given, -wrong));
    }
    FAILS(kw_options_set_degree(options, KW_MAX_DEGREE + 1));
    FAILS(kw_options_set_mesh_tolerance(options, NAN));
    FAILS(kw_options_set_tspline(NULL, true));
    FAILS(kw_options_set_faceted(NULL, true));
    FAILS(kw_options_set_volumes(NULL, true));
    FAILS(kw_options_set_keep_splines(NULL, true));
    FAILS(kw_options_free(NULL));
}

static void test_reports(void) {
    g_autoptr(KwReport) report = kw_report_new();
    FAILS(kw_report_free(NULL));
    FAILS(is(kw_report_count(NULL) == 0));
    FAILS(is(!kw_report_warnings(NULL)));
    FAILS(is(!kw_report_bodies(NULL)));
    for (int entry = -2; entry <= 0; entry++) {
        const KwReport *given = entry == KW_REPORT_WHOLE ? NULL : report;
        FAILS(is(isnan(kw_report_figure(given, entry, KW_FIGURE_MAX))));
        FAILS(is(!kw_report_figures(given, entry, KW_FIGURE_MAX, NULL)));
        FAILS(is(!kw_report_name(given, entry)));
    }
    FAILS(is(isnan(kw_report_figure(report, KW_REPORT_WHOLE, 1000))));
    FAILS(is(!kw_study(NULL, report, NULL, NULL)));
    FAILS(is(!kw_study("sine", NULL, NULL, NULL)));
}

static void test_operations(void) {
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    g_autoptr(KwReport) report = kw_report_new();
    FAILS(is(!kw_model_select(NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_apply(NULL, (const char *[]){NULL}, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_apply(model, NULL, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_simplify(NULL, 1, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_compare(NULL, model, NULL, report, NULL, NULL)));
    FAILS(is(!kw_model_compare(model, NULL, NULL, report, NULL, NULL)));
    FAILS(is(!kw_model_compare(model, model, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_lift_normals(NULL, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_offset(NULL, 1, 0, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_thicken(NULL, 1, 0, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_project_formula(NULL, "a", "x", NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_project_formula(model, "", "x", NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_project_formula(model, "a", NULL, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_formula_check(NULL, NULL)));
    FAILS(is(!kw_model_transfer_field(NULL, "a", model, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_transfer_field(model, NULL, model, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_transfer_field(model, "a", NULL, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_fit(NULL, 1, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_load_points(NULL, NULL, NULL)));
    FAILS(is(!kw_model_export(NULL, "a.kw", NULL, NULL, NULL, NULL, NULL)));
    FAILS(is(!kw_model_export(model, NULL, NULL, NULL, NULL, NULL, NULL)));
    FAILS(is(kw_format_traits(NULL) == 0));
}

static void test_lengths(void) {
    const char *unit = NULL;
    FAILS(is(!kw_length_read(NULL, room, &unit, NULL)));
    FAILS(is(!kw_length_read("1", NULL, &unit, NULL)));
    FAILS(is(!kw_length_read("1", room, NULL, NULL)));
    FAILS(is(!kw_length_convert(1, "cubit", "mm", room, NULL)));
    FAILS(is(!kw_length_convert(1, "in", "mm", NULL, NULL)));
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
    g_test_add_func("/preconditions/fields-and-meshes", test_fields_and_meshes);
    g_test_add_func("/preconditions/contents", test_contents);
    g_test_add_func("/preconditions/options", test_options);
    g_test_add_func("/preconditions/reports", test_reports);
    g_test_add_func("/preconditions/operations", test_operations);
    g_test_add_func("/preconditions/lengths", test_lengths);
    return g_test_run();
}
