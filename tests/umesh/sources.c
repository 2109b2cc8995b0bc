// Where unstructured T-splines come from: cages, tensor surfaces and extractions.
#include "core/base/vector.h"
#include "core/formats/iga/embedded.h"
#include "core/measure/locator.h"
#include "tests/formats/samples.h"
#include "tests/formats/tsm-sample.h"
#include "tests/support/cli.h"
#include "tests/support/elements.h"
#include "tests/support/property.h"
#include "tests/umesh/cages.h"

#define CUBE_POINTS                                                                                \
    "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\n"
#define CUBE_SIDES "f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n"

// From places on `from` to the nearest of `to`.
static double distance_between(GRand *rand, const KwSpline *from, const KwSpline *to) {
    g_autoptr(KwSpline) strip = kw_extracted_to_strip(to);
    g_autoptr(KwLocator) locator = kw_locator_new((KwShape){strip, NULL});
    double most = 0;
    for (int e = 0; e < from->space->elements; e++) {
        const KwElement box = kw_space_element(from->space, e);
        double at[2];
        double point[3] = {0};
        for (int d = 0; d < 2; d++)
            at[d] = g_rand_double_range(rand, box.from[d], box.to[d]);
        kw_spline_evaluate(from, at, point);
        most = fmax(most, kw_locator_foot(locator, point, NULL).distance);
    }
    return most;
}

static KwSpline *cage_from(const char *text, const char *warning) {
    const char *path = scratch_file("cage.obj", text);
    assert_contains(load_warnings(path), warning);
    g_autoptr(KwModel) model = load_model(path);
    const KwSpline *spline = kw_model_spline(model, 0);
    g_assert_cmpstr(kw_space_kind(spline->space), ==, "unstructured-tspline");
    double gap = 0;
    double angle = 0;
    find_jumps(spline, &gap, &angle);
    g_assert_cmpfloat(gap, <, 1e-12);
    g_assert_cmpfloat(angle, <, 1e-8);
    return kw_spline_ref(spline);
}

static void test_obj(void) {
    g_autoptr(KwSpline) cube =
        cage_from(CUBE_POINTS CUBE_SIDES "f 4/1/1 3/1/1 2//1 1\nf -4 -3 -2 -1\n", "cage");
    g_assert_cmpint(kw_spline_point_count(cube), ==, 8);
    // A corner of the cube's Catmull-Clark surface is halfway to the middle.
    double corner[3];
    kw_spline_evaluate(cube, (double[]){0, 0}, corner);
    g_assert_cmpfloat_with_epsilon(kw_length(corner), sqrt(3) / 2, 1e-14);

    g_autoptr(KwSpline) turned = cage_from(CUBE_POINTS CUBE_SIDES "f 1 2 3 4\nf 5 6 7 8\n", "cage");
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_assert_cmpfloat(distance_between(rand, turned, cube), <, 1e-9);

    g_autoptr(KwSpline) house = cage_from(
        CUBE_POINTS "v 0 0 2\n" CUBE_SIDES "f 5 6 9\nf 6 7 9\nf 7 8 9\nf 8 5 9\n", "cage");
    g_assert_cmpint(kw_spline_point_count(house), ==, 9);
    g_autoptr(KwSpline) finned =
        cage_from(CUBE_POINTS "v 2 2 1\nv 2 2 -1\n" CUBE_SIDES "f 3 7 9 10\n", "cut open along");
    g_assert_cmpint(kw_spline_point_count(finned), >, 10);
}

static void test_facets(void) {
    g_autoptr(GString) text = g_string_new("v 0 0 0\nv 0 1 0\n");
    for (int i = 1; i <= 1200; i++)
        g_string_append_printf(text, "v %d %d 0\nf -3 -2 -1\n", (i + 1) / 2, (i + 1) % 2);
    assert_load_refused(scratch_file("scan.obj", text->str), "1200 triangles is no cage");
}

