// Offsets, shells and volumes in STEP and IGES, as Open CASCADE sees them.
#include "core/document/example-hull.h"
#include "core/spline/primitives.h"
#include "tests/body/judge.h"
#include "tests/formats/samples.h"
#include "tests/support/cli.h"

// Runs the command with `input` and each format as its output.
static void assert_solid(const char *command, const char *input, const char *options, double volume,
                         double slack, int analytic) {
    g_assert_true(use_converter());
    for (int k = 0; k < 2; k++) {
        const char *output = k ? "out.igs" : "out.step";
        g_autofree char *arguments =
            g_strdup_printf("%s '%s' %s %s", command, input, options, output);
        run(0, arguments);
        g_auto(Judgement) read = judge(scratch_path(output));
        g_assert_cmpint(read.solids, ==, 1);
        g_assert_cmpint(read.valid_solids, ==, 1);
        g_assert_cmpint(read.free_edges, ==, 0);
        g_assert_cmpint(read.analytic_faces, >=, k ? 0 : analytic);
        g_assert_cmpfloat_with_epsilon(read.volume / volume, 1, slack);
    }
}

static void test_sheets(void) {
    assert_solid("thicken", data_path("faults/plate-with-hole.kw"), "--thickness 2 -o",
                 2 * (1200 - 25 * G_PI), 1e-4, 0);
    assert_solid("thicken", data_path("faults/ridge.kw"), "--thickness 2 -o", 3954, 1e-3, 0);
}

static double rounded_box(double grown) {
    return ((40 + 2 * grown) * (30 + 2 * grown) - (4 - G_PI) * pow(5 + grown, 2)) *
           (20 + 2 * grown);
}

static void test_solid(void) {
    const char *box = data_path("faults/rounded-box.step");
    assert_solid("offset", box, "--distance 1 -o", rounded_box(1), 1e-4, 10);
    assert_solid("thicken", box, "--thickness 2 --side back -o", rounded_box(0) - rounded_box(-2),
                 1e-4, 20);
}

static const char *saved(KwSpline *spline) {
    g_autoptr(KwModel) model = kw_model_new("mm");
    kw_model_add(model, "shape", spline);
    kw_spline_unref(spline);
    save_warnings(model, "shape.kw");
    return scratch_path("shape.kw");
}

static void test_volumes(void) {
    const double centre[] = {0, 0, 0};
    assert_solid("convert", saved(kw_primitive_new(KW_PRIMITIVE_BLOCK, centre, 1)), "", 8, 1e-9, 0);
    saved(kw_primitive_new(KW_PRIMITIVE_SPHERE, centre, 1));
    run(0, "thicken shape.kw -o volume.kw --thickness 0.2");
    assert_solid("convert", "volume.kw", "", 4 * G_PI / 3 * (pow(1.1, 3) - pow(0.9, 3)), 2e-3, 0);
    run(0, "thicken shape.kw -o folded.kw --thickness 3");
    assert_contains(run(1, "convert folded.kw folded.step"), "folds over itself");
}

// Its sides are closer than sewing could tell apart.
static void test_thin_volume(void) {
    g_autofree char *arguments =
        g_strdup_printf("thicken '%s' -o volume.kw --thickness 0.05", data_path("faults/tube.kw"));
    run(0, arguments);
    assert_solid("convert", "volume.kw", "", 2 * G_PI * 50 * 1000 * 0.05, 1e-5, 0);
}

static void test_tspline(void) {
    const char *ship = saved(kw_hull_new());
    g_autoptr(KwModel) model = load_model(ship);
    assert_solid("thicken", ship, "--thickness 0.1 -o", 0.1 * mesh_area(kw_model_object(model, 0)),
                 0.01, 0);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/shells/sheets", test_sheets);
    g_test_add_func("/shells/solid", test_solid);
    g_test_add_func("/shells/volumes", test_volumes);
    g_test_add_func("/shells/thin-volume", test_thin_volume);
    g_test_add_func("/shells/tspline", test_tspline);
    return g_test_run();
}
