#include "core/formats/meshes/mesh.h"

#include "core/base/vector.h"
#include "core/formats/digits.h"
#include "core/formats/meshes/mesh-elements.h"
#include "core/project/closed.h"
#include "core/spline/spline-private.h"

enum {
    DIGITS = 12,
    // Scattered parameters are sampled as the diagonals of lattices of this size, which shares the
    // cost of a call.
    BATCH = 16,
};

static GArray *new_numbers(void) {
    return g_array_new(false, false, sizeof(guint32));
}

// The plane of the lattice at `layer` in direction `normal`, facing that way or the other.
static void add_triangles(GArray *cells, const int *size, int normal, int layer, bool forwards) {
    const guint32 strides[] = {1, size[0], size[0] * size[1]};
    const int a = (normal + (forwards ? 1 : 2)) % 3;
    const int b = (normal + (forwards ? 2 : 1)) % 3;
    for (int j = 0; j + 1 < size[b]; j++) {
        for (int i = 0; i + 1 < size[a]; i++) {
            const guint32 k = layer * strides[normal] + i * strides[a] + j * strides[b];
            const guint32 across = k + strides[a] + strides[b];
            g_array_append_vals(
                cells, ((guint32[]){k, k + strides[a], across, k, across, k + strides[b]}), 6);
        }
    }
}

static void add_hexahedra(GArray *cells, const int *size, bool right_handed) {
    const guint32 a = right_handed ? 1 : size[0];
    const guint32 b = right_handed ? size[0] : 1;
    for (int k = 0; k < kw_grid_count(size); k++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(size, k, place);
        if (place[0] + 1 == size[0] || place[1] + 1 == size[1] || place[2] + 1 == size[2])
            continue;
        for (guint32 layer = 0, first = k; layer < 2; layer++, first += size[0] * size[1])
            g_array_append_vals(cells, ((guint32[]){first, first + a, first + a + b, first + b}),
                                4);
    }
}

static bool is_right_handed(const KwSpline *volume, const KwLattice *lattice) {
    KwLattice middle = {.count = {1, 1, 1}};
    double at[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const double *t = lattice->at[d] + lattice->count[d] / 2;
        at[d] = (t[-1] + t[0]) / 2;
        middle.at[d] = &at[d];
    }
    g_autofree double *u = kw_spline_sample(volume, &middle, 0);
    g_autofree double *v = kw_spline_sample(volume, &middle, 1);
    g_autofree double *w = kw_spline_sample(volume, &middle, 2);
    double normal[3];
    kw_cross(u, v, normal);
    return normal[0] * w[0] + normal[1] * w[1] + normal[2] * w[2] >= 0;
}

static void add_volume(KwMesh *mesh, const KwSpline *volume, const KwLattice *lattice,
                       KwMeshKind kind) {
    const bool right_handed = is_right_handed(volume, lattice);
    if (kind == KW_MESH_SOLID) {
        mesh->corners = 8;
        add_hexahedra(mesh->cells, lattice->count, right_handed);
        return;
    }
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        if (kw_spline_is_closed(volume, d))
            continue;
        add_triangles(mesh->cells, lattice->count, d, 0, !right_handed);
        add_triangles(mesh->cells, lattice->count, d, lattice->count[d] - 1, right_handed);
    }
}

static void trim(KwMesh *mesh, const KwTrims *trims, const KwUv *vertices, guint count) {
    g_autoptr(GArray) whole = mesh->cells;
    const KwClipped clipped =
        kw_trims_clip(trims, vertices, count, (guint32 *)whole->data, whole->len / 3);
    mesh->cells = clipped.corners;
    mesh->added = clipped.added;
}

static void trim_lattice(KwMesh *mesh, const KwTrims *trims, const KwLattice *lattice) {
    const guint count = kw_grid_count(lattice->count);
    g_autofree KwUv *vertices = g_new(KwUv, count);
    for (guint i = 0; i < count; i++)
        vertices[i] =
            (KwUv){lattice->at[0][i % lattice->count[0]], lattice->at[1][i / lattice->count[0]]};
    trim(mesh, trims, vertices, count);
}

// Numbers only the vertices that cells use.
static void renumber(KwMesh *mesh, guint candidates) {
    g_autofree guint32 *numbers = g_new0(guint32, candidates);
    for (guint i = 0; i < mesh->cells->len; i++) {
        guint32 *corner = &g_array_index(mesh->cells, guint32, i);
        if (numbers[*corner] == 0)
            numbers[*corner] = g_array_append_vals(mesh->sources, corner, 1)->len;
        *corner = numbers[*corner] - 1;
    }
    mesh->count = (int)mesh->sources->len;
}