// With creased caps and equal intervals, the elements are the patches of Loop and Schaefer.
static void test_reference(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (int valence = 3; valence <= 8; valence++) {
        g_autoptr(KwSpline) reference = star_surface(valence, 0, NULL);
        g_autoptr(GString) text = g_string_new(NULL);
        const int n = 2 * valence;
        for (const double *p = reference->points; p < reference->points + 3 * (n + 2L); p += 3)
            g_string_append_printf(text, "v %.17g %.17g %.17g\n", p[0], p[1], p[2]);
        for (int i = 0; i < n; i++)
            g_string_append_printf(text, "f %d %d %d %d\n", n + 1 + i % 2, i + 1, (i + 1) % n + 1,
                                   (i + 2) % n + 1);
        g_autoptr(KwSpline) smooth = cage_from(text->str, "cage");
        g_autoptr(KwSpace) space = try_steps(smooth->space, "caps creased", NULL);
        g_autoptr(KwSpline) creased = kw_spline_relabel(smooth, space);
        g_assert_cmpfloat(distance_between(rand, reference, creased), <, 1e-9);
    }
}

static void stays_closed(GRand *rand) {
    g_autoptr(KwKnots) around = knots_of(3, "-4 -2.5 -1 0 1 3 4.5 6 7 8 10 11.5", true);
    g_autoptr(KwKnots) along = knots_of(3, "0 0 0 0 1 2.5 2.5 3 4 4 4 4", false);
    const int closed = g_rand_int_range(rand, 1, 4);
    KwKnots *knots[] = {closed & 1 ? around : along, closed & 2 ? around : along};
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, knots, NULL);
    double points[64][3];
    double weights[64];
    for (int k = 0; k < 64; k++) {
        const int row = k / 8;
        const double u = (closed & 1 ? k % 8 % 5 : k % 8 / 2.0) * 2 * G_PI / 5;
        const double v = (closed & 2 ? row % 5 : row / 2.0) * 2 * G_PI / 5;
        memcpy(points[k], (double[]){(3 + cos(v)) * cos(u), (3 + cos(v)) * sin(u), sin(v)},
               sizeof *points);
        weights[k] = 1 + 0.2 * sin(u + v);
    }
    g_autoptr(KwSpline) surface =
        kw_spline_new(space, 3, 64, *points, g_rand_boolean(rand) ? weights : NULL, NULL);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "ring", surface);
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) result =
        kw_model_apply(model, (const char *[]){"to-tspline uncut", NULL}, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    const KwSpline *uncut = kw_model_spline(result, 0);
    g_assert_cmpint(kw_spline_point_count(uncut), ==, closed == 3 ? 5 * 5 : 5 * 8);
    check_at_most("distance", distance_between(rand, surface, uncut), 1e-9);
}

static void test_embedded(void) {
    Sample sample = sample_grid(4, 4);
    sample.handles = false;
    sample.faces[3][3] = sample.faces[1][1] = -1;
    g_autofree char *text = sample_text(&sample, NULL);
    g_autoptr(KwModel) mesh = load_model(scratch_file("holed.tsm", text));
    g_autoptr(KwModel) elements = through_file(mesh, "holed.iga");
    const KwSpline *extracted = kw_model_spline(elements, 0);
    g_autoptr(GError) error = NULL;
    const char *steps[] = {"to-tspline", "subdivide all", NULL};
    g_assert_null(kw_model_apply(elements, steps, NULL, NULL, NULL, &error));
    assert_refused(&error, "to-tensor");

    g_assert_false(kw_iga_embed(extracted, "#TS0200\n", NULL));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_assert_true(kw_iga_embed(extracted, text, warnings));
    g_assert_cmpint(warnings->len, ==, 0);
    g_autoptr(KwModel) stored = through_file(elements, "stored.kw");
    g_autoptr(KwModel) edited = kw_model_apply(stored, steps, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    g_autoptr(KwModel) same = kw_model_apply(mesh, steps + 1, NULL, NULL, NULL, &error);
    g_assert_true(measure(kw_model_spline(same, 0), kw_model_spline(edited, 0)).exact);
}

static void test_command_line(void) {
    scratch_file("cube.obj", CUBE_POINTS CUBE_SIDES "f 4 3 2 1\nf 5 6 7 8\n");
    assert_contains(run(0, "info cube.obj --json"),
                    "\"kind\": \"unstructured-tspline\", \"degrees\": [3, 3], \"points\": 8");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/umesh/obj", test_obj);
    g_test_add_func("/umesh/facets", test_facets);
    g_test_add_func("/umesh/reference", test_reference);
    add_property("/umesh/stays-closed", stays_closed, 8);
    g_test_add_func("/umesh/embedded", test_embedded);
    g_test_add_func("/umesh/command-line", test_command_line);
    return g_test_run();
}
