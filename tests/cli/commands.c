// knotwork-cli as a script sees it.
#include "tests/support/cli.h"
#include "tests/support/support.h"

static void test_info(void) {
    g_autofree char *text = json_dumps(run_json("info in.kw --json", 2), 0);
    g_assert_cmpstr(text, ==,
                    "{\"name\": \"left\", \"kind\": \"tensor\", \"degrees\": [3, 3], \"points\": "
                    "121, \"elements\": 64}");
    assert_contains(run(0, "info in.kw --object right"), "1  right  tensor  3, 3     121     64\n");
    assert_contains(run(0, "--help"), "apply");
    assert_contains(run(0, "--version"), KW_VERSION);
}

static void test_apply(void) {
    json_t *object = run_json(
        "apply in.kw -o out.kw 'merge all' 'reduce v' --method l2 --boundary free --json", 2);
    const char *method = NULL;
    int points[2];
    int exact = 1;
    double seconds[2];
    KwDeviation told = {0};
    g_assert_cmpint(json_unpack(object,
                                "{s:i, s:i, s:b, s:s, s:{s:F, s:F, s:[FF!], s:F}, s:{s:F, s:F}}",
                                "points", &points[0], "points_before", &points[1], "exact", &exact,
                                "method", &method, "error", "rms", &told.rms, "max", &told.max,
                                "at", &told.at[0], &told.at[1], "bound", &told.bound, "seconds",
                                "project", &seconds[0], "measure", &seconds[1]),
                    ==, 0);
    g_assert_true(points[0] == 42 && points[1] == 121 && !exact);
    g_assert_cmpstr(method, ==, "l2");

    g_autoptr(KwSpline) source = load_spline("two-patches.kw", 0);
    g_autoptr(KwSpline) expected =
        apply(source, "merge all; reduce v", KW_METHOD_L2, KW_BOUNDARY_FREE);
    g_autoptr(KwModel) written = load_model(scratch_path("out.kw"));
    assert_identical(kw_model_spline(written, 0), expected);
    const KwDeviation found = measure(source, expected);
    g_assert_true(told.rms == found.rms && told.max == found.max && told.bound == found.bound);
    g_assert_true(told.at[0] == found.at[0] && told.at[1] == found.at[1]);
    g_assert_true(json_equal(json_object_get(object, "error"),
                             json_object_get(run_json("compare in.kw out.kw --json", 2), "error")));
}

static void test_exact_round_trip(void) {
    assert_contains(run(0, "apply in.kw -o fine.g2 'insert u 0.3' 'elevate all'"), "exact");
    json_t *back = run_json("apply fine.g2 -o fine.g2 'reduce all' 'remove u 0.3' --json", 2);
    g_assert_true(json_is_true(json_object_get(back, "exact")));
    run(0, "convert fine.g2 back.kw");
    g_assert_true(
        json_is_true(json_object_get(run_json("compare in.kw back.kw --json", 2), "exact")));
}

static void test_picked_objects(void) {
    run_json("apply in.kw -o out.kw --object 1 'merge u' --json", 1);
    g_autoptr(KwModel) model = load_model(scratch_path("out.kw"));
    g_autoptr(KwSpline) left = load_spline("two-patches.kw", 0);
    assert_identical(kw_model_spline(model, 0), left);
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(model, 1)), ==, 77);
    run_json("convert in.kw one.kw --object right --json", 1);
    run_json("compare in.kw one.kw --object right --json", 1);
    assert_contains(run(1, "compare in.kw one.kw"), "the files have 2 and 1 objects");
}

static void test_failures(void) {
    static const struct {
        int status;
        const char *arguments, *words;
    } cases[] = {
        {1, "apply in.kw -o out.kw 'merge u' 'remove u 0'",
         "object 0 (left): “remove u 0”: 0 is an end knot"},
        {1, "apply in.kw -o out.kw 'reduce u 3'", "below 1"},
        {1, "apply in.kw -o out.kw twist", "not a step"},
        {1, "apply in.kw -o out.kw 'merge u' --object 2", "no object has the number or name “2”"},
        {1, "convert none.g2 out.kw", "none.g2: cannot be read"},
        {1, "convert in.kw out.xyz", "the format is unknown"},
        {2, "", "a command is missing"},
        {2, "frobnicate", "not a command"},
        {2, "info", "usage: knotwork-cli info FILE"},
        {2, "info in.kw --colour", "--colour"},
        {2, "info in.kw --method l2", "takes no --method"},
        {2, "apply in.kw 'merge u'", "usage"},
        {2, "apply in.kw -o out.kw", "usage"},
        {2, "apply in.kw -o out.kw 'merge u' --boundary loose", "use keep, free or tangents"},
    };
    const char *out = scratch_file("out.kw", "precious");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        assert_contains(run(cases[i].status, cases[i].arguments), cases[i].words);
        g_autofree char *text = file_text(out);
        g_assert_cmpstr(text, ==, "precious");
    }
}

static void test_error_in_vtu(void) {
    run(0, "apply in.kw -o out.vtu 'merge all'");
    g_autofree char *text = file_text(scratch_path("out.vtu"));
    assert_contains(text, "Name=\"error\"");
}

static void test_simplify(void) {
    json_t *object = run_json("simplify in.kw -o out.kw --tolerance 1/10 --json", 2);
    g_assert_cmpint(json_integer_value(json_object_get(object, "points")), <, 121);
    object = run_json("compare in.kw out.kw --json", 2);
    g_assert_cmpfloat(json_number_value(json_object_get(json_object_get(object, "error"), "bound")),
                      <=, 0.1);
    assert_contains(run(0, "simplify in.kw -o out.kw --tolerance 0.1 --tspline --json"),
                    "\"gap\": {\"width\": 0}, \"held\": 0}");
    assert_contains(run(0, "info out.kw"), "tspline");
    assert_contains(run(0, "simplify in.kw -o out.kw --tolerance 0.1 --boundary free"),
                    "between left and right");
    assert_contains(run(0, "simplify in.kw -o out.kw --tolerance 0.1 --object 1"), "kept knots");
    run(0, "apply in.kw -o out.kw 'simplify 0.1' 'subdivide u'");
    assert_contains(run(2, "simplify in.kw -o out.kw"), "--tolerance");
    assert_contains(run(2, "simplify in.kw -o out.kw --tolerance 0"), "positive");
    assert_contains(run(2, "info in.kw --tspline"), "takes no");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/info", test_info);
    g_test_add_func("/cli/apply", test_apply);
    g_test_add_func("/cli/exact-round-trip", test_exact_round_trip);
    g_test_add_func("/cli/picked-objects", test_picked_objects);
    g_test_add_func("/cli/failures", test_failures);
    g_test_add_func("/cli/error-in-vtu", test_error_in_vtu);
    g_test_add_func("/cli/simplify", test_simplify);
    return g_test_run();
}
