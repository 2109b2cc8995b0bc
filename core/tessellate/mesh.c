#include "core/tessellate/mesh.h"

#include "core/spline/extracted.h"
#include "core/spline/spline-private.h"

enum {
    // Scattered parameters are sampled as the diagonals of lattices of this size, which shares the
    // cost of a call.
    BATCH = 16,
};

guint32 kw_mesh_hollow_number(const int *size, const int *place) {
    guint32 first = 0;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        int pair[] = {size[0], size[1], size[2]};
        int within[] = {place[0], place[1], place[2]};
        pair[d] = 2;
        within[d] = place[d] > 0;
        if (place[d] == 0 || place[d] == size[d] - 1)
            return first + kw_grid_index(pair, within);
        first += kw_grid_count(pair);
    }
    return first;
}

KwSpline *kw_mesh_evaluable(const KwSpline *spline) {
    return kw_space_is_extracted(spline->space) ? kw_extracted_to_strip(spline)
                                                : kw_spline_ref(spline);
}

KwUv kw_mesh_parameters_of(const KwMesh *mesh, guint source) {
    if (source >= mesh->given)
        return g_array_index(mesh->added, KwCutVertex, source - mesh->given).at;
    if (mesh->scattered)
        return g_array_index(mesh->scattered, KwUv, source);
    const guint columns = mesh->lattice.at[0]->len;
    return (KwUv){g_array_index(mesh->lattice.at[0], double, source % columns),
                  g_array_index(mesh->lattice.at[1], double, source / columns)};
}

static void sample_batch(const KwSpline *spline, const KwCutVertex *vertices, int count,
                         double *points) {
    double u[BATCH];
    double v[BATCH];
    for (int i = 0; i < count; i++) {
        u[i] = vertices[i].at.u;
        v[i] = vertices[i].at.v;
    }
    g_autofree double *square =
        kw_spline_sample(spline, &(KwLattice){{u, v}, {count, count, 1}}, KW_SAMPLE_POINTS);
    for (int i = 0; i < count; i++)
        memcpy(points + 3 * i, square + 3 * i * (count + 1), 3 * sizeof *points);
}

static double *sample_scattered(const KwMesh *mesh, const KwSpline *spline) {
    g_autoptr(KwSpline) evaluable = kw_mesh_evaluable(spline);
    double *points = g_new0(double, 3 * (size_t)mesh->count + 1);
    for (size_t i = 0; i < mesh->sources->len; i++) {
        const KwUv at = kw_mesh_parameters_of(mesh, g_array_index(mesh->sources, guint32, i));
        kw_spline_evaluate(evaluable, (const double[]){at.u, at.v}, points + 3 * i);
    }
    return points;
}

// In the order of kw_mesh_hollow_number().
static double *sample_faces(const KwMesh *mesh, const KwSpline *volume) {
    double *all = g_new(double, 3 * (size_t)mesh->given);
    size_t done = 0;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        KwLattice pair = kw_mesh_lattice_view(&mesh->lattice);
        const double ends[] = {pair.at[d][0], pair.at[d][pair.count[d] - 1]};
        pair.at[d] = ends;
        pair.count[d] = 2;
        const size_t length = 3 * (size_t)kw_grid_count(pair.count);
        g_autofree double *points = kw_spline_sample(volume, &pair, KW_SAMPLE_POINTS);
        memcpy(all + done, points, length * sizeof *all);
        done += length;
    }
    return all;
}

double *kw_mesh_sample(const KwMesh *mesh, const KwSpline *spline) {
    if (mesh->scattered)
        return sample_scattered(mesh, spline);
    const KwLattice lattice = kw_mesh_lattice_view(&mesh->lattice);
    const size_t given = mesh->given;
    const int added = mesh->added ? (int)mesh->added->len : 0;
    g_autofree double *all = mesh->hollow ? sample_faces(mesh, spline)
                                          : kw_spline_sample(spline, &lattice, KW_SAMPLE_POINTS);
    all = g_renew(double, all, 3 * (given + added));
    for (int i = 0; i < added; i += BATCH)
        sample_batch(spline, &g_array_index(mesh->added, KwCutVertex, i), MIN(BATCH, added - i),
                     all + 3 * (given + i));
    double *points = g_new0(double, 3 * (size_t)mesh->count + 1);
    for (size_t i = 0; i < mesh->sources->len; i++)
        memcpy(points + 3 * i, all + 3 * (size_t)g_array_index(mesh->sources, guint32, i),
               3 * sizeof *points);
    return points;
}

void kw_mesh_clear(KwMesh *mesh) {
    kw_mesh_lattice_clear(&mesh->lattice);
    g_clear_pointer(&mesh->cells, g_array_unref);
    g_clear_pointer(&mesh->scattered, g_array_unref);
    g_clear_pointer(&mesh->added, g_array_unref);
    g_clear_pointer(&mesh->sources, g_array_unref);
}
