#include "tests/meshes/facets.h"

#include "core/base/vector.h"
#include "core/edit/offset/thicken.h"
#include "core/formats/formats-internal.h"

enum {
    HEADER_BYTES = 84,
    TRIANGLE_BYTES = 50,
};

KwModel *shell_around(const KwSpline *surface, double thickness) {
    g_autoptr(KwOffset) offset = kw_offset_new(surface, &(KwOffsetOptions){0}, NULL, NULL);
    g_autoptr(GArray) parts = kw_shell_new(offset, thickness, KW_SHELL_BOTH, NULL);
    KwModel *model = kw_model_new(NULL);
    for (guint i = 0; i < parts->len; i++)
        kw_model_add(model, "part", g_array_index(parts, KwShellPart, i).spline);
    return model;
}

KwModel *shell_of(const char *name, double thickness) {
    g_autoptr(KwSpline) surface = load_spline(name, 0);
    return shell_around(surface, thickness);
}

KwModel *model_of(const KwSpline *spline) {
    KwModel *model = kw_model_new(NULL);
    kw_model_add(model, "shape", spline);
    return model;
}

const char *save_mesh(const KwModel *model, const char *name, double tolerance) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    GError *error = NULL;
    kw_model_write(model, scratch_path(name), NULL,
                   &(KwIo){.warnings = warnings, .mesh_tolerance = tolerance}, &error);
    g_assert_no_error(error);
    GString *all = g_string_new(NULL);
    for (guint i = 0; i < warnings->len; i++)
        if (!strstr(warnings->pdata[i], "file holds"))
            g_string_append_printf(all, "%s\n", (const char *)warnings->pdata[i]);
    char *text = g_string_free(all, false);
    g_test_queue_free(text);
    return text;
}

GArray *read_stl(const char *name) {
    g_autofree char *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(scratch_path(name), &bytes, &length, NULL));
    GArray *numbers = g_array_new(false, false, sizeof(double));
    if (g_str_has_prefix(bytes, "solid")) {
        for (char *at = bytes; at < bytes + length; at++) {
            if (strncmp(at, "vertex", strlen("vertex")) != 0)
                continue;
            at += strlen("vertex");
            for (int c = 0; c < 3; c++)
                g_array_append_vals(numbers, (double[]){g_ascii_strtod(at, &at)}, 1);
        }
        return numbers;
    }
    guint32 count = 0;
    memcpy(&count, bytes + HEADER_BYTES - sizeof count, sizeof count);
    g_assert_cmpuint(length, ==, HEADER_BYTES + TRIANGLE_BYTES * GUINT32_FROM_LE(count));
    for (const char *at = bytes + HEADER_BYTES; at < bytes + length; at += TRIANGLE_BYTES) {
        float p[12];
        memcpy(p, at, sizeof p);
        for (int i = 3; i < 12; i++)
            g_array_append_vals(numbers, (double[]){p[i]}, 1);
    }
    return numbers;
}

double enclosed_volume(const GArray *triangles) {
    const double *all = (const double *)triangles->data;
    double volume = 0;
    for (guint i = 0; i < triangles->len; i += 9) {
        double p[9];
        double normal[3];
        for (int k = 0; k < 9; k++)
            p[k] = all[i + k] - all[k % 3];
        kw_cross(p, p + 3, normal);
        volume += kw_dot(normal, p + 6, 3) / 6;
    }
    return volume;
}

static GBytes *edge_of(const GArray *triangles, guint corner, bool backwards) {
    const guint next = corner % 3 < 2 ? corner + 1 : corner - 2;
    double ends[2][3];
    memcpy(ends[backwards], &g_array_index(triangles, double, 3 * corner), sizeof *ends);
    memcpy(ends[!backwards], &g_array_index(triangles, double, 3 * next), sizeof *ends);
    return g_bytes_new(ends, sizeof ends);
}

void assert_closed(const GArray *triangles) {
    g_assert_cmpuint(triangles->len, >, 0);
    g_autoptr(GHashTable) edges =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    for (guint i = 0; i < triangles->len / 3; i++)
        g_assert_true(g_hash_table_add(edges, edge_of(triangles, i, false)));
    for (guint i = 0; i < triangles->len / 3; i++) {
        g_autoptr(GBytes) reverse = edge_of(triangles, i, true);
        g_assert_true(g_hash_table_contains(edges, reverse));
    }
}
