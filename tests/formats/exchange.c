// Our own models through each text format, and what each refuses or warns of.
#include "core/formats/clamp.h"
#include "core/formats/formats-internal.h"
#include "core/spline/primitives.h"
#include "tests/formats/samples.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"

static const char *const NAMES[] = {"a.g2", "a.xml", "a.JSON", "a.txt", "a.obj", "a.dxf"};

static void random_models(GRand *rand) {
    const int directions = g_rand_int_range(rand, 1, 4);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwSpline) spline =
            random_spline(rand, directions, 4 - directions / 2, WITH_ANYTHING);
        kw_model_add(model, "part", spline);
    }
    for (size_t k = 0; k < G_N_ELEMENTS(NAMES); k++) {
        if (!(kw_format_for_path(NAMES[k], NULL)->holds & KW_HOLDS_CURVES << (directions - 1)))
            continue;
        note("%s", NAMES[k]);
        g_autoptr(KwModel) again = through_file(model, NAMES[k]);
        g_assert_cmpint(kw_model_count(again), ==, 2);
        for (int i = 0; i < 2; i++)
            assert_same_shape(kw_model_spline(model, i), kw_model_spline(again, i));
    }
}

static void clamping_keeps_the_shape(GRand *rand) {
    g_autoptr(KwSpline) spline = random_object(rand, WITH_ANYTHING);
    g_autoptr(KwSpline) clamped = kw_spline_clamped(spline);
    assert_same_shape(spline, clamped);
    for (int d = 0; d < clamped->space->directions; d++) {
        const KwKnots *knots = clamped->space->knots[d];
        g_assert_true(knots->values[0] == kw_knots_start(spline->space->knots[d]));
        g_assert_true(knots->values[knots->count + knots->degree] ==
                      kw_knots_end(spline->space->knots[d]));
    }
    g_autoptr(KwSpline) again = kw_spline_clamped(clamped);
    assert_identical(clamped, again);
}

static void test_clamped_loop(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/periodic-loop.kw"));
    g_autoptr(KwModel) again = through_file(model, "a.dxf");
    const KwSpline *loop = kw_model_spline(again, 0);
    g_autoptr(KwKnots) knots = knots_of(3, "0 0 0 0 1 2 3 4 4 4 4", false);
    g_assert_true(kw_knots_equal(loop->space->knots[0], knots));
    g_assert_cmpmem(loop->points, 24, loop->points + 18, 24);
    assert_point(loop, 0, 0, "40/3 32/3 0");
}

static void test_trims_and_names(void) {
    g_autoptr(KwModel) model = sample_plate();
    for (size_t k = 0; k + 1 < G_N_ELEMENTS(NAMES); k++) {
        const KwHolds holds = kw_format_for_path(NAMES[k], NULL)->holds;
        const char *warnings = save_warnings(model, NAMES[k]);
        g_autofree char *text = file_text(scratch_path(NAMES[k]));
        g_autoptr(KwModel) again = load_model(scratch_file("no-extension", text));
        g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(again, 0)),
                                       holds & KW_HOLDS_TRIMS ? PLATE_AREA : 8, 3e-4);
        g_assert_cmpint(!strstr(warnings, "holds no trims"), ==, !!(holds & KW_HOLDS_TRIMS));
        g_assert_cmpstr(kw_model_name(again, 0), ==,
                        holds & KW_HOLDS_NAMES ? AWKWARD_NAME : "surface 1");
        g_assert_cmpint(!strstr(warnings, "holds no names"), ==, !!(holds & KW_HOLDS_NAMES));
    }
}

static void test_refusals(void) {
    g_autoptr(KwModel) model = sample_plate();
    assert_save_refused(model, "a.dxf", "is a surface, which a .dxf file cannot hold");
    g_autoptr(KwSpline) block = kw_primitive_new(KW_PRIMITIVE_BLOCK, (double[]){0, 0, 0}, 1);
    kw_model_add(model, "block", block);
    assert_save_refused(model, "a.obj", "object 1 (block) is a volume");
    assert_save_refused(model, "a.json", "one kind of object");
    assert_load_refused(scratch_file("a.stl", "solid"), "written, but not read");
    g_assert_true(kw_format_for_path("a.MESH.obj", NULL) == &KW_FORMAT_OBJ_MESH);
    g_assert_true(kw_format_for_path("mesh.obj", NULL) == &KW_FORMAT_OBJ);
}

// A file that is cut short or has a wrong character is read or refused, and nothing worse.
static void test_damage(void) {
    g_autoptr(KwModel) plate = sample_plate();
    g_autoptr(KwModel) curve = kw_model_new("mm");
    kw_model_add(curve, "hole", kw_model_object(plate, 0)->trims->loops[1].curves->pdata[0]);
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    static const char *const wild[] = {"0", "-1", " 19999999 ", "1e300", "x", " ", "\n", "7"};
    for (size_t k = 0; k < G_N_ELEMENTS(NAMES); k++) {
        save_warnings(g_str_has_suffix(NAMES[k], "dxf") ? curve : plate, NAMES[k]);
        g_autofree char *whole = file_text(scratch_path(NAMES[k]));
        for (int round = 0; round < 100; round++) {
            g_autoptr(GString) text = g_string_new(whole);
            const int at = g_rand_int_range(rand, 0, (int)text->len);
            g_string_erase(text, at, round % 4 ? 1 : -1);
            g_string_insert(text, at, wild[g_rand_int_range(rand, 0, G_N_ELEMENTS(wild))]);
            g_autoptr(GError) error = NULL;
            g_autoptr(KwModel) model =
                kw_model_load(scratch_file(NAMES[k], text->str), NULL, &error);
            g_assert_true(model ? !error : error && g_utf8_validate(error->message, -1, NULL));
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/exchange/random-models", random_models, 20);
    add_property("/exchange/clamping-keeps-the-shape", clamping_keeps_the_shape, 100);
    g_test_add_func("/exchange/clamped-loop", test_clamped_loop);
    g_test_add_func("/exchange/trims-and-names", test_trims_and_names);
    g_test_add_func("/exchange/refusals", test_refusals);
    g_test_add_func("/exchange/damage", test_damage);
    return g_test_run();
}
