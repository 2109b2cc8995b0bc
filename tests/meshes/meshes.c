#include "core/formats/text/xml.h"
#include "core/spline/field.h"
#include "core/spline/primitives.h"
#include "tests/meshes/facets.h"

#include <math.h>

static void test_stl(void) {
    for (int i = 0; i < 3; i++) {
        g_autoptr(KwSpline) spline =
            kw_primitive_new(i ? KW_PRIMITIVE_BLOCK : KW_PRIMITIVE_SPHERE, (double[]){0, 0, 0}, 1);
        for (int k = 0; i == 2 && k < kw_spline_point_count(spline); k++)
            spline->points[3 * k] *= -1; // left-handed
        g_autoptr(KwModel) model = kw_model_new(NULL);
        kw_model_add(model, "solid", spline);
        save_warnings(model, "a.stl");
        g_autoptr(GArray) triangles = read_stl("a.stl");
        g_assert_cmpfloat_with_epsilon(enclosed_volume(triangles), i ? 8 : 4 * G_PI / 3, 0.01);
    }
}

static void test_obj(void) {
    g_autoptr(KwModel) model = sample_plate();
    save_warnings(model, "a.mesh.obj");
    g_autofree char *text = file_text(scratch_path("a.mesh.obj"));
    assert_contains(text, "o " AWKWARD_NAME "\nv ");
    assert_contains(text, "\nf 1 2 3\n");
    assert_contains(text, "\nv 3 2 0\n");
    g_assert_null(strstr(text, "\nv 4 2 0\n"));
}

static const KwXml *find_array(const KwXml *node, const char *name) {
    g_assert(node);
    const KwXml *found = g_strcmp0(kw_xml_attribute(node, "Name"), name) == 0 ? node : NULL;
    for (guint i = 0; !found && i < node->children->len; i++)
        found = find_array(node->children->pdata[i], name);
    return found;
}

static double largest_in(const KwXml *root, const char *name, int *count) {
    g_autofree double *values = kw_xml_numbers(find_array(root, name), name, count, NULL);
    double largest = 0;
    for (int i = 0; i < *count; i++)
        largest = fmax(largest, values[i]);
    return largest;
}

static void test_vtu(void) {
    g_autoptr(KwSpline) spline = load_spline("two-patches.kw", 0);
    const int count = kw_spline_point_count(spline);
    double *values = g_new0(double, 5 * count);
    for (int i = 0; i < count; i++)
        values[5 * i + 4] = 7;
    kw_spline_attach_field(spline, AWKWARD_NAME, 5, values);
    g_autoptr(KwObject) object = kw_object_new("patch", spline);
    g_autoptr(KwObject) edited = kw_object_with_script(object, "merge all", &object->options, NULL);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, edited);
    g_autoptr(KwModel) unmeasured = through_file(model, "a.kw");
    save_warnings(unmeasured, "a.vtu");

    g_autofree char *text = file_text(scratch_path("a.vtu"));
    g_autoptr(KwXml) root = kw_xml_parse(text, NULL);
    int points = 0;
    int length = 0;
    g_assert_cmpfloat_with_epsilon(largest_in(root, "error", &points), edited->deviation.max,
                                   1e-10);
    g_assert_cmpfloat_with_epsilon(largest_in(root, AWKWARD_NAME, &length), 7, 1e-10);
    g_assert_cmpint(length, ==, 5 * points);
    g_assert_cmpfloat(largest_in(root, "connectivity", &length), ==, points - 1);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/meshes/stl", test_stl);
    g_test_add_func("/meshes/obj", test_obj);
    g_test_add_func("/meshes/vtu", test_vtu);
    return g_test_run();
}
