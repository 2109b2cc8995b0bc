// Sewing: bodies, their sides and their volumes, and how they are stored.
#include "core/body/volume.h"
#include "core/document/bodies.h"
#include "core/region/trim-curve.h"
#include "core/spline/primitives.h"
#include "tests/formats/samples.h"
#include "tests/support/property.h"

#include <math.h>

static void add_quad(KwModel *model, double corners[4][3]) {
    g_autoptr(KwKnots) knots = kw_knots_uniform(1, 1);
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, (KwKnots *[]){knots, knots}, NULL);
    g_autoptr(KwSpline) quad = kw_spline_new(space, 3, 4, (const double *)corners, NULL, NULL);
    kw_model_add(model, "quad", quad);
}

// One side of the unit cube at `x`, in `strips` strips. Each is turned at random, and shaken.
static void add_side(KwModel *model, GRand *rand, double x, int side, int strips, double shake) {
    for (int strip = 0; strip < strips; strip++) {
        const int way = g_rand_int_range(rand, 0, 8);
        double corners[4][3];
        for (int i = 0; i < 4; i++) {
            const int a = (i >> (way >> 2) & 1) ^ (way & 1);
            const int b = (i >> (1 - (way >> 2)) & 1) ^ (way >> 1 & 1);
            corners[i][side / 2] = side % 2;
            corners[i][(side / 2 + 1) % 3] = (double)(strip + a) / strips;
            corners[i][(side / 2 + 2) % 3] = b;
            corners[i][0] += x;
            for (int c = 0; c < 3; c++)
                corners[i][c] += shake * g_rand_double_range(rand, -1, 1);
        }
        add_quad(model, corners);
    }
}

static void assert_solids(const KwModel *loose, guint count, double volume, double slack) {
    g_autoptr(KwModel) model = kw_model_sewn(loose);
    g_autoptr(GPtrArray) breps = kw_model_breps(model);
    g_assert_cmpuint(breps->len, ==, count);
    for (guint i = 0; i < count; i++) {
        g_assert_true(kw_brep_is_closed(breps->pdata[i]));
        check_at_most("volume", fabs(kw_brep_volume(breps->pdata[i], false) / volume - 1), slack);
    }
}

// With T-junctions, and gaps up to near the tolerance.
static void shaken_cube(GRand *rand) {
    const double shake = pow(10, g_rand_double_range(rand, -12, -4.7));
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int side = 0; side < 6; side++)
        add_side(model, rand, 0, side, g_rand_int_range(rand, 1, 6), shake);
    assert_solids(model, 1, 1, 20 * shake + 1e-12);
}

static void touching_cubes(GRand *rand) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int side = 0; side < 12; side++)
        add_side(model, rand, side % 2, side / 2, 1, 0);
    assert_solids(model, 2, 1, 1e-12);
}

static void test_round_shapes(void) {
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, (double[]){5, 0, 0}, 2);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "sphere", sphere);
    assert_solids(model, 1, 32 * G_PI / 3, 1e-7);
    g_autoptr(KwModel) cubes = load_model(data_path("faults/two-cubes.kw"));
    assert_solids(cubes, 1, 2, 1e-12);
}

static void test_what_stays_apart(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    add_side(model, rand, 0, 4, 1, 0);
    add_side(model, rand, 0, 4, 1, 0);     // its double
    add_side(model, rand, 1.001, 4, 1, 0); // beyond the tolerance
    g_autoptr(KwModel) sewn = kw_model_sewn(model);
    g_autoptr(GPtrArray) breps = kw_model_breps(sewn);
    g_assert_cmpuint(breps->len, ==, 3);
    for (guint i = 0; i < breps->len; i++)
        g_assert_false(kw_brep_is_closed(breps->pdata[i]));
}

// OpenVSP closes its shapes with faces that collapse to an edge.
static void test_faces_without_area(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int side = 0; side < 6; side++)
        add_side(model, rand, 0, side, 1, 0);
    add_quad(model, (double[4][3]){{0, 0, 0}, {1, 0, 0}, {0, 0, 0}, {1, 0, 0}});
    g_autoptr(KwModel) sewn = kw_model_sewn(model);
    g_autoptr(GPtrArray) breps = kw_model_breps(sewn);
    g_assert_cmpuint(breps->len, ==, 2);
    g_assert_true(kw_brep_is_closed(breps->pdata[0]));
    g_assert_false(kw_brep_is_listed(breps->pdata[1]));
}

static void test_chains(void) {
    static const double CORNERS[] = {0, 0, 1, 0, 1, 1, 0, 0};
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int i = 0; i < 3; i++) {
        g_autoptr(KwSpline) line = kw_curve_of_lines(CORNERS + 2 * i, 2, 2, NULL);
        g_autoptr(KwSpline) back = kw_curve_reversed(line);
        kw_model_add(model, "line", i == 1 ? back : line);
        g_autoptr(KwModel) sewn = kw_model_sewn(model);
        g_autoptr(GPtrArray) breps = kw_model_breps(sewn);
        g_assert_cmpuint(breps->len, ==, 1);
        g_assert_cmpint(kw_brep_is_closed(breps->pdata[0]), ==, i == 2);
        g_assert_cmpint(kw_model_object(sewn, i)->joins->reversed, ==, i == 1);
    }
}

