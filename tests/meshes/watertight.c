// Shells as STL: every edge of a triangle is run through once in each sense.
#include "core/document/example-hull.h"
#include "core/edit/steps/tmesh.h"
#include "core/tessellate/layout.h"
#include "tests/meshes/facets.h"
#include "tests/support/fields.h"

// At the default tolerance, and at a very coarse one.
static void assert_watertight(const KwSpline *surface) {
    g_autoptr(KwModel) model = shell_around(surface, 0.1);
    for (int i = 0; i < 2; i++) {
        g_assert_cmpstr(save_mesh(model, "shell.stl", i * kw_spline_size(surface)), ==, "");
        g_autoptr(GArray) triangles = read_stl("shell.stl");
        assert_closed(triangles);
    }
}

static void test_hull(void) {
    g_autoptr(KwSpline) hull = kw_hull_new();
    g_autoptr(KwSpline) tensor = apply(hull, "to-tensor", 0, 0);
    assert_watertight(hull);
    assert_watertight(tensor);
    g_autoptr(KwSpline) grid = unit_grid(2, 2, 3);
    g_autoptr(KwSpline) saddle = project_formula("x, y, x*y", grid, (KwFunctionOptions){0});
    g_autoptr(KwSpline) extracted = extracted_from(saddle, false);
    assert_watertight(extracted);
}

// Large elements meet two small ones, in halves and off centre.
static void test_extracted_junctions(void) {
    g_autoptr(KwSpline) hull = kw_hull_new();
    g_autoptr(KwSpline) uneven = apply(hull, "insert u 0.29 from 0.25 to 0.5", 0, 0);
    g_autoptr(KwSpline) halves = extracted_from(hull, false);
    g_autoptr(KwSpline) thirds = extracted_from(uneven, false);
    assert_watertight(halves);
    assert_watertight(thirds);
}

// So many short lines that the skins are meshed by elements, and the walls on lattices.
static void test_many_lines(void) {
    enum {
        CUTS = 260
    };
    g_autoptr(KwSpline) grid = unit_grid(2, 1, 4);
    g_autoptr(KwSpline) saddle = project_formula("x, y, x*y/4", grid, (KwFunctionOptions){0});
    g_autoptr(KwSpace) mesh = kw_space_apply_step(saddle->space, "to-tspline", NULL);
    g_autoptr(GArray) cuts = g_array_new(false, false, sizeof(KwCut));
    for (int i = 0; i < 2 * CUTS; i++)
        g_array_append_vals(cuts,
                            (&(KwCut){i % 2, 0.75 + (i - i % 2 + 1) / (8.0 * CUTS), {0, 0.25}}), 1);
    g_autoptr(KwSpace) space = kw_space_cut_mesh(mesh, cuts, NULL, NULL);
    g_autoptr(KwSpline) fine = project(saddle, space, 0, 0);
    g_assert_true(kw_mesh_needs_elements(&(KwMeshSubject){.spline = fine}));
    assert_watertight(fine);
}

// Sheared, so that the lifted normals are not exact at seams and poles.
static void test_closed(void) {
    for (KwPrimitive kind = KW_PRIMITIVE_CYLINDER; kind <= KW_PRIMITIVE_SPHERE; kind++) {
        g_autoptr(KwSpline) shape = shape_of(kind);
        for (int i = 0; i < 3 * kw_spline_point_count(shape); i += 3)
            shape->points[i] += 0.1 * shape->points[i + 1];
        g_autoptr(KwSpline) tspline = apply(shape, "to-tspline", 0, 0);
        assert_watertight(shape);
        assert_watertight(tspline);
    }
}

// As text, whose digits do not hide the differences between neighbours.
static void test_far(void) {
    g_autoptr(KwSpline) hull = kw_hull_new();
    for (int i = 0; i < 3 * kw_spline_point_count(hull); i++)
        hull->points[i] += 1234567.8;
    g_autoptr(KwModel) model = shell_around(hull, 0.1);
    assert_contains(save_mesh(model, "shell.stl", 0), "text STL");
    g_autoptr(GArray) triangles = read_stl("shell.stl");
    assert_closed(triangles);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/watertight/hull", test_hull);
    g_test_add_func("/watertight/many-lines", test_many_lines);
    g_test_add_func("/watertight/extracted-junctions", test_extracted_junctions);
    g_test_add_func("/watertight/closed", test_closed);
    g_test_add_func("/watertight/far", test_far);
    return g_test_run();
}
