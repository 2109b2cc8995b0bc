// Whole operations on unstructured T-splines.
#include "core/base/vector.h"
#include "core/body/volume.h"
#include "core/document/bodies.h"
#include "core/measure/locator.h"
#include "core/spline/field.h"
#include "tests/formats/samples.h"
#include "tests/support/fields.h"
#include "tests/umesh/cages.h"

static KwModel *model_of(CageShape shape, int valence, int size) {
    g_autoptr(KwSpline) spline = cage_of(shape, valence, size, true, NULL);
    KwModel *model = kw_model_new(NULL);
    kw_model_add(model, "shape", spline);
    return model;
}

static KwModel *after(const KwModel *model, const char *step, GError **error) {
    return kw_model_apply(model, (const char *[]){step, NULL}, NULL, NULL, NULL, error);
}

static void test_simplify(void) {
    // Subdividing moves the surface around a star point, and nowhere else.
    const struct {
        CageShape shape;
        double tolerance;
    } cases[] = {{SHAPE_TORUS, 1e-9}, {SHAPE_TUBE, 1e-9}, {SHAPE_PRISM, 0.03}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(KwModel) first = model_of(cases[i].shape, 3, 2);
        g_autoptr(KwModel) fine = after(first, "subdivide all", NULL);
        g_autoptr(KwModel) saved = through_file(fine, "fine.kw");
        g_autoptr(KwModel) light =
            kw_model_simplify(saved, cases[i].tolerance, NULL, NULL, NULL, NULL);
        const KwSpline *result = kw_model_spline(light, 0);
        g_assert_cmpint(kw_spline_point_count(result), <=,
                        kw_spline_point_count(kw_model_spline(first, 0)));
        g_assert_cmpfloat(measure(kw_model_spline(saved, 0), result).bound, <=, cases[i].tolerance);
    }
}

static void test_offset(void) {
    g_autoptr(KwModel) model = model_of(SHAPE_DISC, 5, 1);
    g_autoptr(KwModel) moved = kw_model_offset(model, 0.1, 1e-3, NULL, NULL, NULL, NULL);
    const KwSpline *offset = kw_model_spline(moved, 0);
    g_assert_nonnull(kw_space_ubasis(offset->space));
    g_autoptr(KwSpline) strip = kw_extracted_to_strip(kw_model_spline(model, 0));
    g_autoptr(KwLocator) locator = kw_locator_new((KwShape){strip, NULL});
    for (int e = 0; e < offset->space->elements; e++) {
        double point[3];
        kw_spline_evaluate(offset, (double[]){e + 0.3, 0.8}, point);
        g_assert_cmpfloat_with_epsilon(kw_locator_foot(locator, point, NULL).distance, 0.1, 1e-3);
    }
}

static double solid_volume(const KwModel *faces) {
    g_autoptr(GPtrArray) breps = kw_model_breps(faces);
    g_assert_cmpint(breps->len, ==, 1);
    g_assert_true(((const KwBrep *)breps->pdata[0])->body->solid);
    return kw_brep_volume(breps->pdata[0], false);
}

static void test_solids(void) {
    g_autoptr(KwModel) model = model_of(SHAPE_PRISM, 5, 1);
    g_autoptr(KwModel) faces = after(model, "to-tensor", NULL);
    g_assert_cmpint(kw_model_count(faces), <, kw_model_spline(model, 0)->space->elements);
    g_autoptr(KwOptions) options = kw_options_new();
    kw_options_set_solid(options, true);
    g_autoptr(KwModel) shell = kw_model_thicken(model, 0.01, 0, options, NULL, NULL, NULL);
    // No shape of a volume has less area than a ball.
    const double least = 0.01 * cbrt(36 * G_PI * pow(solid_volume(faces), 2));
    g_assert_cmpfloat(solid_volume(shell), >, 0.98 * least);
    g_assert_cmpfloat(solid_volume(shell), <, 1.2 * least);
}

static void test_fields(void) {
    g_autoptr(KwSpline) bare = cage_of(SHAPE_PRISM, 6, 1, true, NULL);
    g_autoptr(KwSpline) field = project_formula("x - 2*y, 7", bare, (KwFunctionOptions){0});
    g_autoptr(KwSpline) surface = kw_spline_with_field(bare, "heat", field);
    g_autoptr(KwSpline) fine = apply(surface, "subdivide all", KW_METHOD_BEZIER, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) heat = kw_spline_of_field(fine, kw_spline_find_field(fine, "heat"));
    g_assert_cmpfloat(formula_error("x - 2*y, 7", fine, heat).max, <, 1e-7);
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"elevate all", "cubic"},
        {"insert u 0.5", "patch"},
        {"insert u 0.5 on 999", "patch"},
    };
    g_autoptr(KwModel) model = model_of(SHAPE_PRISM, 3, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(after(model, cases[i][0], &error));
        assert_refused(&error, cases[i][1]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/umesh/simplify", test_simplify);
    g_test_add_func("/umesh/offset", test_offset);
    g_test_add_func("/umesh/solids", test_solids);
    g_test_add_func("/umesh/fields", test_fields);
    g_test_add_func("/umesh/refusals", test_refusals);
    return g_test_run();
}
