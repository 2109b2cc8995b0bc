#include "tests/formats/samples.h"

#include "core/base/vector.h"
#include "core/body/analytic.h"
#include "core/formats/raw-spline.h"
#include "core/region/trim-curve.h"
#include "core/tessellate/build.h"
#include "core/tessellate/plan.h"

KwModel *sample_plate(void) {
    g_autoptr(KwSpline) edge =
        kw_analytic_line((double[]){0, 0, 0}, (double[]){1, 0, 0}, (KwInterval){0, 4, false}, NULL);
    g_autoptr(KwSpline) flat =
        kw_analytic_extrusion(edge, (double[]){0, 1, 0}, (KwInterval){0, 2, false}, NULL);
    g_autoptr(KwSpline) plate = apply(flat, "elevate u; insert u 1", 0, 0);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_ptr_array_add(kw_loop_list_add(loops),
                    kw_analytic_arc((double[]){1, 1, 0}, (double[]){0.5, 0, 0},
                                    (double[]){0, 0.5, 0}, (KwInterval){0, 2 * G_PI, true}, NULL));
    g_ptr_array_add(kw_loop_list_add(loops),
                    kw_curve_of_lines((double[]){4, 1, 4, 0, 0, 0, 0, 2, 3, 2}, 2, 5, NULL));
    KwModel *model = kw_model_new("in");
    kw_model_add_read(model, AWKWARD_NAME, plate, loops);
    return model;
}

bool use_converter(void) {
    g_autofree char *path = g_test_build_filename(G_TEST_BUILT, "../app/knotwork-converter", NULL);
    g_setenv("KNOTWORK_CONVERTER", path, true);
    return g_file_test(path, G_FILE_TEST_IS_EXECUTABLE);
}

KwModel *through_file(const KwModel *model, const char *name) {
    save_warnings(model, name);
    return load_model(scratch_path(name));
}

static const char *joined(GPtrArray *warnings) {
    g_ptr_array_add(warnings, NULL);
    char *text = g_strjoinv("\n", (char **)warnings->pdata);
    g_test_queue_free(text);
    return text;
}

const char *load_warnings(const char *path) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) model = kw_model_load(path, warnings, &error);
    g_assert_no_error(error);
    g_assert_nonnull(model);
    return joined(warnings);
}

const char *save_warnings(const KwModel *model, const char *name) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    kw_model_save(model, scratch_path(name), warnings, &error);
    g_assert_no_error(error);
    return joined(warnings);
}

void assert_load_refused(const char *path, const char *words) {
    GError *error = NULL;
    g_autoptr(KwModel) model = kw_model_load(path, NULL, &error);
    g_assert_null(model);
    assert_refused(&error, words);
}

void assert_save_refused(const KwModel *model, const char *name, const char *words) {
    GError *error = NULL;
    kw_model_save(model, scratch_path(name), NULL, &error);
    assert_refused(&error, words);
    g_assert_false(g_file_test(scratch_path(name), G_FILE_TEST_EXISTS));
}

KwMesh mesh_of(const KwObject *object) {
    const KwMeshSubject subject = {
        .spline = object->result, .trims = kw_object_trims(object), .original = object->original};
    g_autoptr(GArray) plan =
        kw_mesh_plan(&subject, 1, &(KwMeshOptions){.kind = KW_MESH_SKIN}, NULL, NULL);
    return kw_mesh_on(kw_mesh_plan_layout(plan, 0), NULL);
}

double mesh_area(const KwObject *object) {
    g_auto(KwMesh) mesh = mesh_of(object);
    g_autofree double *points = kw_mesh_sample(&mesh, object->result);
    const guint32 *corners = (guint32 *)mesh.cells->data;
    double area = 0;
    for (guint i = 0; i < mesh.cells->len; i += 3) {
        double sides[2][3];
        double normal[3];
        for (int k = 0; k < 6; k++)
            sides[k / 3][k % 3] =
                points[3 * corners[i + 1 + k / 3] + k % 3] - points[3 * corners[i] + k % 3];
        kw_cross(sides[0], sides[1], normal);
        area += kw_length(normal) / 2;
    }
    return area;
}

void assert_point(const KwSpline *spline, double u, double v, const char *expected) {
    double point[3] = {0};
    double wanted[3] = {0};
    parse_numbers(expected, wanted, 3);
    kw_spline_evaluate(spline, (double[]){u, v, 0}, point);
    if (!(kw_distance(point, wanted) < 1e-9))
        g_test_fail_printf("at %g, %g: expected %s, not %g %g %g", u, v, expected, point[0],
                           point[1], point[2]);
}