static KwMesh mesh_by_elements(const KwObject *object, const KwMeshLattice *rim) {
    KwMesh mesh = {.corners = 3, .cells = new_numbers(), .sources = new_numbers()};
    mesh.scattered = kw_mesh_elements(object, rim, mesh.cells);
    if (object->trims)
        trim(&mesh, object->trims, (const KwUv *)mesh.scattered->data, mesh.scattered->len);
    renumber(&mesh, mesh.scattered->len + (mesh.added ? mesh.added->len : 0));
    return mesh;
}

KwMesh kw_mesh_on(const KwObject *object, const KwMeshLattice *given, KwMeshKind kind) {
    if (kw_mesh_needs_elements(object))
        return mesh_by_elements(object, given->at[0] ? given : NULL);
    const int directions = kw_space_directions(object->result->space);
    KwMesh mesh = {
        .corners = MIN(directions + 1, 3), .cells = new_numbers(), .sources = new_numbers()};
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        mesh.lattice.at[d] = g_array_ref(given->at[d]);
    const KwLattice lattice = kw_mesh_lattice_view(&mesh.lattice);
    if (directions == 3)
        add_volume(&mesh, object->result, &lattice, kind);
    else if (directions == 2)
        add_triangles(mesh.cells, lattice.count, 2, 0, true);
    else
        for (int i = 1; i < lattice.count[0]; i++)
            g_array_append_vals(mesh.cells, ((guint32[]){i - 1, i}), 2);
    if (object->trims)
        trim_lattice(&mesh, object->trims, &lattice);
    renumber(&mesh, kw_grid_count(lattice.count) + (mesh.added ? mesh.added->len : 0));
    return mesh;
}

KwMesh kw_mesh_of(const KwObject *object, KwMeshKind kind) {
    if (kw_mesh_needs_elements(object))
        return mesh_by_elements(object, NULL);
    KwMeshLattice lattice = kw_mesh_lattice_of(object);
    const KwMesh mesh = kw_mesh_on(object, &lattice, kind);
    kw_mesh_lattice_clear(&lattice);
    return mesh;
}

void kw_mesh_clear(KwMesh *mesh) {
    kw_mesh_lattice_clear(&mesh->lattice);
    g_clear_pointer(&mesh->cells, g_array_unref);
    g_clear_pointer(&mesh->scattered, g_array_unref);
    g_clear_pointer(&mesh->added, g_array_unref);
    g_clear_pointer(&mesh->sources, g_array_unref);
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
    const guint given = mesh->scattered->len;
    double *points = g_new0(double, 3 * (size_t)mesh->count + 1);
    for (size_t i = 0; i < mesh->sources->len; i++) {
        const guint source = g_array_index(mesh->sources, guint32, i);
        const KwUv at = source < given ? g_array_index(mesh->scattered, KwUv, source)
                                       : g_array_index(mesh->added, KwCutVertex, source - given).at;
        kw_spline_evaluate(evaluable, (const double[]){at.u, at.v}, points + 3 * i);
    }
    return points;
}

double *kw_mesh_sample(const KwMesh *mesh, const KwSpline *spline) {
    if (mesh->scattered)
        return sample_scattered(mesh, spline);
    const KwLattice lattice = kw_mesh_lattice_view(&mesh->lattice);
    const size_t given = kw_grid_count(lattice.count);
    const int added = mesh->added ? (int)mesh->added->len : 0;
    g_autofree double *all =
        g_renew(double, kw_spline_sample(spline, &lattice, KW_SAMPLE_POINTS), 3 * (given + added));
    for (int i = 0; i < added; i += BATCH)
        sample_batch(spline, &g_array_index(mesh->added, KwCutVertex, i), MIN(BATCH, added - i),
                     all + 3 * (given + i));
    double *points = g_new0(double, 3 * (size_t)mesh->count + 1);
    for (size_t i = 0; i < mesh->sources->len; i++)
        memcpy(points + 3 * i, all + 3 * (size_t)g_array_index(mesh->sources, guint32, i),
               3 * sizeof *points);
    return points;
}

void kw_mesh_print(GString *text, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        kw_digits_append_rounded(text, values[i], DIGITS);
        g_string_append_c(text, i + 1 < count ? ' ' : '\n');
    }
}
