// T-splines and extracted surfaces in the formats that are not made for them.
#include "core/formats/formats-internal.h"
#include "core/formats/losses.h"
#include "core/spline/field.h"
#include "core/spline/primitives.h"
#include "core/spline/tspline.h"
#include "tests/formats/samples.h"

#include <math.h>

static const double AREAS[] = {2, 2.5, 0.5};

static void test_version_1(void) {
    g_autoptr(KwModel) model = load_model(data_path("version-1-spaces.kw"));
    g_autoptr(KwModel) again = through_file(model, "a.kw");
    g_assert_cmpstr(load_warnings(data_path("version-1-spaces.kw")), ==, "");
    assert_point(kw_model_spline(model, 0), 0.5, 1.75, "0.5 1.75 0");
    assert_point(kw_model_spline(model, 1), 1.5, 0.5, "5.5 6 0");
    for (int i = 0; i < 3; i++) {
        assert_identical(kw_model_spline(model, i), kw_model_spline(again, i));
        g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(again, i)), AREAS[i], 1e-9);
    }
}

static void test_fields(void) {
    g_autoptr(KwModel) model = load_model(data_path("version-1-spaces.kw"));
    g_autoptr(KwModel) converted = kw_format_convert_spaces(&KW_FORMAT_G2, model, &(KwIo){0}, NULL);
    g_autoptr(KwSpline) first = kw_spline_of_field(kw_model_spline(converted, 0), 0);
    g_autoptr(KwSpline) last = kw_spline_of_field(kw_model_spline(converted, 2), 0);
    assert_point(first, 0.5, 1.5, "0.5 0 0");
    assert_point(last, 1, 1, "6 0 0");
    for (int i = 0; i < 3; i++)
        g_assert_null(strstr(
            save_warnings(model, (const char *[]){"a.stl", "a.mesh.obj", "a.vtu"}[i]), "NURBS"));
}

static void test_format(gconstpointer name) {
    const KwFormat *format = kw_format_for_path(name, NULL);
    if ((format == &KW_FORMAT_IGES || format == &KW_FORMAT_STEP) && !use_converter()) {
        g_test_skip("this build has no converter");
        return;
    }
    g_autoptr(KwModel) model = load_model(data_path("version-1-spaces.kw"));
    g_autoptr(KwSpline) curved = load_spline("tspline-3x2.kw", 0);
    kw_model_add(model, "curved", curved);
    assert_contains(save_warnings(model, name), "converted exactly to NURBS");
    assert_contains(save_warnings(model, name), "converted to NURBS faces");
    g_autoptr(KwModel) again = through_file(model, name);
    g_assert_cmpint(kw_model_count(again), ==, 5);
    g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(again, 0)),
                                   format->holds & KW_HOLDS_TRIMS ? 2 : 4, 1e-6);
    g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(again, 2)), 2, 1e-6);
    g_assert_true(measure(curved, kw_model_spline(again, 4)).exact);
}

static void test_extracted_mesh(void) {
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, (double[]){0, 0, 0}, 1);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "sphere", sphere);
    g_autoptr(KwModel) extracted = through_file(model, "a.iga");
    g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(extracted, 0)), 4 * G_PI, 0.02);
}

// Complete rows, each crossed by a short line of its own: few elements, but many lines.
static KwSpline *staircase(int rows) {
    g_autoptr(KwKnots) knots = kw_knots_uniform(1, rows);
    KwTMesh *mesh = kw_tmesh_new((KwKnots *[]){knots, knots}, false);
    const int last = kw_tmesh_last(mesh, 0);
    for (int i = 2; i < last - 1; i++)
        kw_tmesh_draw(mesh, 1, i, (KwRun){0, last});
    for (int i = 2; i + 1 < last - 1; i++)
        kw_tmesh_draw(mesh, 0, i, (KwRun){i, i + 1});
    kw_tmesh_compact(mesh);
    g_autoptr(KwSpace) space = kw_space_new_tspline(mesh, NULL, NULL);
    double *points = g_new(double, 2 * (size_t)space->tspline->count);
    for (int i = 0; i < 2 * space->tspline->count; i++)
        points[i] = kw_factor_greville(space->tspline->functions[i / 2].factors[i % 2]);
    return kw_spline_take(space, 2, points, NULL);
}

// The length of the edges that only one triangle has.
static double open_length(const KwMesh *mesh, const double *points) {
    g_autoptr(GHashTable) edges = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    const guint32 *corners = (const guint32 *)mesh->cells->data;
    double length = 0;
    for (guint i = 0; i < mesh->cells->len; i++) {
        const size_t a = corners[i];
        const size_t b = corners[i / 3 * 3 + (i + 1) % 3];
        const gint64 key = (gint64)(MIN(a, b) * mesh->count + MAX(a, b));
        length += (g_hash_table_add(edges, g_memdup2(&key, sizeof key)) ? 1 : -1) *
                  hypot(points[3 * a] - points[3 * b], points[3 * a + 1] - points[3 * b + 1]);
    }
    return length;
}

static void test_many_lines(void) {
    g_autoptr(KwSpline) spline = staircase(600);
    g_autoptr(KwObject) object = kw_object_new("stairs", spline);
    g_auto(KwMesh) mesh = mesh_of(object);
    g_autofree double *points = kw_mesh_sample(&mesh, spline);
    g_assert_cmpint(mesh.count, <, 20 * spline->space->elements);
    g_assert_cmpfloat_with_epsilon(open_length(&mesh, points), 4, 1e-9);
    g_assert_cmpfloat_with_epsilon(mesh_area(object), 1, 1e-9);

    g_autoptr(KwModel) model = load_model(data_path("version-1-spaces.kw"));
    object->trims = kw_trims_ref(kw_model_object(model, 2)->trims);
    g_assert_cmpfloat_with_epsilon(mesh_area(object), 0.5, 1e-6);

    // Cells at the raised corner are halved again, and their neighbours are not.
    g_autoptr(KwSpline) bent = kw_spline_with_point(spline, 0, (double[]){0, 0, 0.5}, 4, NULL);
    g_autoptr(KwObject) curved = kw_object_new("bent", bent);
    g_auto(KwMesh) finer = mesh_of(curved);
    g_autofree double *flat = kw_mesh_sample(&finer, spline);
    g_assert_cmpint(finer.count, >, mesh.count);
    g_assert_cmpfloat_with_epsilon(open_length(&finer, flat), 4, 1e-9);
}

static void test_faint_element(void) {
    g_autoptr(KwModel) model = load_model(scratch_file(
        "faint.iga", "type plane\nnodeN 3\nelemN 1\nnode 0 0 0 1\nnode 1 0 0 1\nnode 0 1 0 1\n"
                     "belem 3 1 1\n0 1 2\n1 0 0 0\n0 1 0 0\n0 0 1 1e-75\n"));
    assert_save_refused(model, "a.g2", "surface 1 cannot be converted to NURBS: weight");
}

int main(int argc, char **argv) {
    static const char *const names[] = {"a.g2",  "a.xml",  "a.json", "a.txt",
                                        "a.obj", "a.iges", "a.step"};
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/spaces/version-1", test_version_1);
    g_test_add_func("/spaces/fields", test_fields);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_strconcat("/spaces/", names[i] + 2, NULL);
        g_test_add_data_func(path, names[i], test_format);
    }
    g_test_add_func("/spaces/extracted-mesh", test_extracted_mesh);
    g_test_add_func("/spaces/faint-element", test_faint_element);
    g_test_add_func("/spaces/many-lines", test_many_lines);
    return g_test_run();
}
