// Lengths on the command line.
#include "tests/support/cli.h"
#include "tests/support/support.h"

#include <glib/gstdio.h>

static void write_arch(const char *name, const char *units, double scale) {
    g_autoptr(KwKnots) knots = knots_of(2, "0 0 0 0.5 1 1 1", false);
    g_autoptr(KwSpace) space = kw_space_new_tensor(1, &knots, NULL);
    const double points[] = {0, 0, scale, 1.02 * scale, 3 * scale, scale, 4 * scale, 0};
    g_autoptr(KwSpline) arch = kw_spline_new(space, 2, 4, points, NULL, NULL);
    g_autoptr(KwModel) model = kw_model_new(units);
    kw_model_add(model, "arch", arch);
    g_assert_true(kw_model_save(model, scratch_path(name), NULL, NULL));
}

static json_int_t points_after(const char *arguments) {
    return json_integer_value(json_object_get(run_json(arguments, 1), "points"));
}

static void test_named(void) {
    write_arch("inches.kw", "in", 1);
    write_arch("bare.kw", NULL, 1);
    assert_contains(run(0, "info inches.kw"), "Unit of length: in");
    assert_contains(run(0, "info inches.kw --json"), "\"units\": \"in\"");
    assert_contains(run(0, "info bare.kw --json"), "\"units\": null");
    const char *table = run(0, "simplify inches.kw -o a.kw --tolerance 0.02");
    assert_contains(table, "bound (in)");
    assert_contains(table, "Tolerance: 0.02 in (0.508 mm).");
    assert_contains(run(0, "offset inches.kw -o a.kw --distance 2.54mm"), "0.1 in (2.54 mm)");
    g_assert_null(strstr(run(0, "normals inches.kw -o a.kw"), "(in)"));
}

static void test_accepted(void) {
    write_arch("inches.kw", "in", 1);
    write_arch("bare.kw", NULL, 1);
    g_assert_cmpint(points_after("simplify inches.kw -o a.kw --tolerance 0.02 --json"), ==, 3);
    g_assert_cmpint(points_after("simplify inches.kw -o a.kw --tolerance 0.02mm --json"), ==, 4);
    assert_contains(run(1, "simplify bare.kw -o a.kw --tolerance 0.02mm"), "states no unit");
    assert_contains(run(2, "simplify inches.kw -o a.kw --tolerance 2ells"), "“ells” is not a unit");
    assert_contains(run(2, "thicken inches.kw -o a.kw --thickness=-1mm"), "a positive number");
    assert_contains(run(2, "convert inches.kw a.kw --mesh-tolerance 1mm"), "writing a mesh");
}

static void test_compared(void) {
    write_arch("inches.kw", "in", 1);
    write_arch("metric.kw", "mm", 25.4);
    const json_t *pair = run_json("compare inches.kw metric.kw --json", 1);
    g_assert_true(json_is_true(json_object_get(pair, "exact")));
}

static void test_point_files(void) {
    scratch_file("two.csv", "x (in),y (in)\n0,0\n1,0\n1,1\n999,999\n3,0\n4,0.1\n5,0\n");
    const json_t *first = run_json("fit two.csv -o a.kw --tolerance 0.1mm --json", 2);
    g_assert_cmpint(json_integer_value(json_object_get(first, "corners")), ==, 1);
    g_assert_true(json_is_number(json_object_get(json_object_get(first, "error"), "polygon")));
    g_autoptr(KwModel) model = load_model(scratch_path("a.kw"));
    g_assert_cmpstr(kw_model_units(model), ==, "in");
    g_assert_cmpint(kw_model_count(model), ==, 2);
}

static gsize stl_size(const char *options) {
    g_autofree char *arguments =
        g_strconcat("thicken tube.kw -o a.stl --thickness 0.2 ", options, NULL);
    run(0, arguments);
    GStatBuf status;
    g_assert_cmpint(g_stat(scratch_path("a.stl"), &status), ==, 0);
    return status.st_size;
}

static void test_mesh_tolerance(void) {
    g_autofree char *tube = file_text(data_path("faults/tube.kw"));
    scratch_file("tube.kw", tube);
    const gsize usual = stl_size("");
    g_assert_cmpuint(stl_size("--tolerance 1"), ==, usual);
    g_assert_cmpuint(stl_size("--tolerance 0.001"), >, 4 * usual);
    g_assert_cmpuint(stl_size("--tolerance 0.001 --mesh-tolerance 1"), <, usual);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/units-named", test_named);
    g_test_add_func("/cli/units-accepted", test_accepted);
    g_test_add_func("/cli/units-compared", test_compared);
    g_test_add_func("/cli/units-of-points", test_point_files);
    g_test_add_func("/cli/mesh-tolerance", test_mesh_tolerance);
    return g_test_run();
}
