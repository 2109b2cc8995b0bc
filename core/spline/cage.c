#include "core/spline/cage.h"

#include "core/spline/unstructured.h"

KwSpline *kw_cage_spline(const KwCage *cage, int *cuts, GError **error) {
    g_autoptr(GArray) picks = kw_found_new();
    g_autoptr(KwUMesh) mesh =
        kw_umesh_of_polygons(&cage->polygons, picks, cuts ? cuts : &(int){0}, error);
    if (!mesh)
        return NULL;
    mesh->smooth = cage->smooth;
    g_autoptr(KwSpace) space = kw_space_new_unstructured(mesh, error);
    g_autofree double *points = g_new0(double, 3 * (size_t)picks->len);
    g_autofree double *weights = g_new0(double, picks->len);
    for (size_t i = 0; i < picks->len; i++) {
        const double *point = cage->points[kw_found_at(picks, (guint)i)];
        memcpy(points + 3 * i, point, 3 * sizeof *point);
        weights[i] = point[3];
    }
    return space ? kw_spline_new(space, 3, (int)picks->len, points, weights, error) : NULL;
}