// A box whose lid has been lifted beyond what sewing would find.
static KwModel *torn_box(void) {
    KwModel *model = load_model(data_path("faults/box-of-six.kw"));
    const KwPlacement shift = {{{1, 0, 0, 0.01}, {0, 1, 0, 0.01}, {0, 0, 1, 0.01}}};
    g_autoptr(KwSpline) moved = kw_spline_placed(kw_model_spline(model, 0), &shift);
    g_assert_true(kw_model_set_spline(model, 0, moved, NULL));
    return model;
}

static void test_stored_joins(void) {
    g_autoptr(KwModel) whole = load_model(data_path("faults/box-of-six.kw"));
    save_warnings(whole, "whole.kw");
    g_autofree char *plain = file_text(scratch_path("whole.kw"));
    g_assert_null(strstr(plain, "joins"));

    g_autoptr(KwModel) torn = torn_box();
    g_autoptr(KwModel) again = through_file(torn, "torn.kw");
    g_autoptr(GPtrArray) breps = kw_model_breps(again);
    g_assert_cmpuint(breps->len, ==, 1);
    g_assert_true(kw_brep_is_closed(breps->pdata[0]));
    g_assert_cmpfloat_with_epsilon(kw_brep_measure(breps->pdata[0], NULL).gap, 0.01 * sqrt(3),
                                   0.004);
}

static void test_stored_faults(void) {
    static const char *const FAULTS[][3] = {
        {"\"body\": 0", "\"body\": 1", "“body” must be a whole number from 0 to 0"},
        {"\"uses\": [[0, 0,", "\"uses\": [[0, 99,", "“edge” must be a whole number from -1 to 11"},
        {"-1, 3]]", "-1, 4]]", "“trim curve” must be a whole number from 0 to 3"},
        {"\"vertices\": [0, 1]", "\"vertices\": [0]",
         "entry 0 of “edges”: “vertices” must be a list of 2"},
        {"\"joins\"", "\"instance\": 0, \"joins\"",
         "“instance” must be a whole number from -1 to -1"},
        {"\"joins\"", "\"form\": {\"kind\": \"egg\"}, \"joins\"", "its “form” is of no known kind"},
        {"\"bodies\"", "\"instances\": [{\"parent\": 0}], \"bodies\"",
         "“parent” must be a whole number"},
        {"\"bodies\"", "\"instances\": [{\"placement\": [2,0,0,0,0,1,0,0,0,0,1,0]}], \"bodies\"",
         "but not distort"},
    };
    g_autoptr(KwModel) torn = torn_box();
    save_warnings(torn, "torn.kw");
    g_autofree char *sound = file_text(scratch_path("torn.kw"));
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++) {
        g_autoptr(GString) text = g_string_new(sound);
        g_assert_cmpuint(g_string_replace(text, FAULTS[i][0], FAULTS[i][1], 1), ==, 1);
        assert_load_refused(scratch_file("bad.kw", text->str), FAULTS[i][2]);
    }
}

// Another program may move the points of a face and leave its form.
static void test_stale_form(void) {
    for (int bent = 0; bent < 2; bent++) {
        g_autofree char *text = g_strdup_printf(
            "{\"format\": \"knotwork\", \"version\": 1, \"objects\": [{\"kind\": \"tensor\", "
            "\"degrees\": [1, 1], \"knots\": [[0,0,1,1], [0,0,1,1]], "
            "\"points\": [[0,0,0], [1,0,0], [0,1,0], [1,1,%d]], \"form\": {\"kind\": \"plane\", "
            "\"origin\": [0,0,0], \"axis\": [0,0,1], \"x\": [1,0,0]}}]}",
            bent);
        g_autoptr(KwModel) model = load_model(scratch_file("a.kw", text));
        g_assert_cmpint(kw_model_object(model, 0)->form.kind, ==,
                        bent ? KW_FORM_SPLINE : KW_FORM_PLANE);
    }
}

// Refined, they come back to their first size, and no tolerance takes them further.
static void conics(GRand *rand) {
    static const KwPrimitive SHAPES[] = {KW_PRIMITIVE_CIRCLE, KW_PRIMITIVE_CYLINDER,
                                         KW_PRIMITIVE_SPHERE, KW_PRIMITIVE_TORUS};
    g_autoptr(KwSpline) shape =
        kw_primitive_new(SHAPES[g_rand_int_range(rand, 0, 4)], (double[]){3, 1, 2}, 1);
    g_autoptr(KwSpline) fine =
        apply(shape, g_rand_boolean(rand) ? "elevate all;subdivide all" : "subdivide all",
              KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "round", fine);
    g_autoptr(KwModel) light =
        kw_model_simplify(model, pow(10, g_rand_double_range(rand, -3, 0)), NULL, NULL, NULL, NULL);
    check_at_most("distance", measure(shape, kw_model_spline(light, 0)).max, 1e-10);
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(light, 0)), ==,
                    kw_spline_point_count(shape));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/sewing/shaken-cube", shaken_cube, 100);
    add_property("/sewing/touching-cubes", touching_cubes, 20);
    add_property("/sewing/conics", conics, 16);
    g_test_add_func("/sewing/round-shapes", test_round_shapes);
    g_test_add_func("/sewing/what-stays-apart", test_what_stays_apart);
    g_test_add_func("/sewing/faces-without-area", test_faces_without_area);
    g_test_add_func("/sewing/chains", test_chains);
    g_test_add_func("/sewing/stored-joins", test_stored_joins);
    g_test_add_func("/sewing/stored-faults", test_stored_faults);
    g_test_add_func("/sewing/stale-form", test_stale_form);
    return g_test_run();
}
