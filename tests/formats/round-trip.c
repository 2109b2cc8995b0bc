#include "core/document/model-objects.h"
#include "core/spline/field.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"

#include <locale.h>

static KwModel *saved_and_loaded(const KwModel *model, const char *name) {
    g_autoptr(GError) error = NULL;
    kw_model_save(model, scratch_path(name), NULL, &error);
    g_assert_no_error(error);
    return load_model(scratch_path(name));
}

static void random_models(GRand *rand) {
    g_autoptr(KwSpline) spline = random_object(rand, WITH_ANYTHING);
    g_autoptr(KwSpace) space = random_change(rand, spline->space);
    g_autoptr(KwSpline) result = project(spline, space, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "source", spline);
    kw_model_add(model, "result", result);
    g_autoptr(KwModel) native = saved_and_loaded(model, "a.kw");
    assert_identical(spline, kw_model_spline(native, 0));
    assert_identical(result, kw_model_spline(native, 1));
    g_autoptr(KwModel) g2 = saved_and_loaded(model, "a.G2");
    assert_same_shape(spline, kw_model_spline(g2, 0));
    if (!spline->weights)
        g_assert_cmpmem(spline->points, kw_spline_point_count(spline) * 24,
                        kw_model_spline(g2, 0)->points,
                        kw_spline_point_count(kw_model_spline(g2, 0)) * 24);
}

static void check_version_1(const KwModel *model) {
    g_assert_cmpstr(kw_model_units(model), ==, "mm");
    const KwObject *arc = kw_model_object(model, 0);
    g_assert_cmpstr(arc->name, ==, "Bézier \"arc\"");
    g_assert_true(arc->hidden);
    g_assert_cmpmem(arc->result->points, 48, ((double[]){1, -0.0, 1, 1, 5e-324, 1}), 48);
    g_assert_cmpfloat(kw_spline_field(arc->result, 0)->values[2], ==, 0.30000000000000004);
    g_assert_true(kw_model_spline(model, 1)->space->knots[0]->periodic);

    g_autoptr(KwObject) edit = kw_object_measured(kw_model_object(model, 2), NULL, NULL);
    assert_history(edit, "remove u 1/2");
    g_assert_true(edit->options.method == KW_METHOD_L2 && edit->report.method == KW_METHOD_L2);
    g_assert_true(edit->options.boundary == KW_BOUNDARY_FREE);
    g_assert_cmpint(kw_spline_point_count(edit->original), ==, 3);
    g_assert_cmpfloat(edit->deviation.max, ==, 0.5);
}

static void test_version_1(void) {
    g_autoptr(KwModel) model = load_model(data_path("version-1.kw"));
    g_autoptr(KwModel) again = saved_and_loaded(model, "a.kw");
    check_version_1(model);
    check_version_1(again);
    for (int i = 0; i < 3; i++) {
        assert_identical(kw_model_spline(model, i), kw_model_spline(again, i));
        assert_identical(kw_model_object(model, i)->original, kw_model_object(again, i)->original);
    }
}

static void test_version_1_edits(void) {
    g_autoptr(KwModel) given = load_model(data_path("version-1-edits.kw"));
    g_autoptr(KwModel) model = saved_and_loaded(given, "a.kw");
    double point[3];
    kw_spline_evaluate(kw_model_spline(model, 0), (double[]){0.5, 0.5, 0.5}, point);
    g_assert_cmpmem(point, sizeof point, ((double[]){0.5, 1, 2}), sizeof point);

    g_autoptr(KwObject) light = kw_object_measured(kw_model_object(model, 1), NULL, NULL);
    assert_history(light, "simplify 0.5; insert u 0.25");
    g_assert_cmpint(kw_spline_point_count(light->simplified), ==, 2);
    g_assert_cmpfloat_with_epsilon(light->deviation.max, 0.25, 1e-12);

    const KwObject *local = kw_model_object(model, 2);
    assert_history(local, "insert u 1 from 0 to 1");
    g_assert_cmpstr(kw_space_kind(local->original->space), ==, "tensor");
    g_assert_cmpstr(kw_space_kind(local->result->space), ==, "tspline");
    assert_same_shape(local->original, local->result);
}

static void test_g2(void) {
    g_autoptr(KwModel) model = load_model(data_path("arc.g2"));
    g_assert_cmpmem(kw_model_spline(model, 0)->points, 48, ((double[]){1, 0, 1, 1, 0, 1}), 48);
    g_assert_true(kw_model_save(model, scratch_path("a.g2"), NULL, NULL));
    g_autofree char *given = file_text(data_path("arc.g2"));
    g_autofree char *written = file_text(scratch_path("a.g2"));
    g_assert_cmpstr(written, ==, given);

    g_autoptr(KwModel) rich = load_model(data_path("version-1.kw"));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_assert_true(kw_model_save(rich, scratch_path("a.g2"), warnings, NULL));
    g_assert_cmpuint(warnings->len, ==, 5); // units, names, fields, periodicity, steps
}

static void test_decimal_comma(void) {
    g_autofree char *command =
        g_strdup_printf("localedef -i de_DE -f ISO-8859-1 '%s'", scratch_path("de_DE"));
    g_spawn_command_line_sync(command, NULL, NULL, NULL, NULL);
    g_setenv("LOCPATH", scratch_folder(), true);
    if (!setlocale(LC_NUMERIC, "de_DE")) {
        g_test_skip("localedef cannot build de_DE; install the package locales");
        return;
    }
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
    test_version_1();
    test_g2();
    g_autoptr(KwSpline) patch = load_spline("two-patches.kw", 0);
    g_autoptr(KwSpace) space = try_steps(patch->space, "remove u 0.125", NULL);
    g_assert_nonnull(space);
    g_assert_nonnull(setlocale(LC_NUMERIC, "C"));
}

// Other people's files, which are not part of the project.
static void test_corpus(void) {
    static const char *const names[] = {"teapot.g2", "sphere.g2", "hole2D.g2", "3d_uneven.g2"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *path =
            g_test_get_filename(G_TEST_DIST, "../../shared/corpus/g2", names[i], NULL);
        if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
            g_test_skip("there is no ../shared/corpus");
            return;
        }
        g_autoptr(KwModel) model = load_model(path);
        g_autoptr(KwModel) again = saved_and_loaded(model, "a.g2");
        for (int k = 0; k < kw_model_count(model); k++) {
            g_autoptr(KwSpline) fine =
                apply(kw_model_spline(again, k), "elevate all; subdivide all", 0, 0);
            g_autoptr(KwSpline) back = apply(fine, "merge all; reduce all", 0, 0);
            assert_same_shape(kw_model_spline(model, k), back);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/round-trip/random-models", random_models, 30);
    g_test_add_func("/round-trip/version-1", test_version_1);
    g_test_add_func("/round-trip/version-1-edits", test_version_1_edits);
    g_test_add_func("/round-trip/g2", test_g2);
    g_test_add_func("/round-trip/decimal-comma", test_decimal_comma);
    g_test_add_func("/round-trip/corpus", test_corpus);
    return g_test_run();
}
