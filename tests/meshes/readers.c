// meshio, VTK and admesh read our meshes.
#include "core/formats/text/json.h"
#include "core/spline/field.h"
#include "tests/meshes/facets.h"
#include "tests/readers/reader.h"
#include "tests/support/fields.h"

#include <math.h>

// Of the shell of faults/tube.kw.
static const double TUBE_VOLUME = 2 * G_PI * 50 * 0.2 * 1000;
static const double TUBE_AREA = 2 * G_PI * 50 * 2 * (1000 + 0.2);

// NULL where the reader is missing. Valid until the test ends.
static const json_t *read_mesh(const char *reader, const char *name) {
    const char *text =
        read_with_python(g_str_equal(reader, "vtk") ? "vtkmodules" : reader, "meshes/read-mesh.py",
                         (const char *[]){reader, scratch_path(name), NULL});
    json_t *found = text ? json_loads(text, 0, NULL) : NULL;
    g_assert_true(found || !text);
    g_test_queue_destroy((GDestroyNotify)json_decref, found);
    return found;
}

static void assert_found(const json_t *found, const char *key, double expected, double slack) {
    const json_t *value = json_object_get(found, key);
    if (!value || !(fabs(json_number_value(value) - expected) <= slack))
        g_test_fail_printf("%s is %.12g, not %.12g", key, value ? json_number_value(value) : NAN,
                           expected);
}

static void test_patches(gconstpointer reader) {
    g_autoptr(KwModel) model = load_model(data_path("faults/three-patches.kw"));
    for (int i = 0; i < 3; i++) {
        const char *name = (const char *[]){"a.vtu", "a.mesh.obj", "a.stl"}[i];
        save_mesh(model, name, 0);
        const json_t *found = read_mesh(reader, name);
        if (!found)
            return;
        assert_found(found, "triangles", 6, 0);
        assert_found(found, "area", 3, 1e-12);
        assert_found(found, "open", 8, 0);
    }
}

static void test_tube(gconstpointer reader) {
    g_autoptr(KwModel) model = shell_of("faults/tube.kw", 0.2);
    save_mesh(model, "a.stl", 0.001);
    const json_t *found = read_mesh(reader, "a.stl");
    if (!found)
        return;
    assert_found(found, "open", 0, 0);
    assert_found(found, "enclosed", TUBE_VOLUME, 1e-4 * TUBE_VOLUME);
    assert_found(found, "area", TUBE_AREA, 1e-5 * TUBE_AREA);
}

// A curve, a volume that carries its own points as a field, and an edited surface.
static void test_mixture(gconstpointer reader) {
    g_autoptr(KwSpline) circle = shape_of(KW_PRIMITIVE_CIRCLE);
    g_autoptr(KwSpline) block = kw_primitive_new(KW_PRIMITIVE_BLOCK, (double[]){5, 5, 5}, 1);
    g_autoptr(KwSpline) carrier = kw_spline_with_field(block, "position", block);
    g_autoptr(KwSpline) grid = unit_grid(2, 2, 1);
    g_autoptr(KwSpline) arch = project_formula("x, y, x*(1 - x)", grid, (KwFunctionOptions){0});
    g_autoptr(KwObject) object = kw_object_new("arch", arch);
    g_autoptr(KwObject) flat = kw_object_with_script(object, "reduce all", &object->options, NULL);
    g_autoptr(KwModel) model = model_of(circle);
    kw_model_add(model, "block", carrier);
    kw_model_put(model, flat);
    save_mesh(model, "a.vtu", 1e-4);
    const json_t *found = read_mesh(reader, "a.vtu");
    if (!found)
        return;
    assert_found(found, "length", 4 * G_PI, 1e-3);
    assert_found(found, "filled", 8, 1e-9);
    assert_found(found, "area", 1, 1e-9);
    assert_found(found, "largest object", 2, 0);
    assert_found(found, "largest error", flat->deviation.max, 1e-10);
    assert_found(found, "largest position", 6, 1e-10);
    assert_found(found, "position off", 0, 1e-10);
}

// Its faces share their points, so it is closed without merging any.
static void test_box(gconstpointer reader) {
    g_autoptr(KwModel) model = load_model(data_path("faults/box-of-six.kw"));
    for (int i = 0; i < 3; i++) {
        const char *name = (const char *[]){"a.vtu", "a.mesh.obj", "a.stl"}[i];
        save_mesh(model, name, 0);
        const json_t *found = read_mesh(reader, name);
        if (!found)
            return;
        assert_found(found, "enclosed", 1, 1e-12);
        assert_found(found, "open", 0, 0);
        assert_found(found, "points", 8, 0);
    }
}

// meshio keeps the digits of a text.
static void test_far_wall(void) {
    g_autoptr(KwModel) model = shell_of("faults/far-wall.kw", 0.2);
    for (int i = 0; i < 3; i++) {
        const char *name = (const char *[]){"a.vtu", "a.mesh.obj", "a.stl"}[i];
        save_mesh(model, name, 1e-4);
        const json_t *found = read_mesh("meshio", name);
        if (!found)
            return;
        assert_found(found, i == 0 ? "filled" : "enclosed", 197.6, 0.1);
        assert_found(found, "open", 0, 0);
    }
}

static double admesh_number(const char *report, const char *label) {
    assert_contains(report, label);
    return g_ascii_strtod(strchr(strstr(report, label), ':') + 1, NULL);
}

static void test_admesh(void) {
    g_autoptr(KwModel) model = shell_of("faults/tube.kw", 0.2);
    save_mesh(model, "a.stl", 0.001);
    const char *report = read_with_program((const char *[]){"admesh", scratch_path("a.stl"), NULL});
    if (!report)
        return;
    g_autoptr(GArray) triangles = read_stl("a.stl");
    g_assert_cmpfloat(9 * admesh_number(report, "Number of facets"), ==, triangles->len);
    g_assert_cmpfloat(admesh_number(report, "Number of parts"), ==, 1);
    g_assert_cmpfloat(admesh_number(report, "Total disconnected facets"), ==, 0);
    g_assert_cmpfloat(admesh_number(report, "Facets reversed"), ==, 0);
    g_assert_cmpfloat(admesh_number(report, "Degenerate facets"), ==, 0);
    g_assert_cmpfloat_with_epsilon(admesh_number(report, "Volume"), TUBE_VOLUME,
                                   1e-3 * TUBE_VOLUME);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/readers/meshio/patches", "meshio", test_patches);
    g_test_add_data_func("/readers/meshio/tube", "meshio", test_tube);
    g_test_add_data_func("/readers/meshio/mixture", "meshio", test_mixture);
    g_test_add_data_func("/readers/meshio/box", "meshio", test_box);
    g_test_add_func("/readers/meshio/far-wall", test_far_wall);
    g_test_add_data_func("/readers/vtk/patches", "vtk", test_patches);
    g_test_add_data_func("/readers/vtk/tube", "vtk", test_tube);
    g_test_add_data_func("/readers/vtk/mixture", "vtk", test_mixture);
    g_test_add_data_func("/readers/vtk/box", "vtk", test_box);
    g_test_add_func("/readers/admesh", test_admesh);
    return g_test_run();
}
