// Shells as STL: every edge of a triangle is run through once in each sense.
#include "core/edit/hull.h"
#include "core/edit/step-private.h"
#include "core/edit/thicken.h"
#include "core/formats/meshes/mesh-elements.h"
#include "tests/support/fields.h"

#include <string.h>

enum {
    HEADER_BYTES = 84,
    TRIANGLE_BYTES = 50,
    VERTEX_BYTES = 12
};

static GBytes *edge_of(const char *triangle, int from, int to) {
    char *ends = g_malloc(2UL * VERTEX_BYTES);
    memcpy(ends, triangle + (from + 1L) * VERTEX_BYTES, VERTEX_BYTES);
    memcpy(ends + VERTEX_BYTES, triangle + (to + 1L) * VERTEX_BYTES, VERTEX_BYTES);
    return g_bytes_new_take(ends, 2UL * VERTEX_BYTES);
}

static void assert_watertight(const KwSpline *surface) {
    g_autoptr(KwOffset) offset = kw_offset_new(surface, &(KwOffsetOptions){0}, NULL, NULL);
    g_autoptr(GArray) parts = kw_shell_new(offset, 0.1, NULL);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (guint i = 0; i < parts->len; i++)
        kw_model_add(model, "part", g_array_index(parts, KwShellPart, i).spline);
    g_assert_true(kw_model_save(model, scratch_path("shell.stl"), NULL, NULL));

    g_autofree char *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(scratch_path("shell.stl"), &bytes, &length, NULL));
    g_assert_cmpuint(length, >, HEADER_BYTES);
    g_autoptr(GHashTable) edges =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    for (gsize at = HEADER_BYTES; at < length; at += TRIANGLE_BYTES)
        for (int k = 0; k < 3; k++)
            g_assert_true(g_hash_table_add(edges, edge_of(bytes + at, k, (k + 1) % 3)));
    for (gsize at = HEADER_BYTES; at < length; at += TRIANGLE_BYTES)
        for (int k = 0; k < 3; k++) {
            g_autoptr(GBytes) reverse = edge_of(bytes + at, (k + 1) % 3, k);
            g_assert_true(g_hash_table_contains(edges, reverse));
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
    g_autoptr(KwSpace) space = kw_space_cut_mesh(mesh, cuts, NULL);
    g_autoptr(KwSpline) fine = project(saddle, space, 0, 0);
    g_autoptr(KwObject) object = kw_object_new("fine", fine);
    g_assert_true(kw_mesh_needs_elements(object));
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

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/watertight/hull", test_hull);
    g_test_add_func("/watertight/many-lines", test_many_lines);
    g_test_add_func("/watertight/extracted-junctions", test_extracted_junctions);
    g_test_add_func("/watertight/closed", test_closed);
    return g_test_run();
}
