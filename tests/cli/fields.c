// The commands for normals, shells, formulas and point lists, as a script sees them.
#include "tests/support/fields.h"
#include "core/document/example-hull.h"
#include "core/spline/field.h"
#include "tests/support/cli.h"

static void save_as(const char *name, KwSpline *first, KwSpline *second) {
    g_autoptr(KwModel) model = kw_model_new("mm");
    KwSpline *const splines[] = {first, second};
    for (int i = 0; i < 2 && splines[i]; i++) {
        kw_model_add(model, i ? "second" : "first", splines[i]);
        kw_spline_unref(splines[i]);
    }
    g_assert_true(kw_model_save(model, scratch_path(name), NULL, NULL));
}

static double error_in(const json_t *object, const char *key) {
    const json_t *value = json_object_get(json_object_get(object, "error"), key);
    g_assert_true(json_is_number(value));
    return json_number_value(value);
}

static int width_of(const char *file, int index, const char *name) {
    g_autoptr(KwModel) model = load_model(scratch_path(file));
    const int field = kw_spline_find_field(kw_model_spline(model, index), name);
    return field < 0 ? 0 : kw_spline_field(kw_model_spline(model, index), field)->width;
}

static void test_normals(void) {
    save_as("a.kw", kw_hull_new(), shape_of(KW_PRIMITIVE_BLOCK));
    const json_t *bezier = run_json("normals a.kw -o b.kw --method bezier --json", 1);
    const json_t *l2 = run_json("normals b.kw -o b.kw --method l2 --object first --json", 1);
    g_assert_cmpfloat(error_in(l2, "rms"), <, error_in(bezier, "rms"));
    g_assert_cmpfloat(error_in(l2, "angle"), >, 0);
    g_assert_cmpint(width_of("b.kw", 0, "normal"), ==, 3);
    g_assert_cmpint(width_of("b.kw", 1, "normal"), ==, 0);
    assert_contains(run(1, "normals a.kw -o b.kw --object 1"), "(second): a volume has no normals");
}

static void test_shells(void) {
    save_as("a.kw", kw_hull_new(), NULL);
    const json_t *moved =
        run_json("offset a.kw -o b.kw --distance -0.1 --tolerance 2e-3 --json", 1);
    g_assert_cmpfloat(error_in(moved, "max"), <=, 2e-3);
    assert_contains(run(0, "thicken a.kw -o b.kw --thickness 1/10"), "5  first wall v1");
    const json_t *solid = run_json("thicken in.kw -o b.kw --thickness 0.01 --json", 2);
    g_assert_cmpuint(json_array_size(json_object_get(solid, "degrees")), ==, 3);
}

static void test_fields(void) {
    save_as("a.kw", unit_grid(2, 2, 3), NULL);
    save_as("b.kw", unit_grid(2, 3, 2), NULL);
    const json_t *made = run_json("project a.kw -o a.kw --name t --function '-x*y, v' --json", 1);
    g_assert_true(json_is_true(json_object_get(made, "exact")));
    g_assert_cmpfloat(error_in(run_json("transfer a.kw b.kw -o c.kw --name t --json", 1), "max"), <,
                      1e-12);
    g_assert_cmpint(width_of("c.kw", 0, "t"), ==, 2);
    assert_contains(run(1, "project a.kw -o d.kw --name t --function 'x+q'"), "x+q\n    ^");
    assert_contains(run(1, "project a.kw -o d.kw --name t --function 1/x"), "infinite at u = 0");
    assert_contains(run(1, "transfer a.kw b.kw -o d.kw --name s"), "field “s”");
    g_assert_false(g_file_test(scratch_path("d.kw"), G_FILE_TEST_EXISTS));
}

static void test_fit(void) {
    scratch_file("arc.csv", "x;y\n0;0\n1;0,8\n2;1\n3;0,7\n4;0,1\n");
    const json_t *curve = run_json("fit arc.csv -o a.kw --tolerance 0.01 --degree 2 --json", 1);
    g_assert_cmpstr(json_string_value(json_object_get(curve, "name")), ==, "arc");
    g_assert_cmpint(json_integer_value(json_object_get(curve, "points_before")), ==, 5);
    g_assert_cmpfloat(error_in(curve, "max"), <=, 0.01);
}

static void test_usage(void) {
    static const char *const FAULTS[][2] = {
        {"offset in.kw -o a.kw", "needs --distance"},
        {"offset in.kw -o a.kw --distance 0,5", "needs --distance with a number"},
        {"thicken in.kw -o a.kw --thickness 0", "a positive number"},
        {"normals in.kw -o a.kw --tolerance 1", "takes no --tolerance"},
        {"normals in.kw -o a.kw --averaging even", "parametric, physical or equal"},
        {"project in.kw -o a.kw --function x", "needs --name"},
        {"fit a.csv -o a.kw --tolerance 1 --degree 0", "from 1 to 40"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++)
        assert_contains(run(2, FAULTS[i][0]), FAULTS[i][1]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/normals", test_normals);
    g_test_add_func("/cli/shells", test_shells);
    g_test_add_func("/cli/fields", test_fields);
    g_test_add_func("/cli/fit", test_fit);
    g_test_add_func("/cli/field-usage", test_usage);
    return g_test_run();
}
