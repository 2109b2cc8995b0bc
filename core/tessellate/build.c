#include "core/tessellate/build.h"

#include "core/base/vector.h"
#include "core/measure/closed.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/elements.h"
#include "core/tessellate/refine.h"
#include "core/tessellate/trims.h"

// Rounds of cutting along trims and repairing what strays.
enum {
    MOST_CUTTINGS = 24
};

// The plane of the lattice at `layer` in direction `normal`, facing that way or the other.
static void add_triangles(KwMesh *mesh, const int *size, int normal, int layer, bool forwards) {
    const int a = (normal + (forwards ? 1 : 2)) % 3;
    const int b = (normal + (forwards ? 2 : 1)) % 3;
    for (int j = 0; j + 1 < size[b]; j++) {
        for (int i = 0; i + 1 < size[a]; i++) {
            guint32 k[4];
            for (int corner = 0; corner < 4; corner++) {
                int place[] = {layer, layer, layer};
                place[a] = i + corner % 2;
                place[b] = j + corner / 2;
                k[corner] = mesh->hollow ? kw_mesh_hollow_number(size, place)
                                         : (guint32)kw_grid_index(size, place);
            }
            g_array_append_vals(mesh->cells, ((guint32[]){k[0], k[1], k[3], k[0], k[3], k[2]}), 6);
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
    return kw_dot(normal, w, 3) >= 0;
}

static void add_volume(KwMesh *mesh, const KwMeshLayout *layout, const KwLattice *lattice) {
    const KwSpline *volume = layout->subject.spline;
    const bool right_handed = is_right_handed(volume, lattice);
    if (layout->kind == KW_MESH_SOLID) {
        mesh->corners = 8;
        add_hexahedra(mesh->cells, lattice->count, right_handed);
        return;
    }
    mesh->hollow = true;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        if (kw_spline_is_closed(volume, d))
            continue;
        for (int side = 0; side < 2; side++)
            if (!(layout->subject.inner_sides >> (2 * d + side) & 1))
                add_triangles(mesh, lattice->count, d, side * (lattice->count[d] - 1),
                              side == right_handed);
    }
}

static void trim(KwMesh *mesh, const KwTrims *trims) {
    g_autofree KwUv *vertices = g_new(KwUv, mesh->given);
    for (guint i = 0; i < mesh->given; i++)
        vertices[i] = kw_mesh_parameters_of(mesh, i);
    g_autoptr(GArray) whole = mesh->cells;
    const KwClipped clipped =
        kw_trims_clip(trims, vertices, mesh->given, (guint32 *)whole->data, whole->len / 3);
    mesh->cells = clipped.corners;
    mesh->added = clipped.added;
}

// Numbers only the vertices that cells use.
static void renumber(KwMesh *mesh) {
    const guint candidates = mesh->given + (mesh->added ? mesh->added->len : 0);
    g_autofree guint32 *numbers = g_new0(guint32, candidates);
    for (guint i = 0; i < mesh->cells->len; i++) {
        guint32 *corner = &g_array_index(mesh->cells, guint32, i);
        if (numbers[*corner] == 0)
            numbers[*corner] = g_array_append_vals(mesh->sources, corner, 1)->len;
        *corner = numbers[*corner] - 1;
    }
    mesh->count = (int)mesh->sources->len;
}

static void add_lattice(KwMesh *mesh, const KwMeshLayout *layout) {
    const KwMeshPatch *patch = kw_mesh_layout_patch(layout, 0);
    const int directions = patch->spline->space->directions;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        mesh->lattice.at[d] = g_array_ref(patch->lattice.at[d]);
    const KwLattice lattice = kw_mesh_lattice_view(&mesh->lattice);
    if (directions == 3)
        add_volume(mesh, layout, &lattice);
    else if (directions == 2)
        add_triangles(mesh, lattice.count, 2, 0, true);
    else
        for (int i = 1; i < lattice.count[0]; i++)
            g_array_append_vals(mesh->cells, ((guint32[]){i - 1, i}), 2);
    const int *n = lattice.count;
    mesh->given = mesh->hollow ? 2 * (n[0] * n[1] + n[1] * n[2] + n[2] * n[0]) : kw_grid_count(n);
}

static KwMesh build(const KwMeshLayout *layout) {
    KwMesh mesh = {.corners = MIN(layout->subject.spline->space->directions + 1, 3),
                   .cells = g_array_new(false, false, sizeof(guint32)),
                   .sources = g_array_new(false, false, sizeof(guint32))};
    if (kw_mesh_needs_elements(&layout->subject)) {
        mesh.scattered = kw_mesh_elements(layout, mesh.cells);
        mesh.given = mesh.scattered->len;
    } else {
        add_lattice(&mesh, layout);
    }
    if (layout->trims)
        trim(&mesh, layout->trims);
    renumber(&mesh);
    return mesh;
}

// False if nothing could be halved.
static bool refine_at(const KwMeshLayout *layout, GArray *places, GCancellable *cancellable) {
    bool any = false;
    for (guint e = 0; places->len > 0 && e < layout->patches->len; e++) {
        KwMeshPatch *patch = kw_mesh_layout_patch(layout, e);
        const double before = kw_mesh_patch_points(patch);
        patch->most_points = before + *layout->spare_points;
        if (patch->wanted_points == 0 && kw_mesh_patch_halve_at(patch, places)) {
            kw_mesh_patch_refine(patch, cancellable);
            *layout->spare_points -= kw_mesh_patch_points(patch) - before;
            any = true;
        }
        for (guint i = 0; kw_space_is_extracted(layout->subject.spline->space) && i < places->len;
             i++)
            g_array_index(places, KwUv, i).u -= 1;
    }
    return any;
}

KwMesh kw_mesh_on(KwMeshLayout *layout, GCancellable *cancellable) {
    KwMesh mesh = build(layout);
    for (int round = 1; layout->trims && !g_cancellable_is_cancelled(cancellable); round++) {
        g_autoptr(GArray) places = g_array_new(false, false, sizeof(KwUv));
        // It is no use to come closer than the trims or the rest of the mesh.
        const KwMeshPatch *patch = kw_mesh_layout_patch(layout, 0);
        const double limit =
            fmax(patch->goal.limit, fmax(patch->unfinished, layout->trim_distance));
        layout->strays = kw_mesh_find_strays(&mesh, layout->subject.spline, limit, places);
        if (round == MOST_CUTTINGS || !refine_at(layout, places, cancellable))
            break;
        kw_mesh_clear(&mesh);
        mesh = build(layout);
    }
    return mesh;
}
