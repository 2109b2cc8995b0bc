#include "core/formats/meshes/mesh.h"

#include "core/base/vector.h"
#include "core/formats/digits.h"
#include "core/formats/meshes/mesh-elements.h"
#include "core/formats/meshes/mesh-trims.h"
#include "core/project/closed.h"
#include "core/spline/spline-private.h"

#include <float.h>

enum {
    FEWEST_DIGITS = 12,
    SPARE_DIGITS = 7, // beyond those that the tolerance needs
    MOST_CUTTINGS = 24,
    // Scattered parameters are sampled as the diagonals of lattices of this size, which shares the
    // cost of a call.
    BATCH = 16,
};

static GArray *new_numbers(void) {
    return g_array_new(false, false, sizeof(guint32));
}

// The number of a point of a hollow lattice, in the first pair of faces that has it.
static guint32 hollow_number(const int *size, const int *place) {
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
                k[corner] =
                    mesh->hollow ? hollow_number(size, place) : (guint32)kw_grid_index(size, place);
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
    mesh->hollow = true;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        if (kw_spline_is_closed(volume, d))
            continue;
        add_triangles(mesh, lattice->count, d, 0, !right_handed);
        add_triangles(mesh, lattice->count, d, lattice->count[d] - 1, right_handed);
    }
}

// How many vertices there are to choose from, before trims add theirs.
static guint given_count(const KwMesh *mesh) {
    if (mesh->scattered)
        return mesh->scattered->len;
    const KwLattice view = kw_mesh_lattice_view(&mesh->lattice);
    const int *n = view.count;
    return mesh->hollow ? 2 * (n[0] * n[1] + n[1] * n[2] + n[2] * n[0]) : kw_grid_count(n);
}

// Of a surface.
static KwUv parameters_of(const KwMesh *mesh, guint given, guint source) {
    if (source >= given)
        return g_array_index(mesh->added, KwCutVertex, source - given).at;
    if (mesh->scattered)
        return g_array_index(mesh->scattered, KwUv, source);
    const guint columns = mesh->lattice.at[0]->len;
    return (KwUv){g_array_index(mesh->lattice.at[0], double, source % columns),
                  g_array_index(mesh->lattice.at[1], double, source / columns)};
}

static void trim(KwMesh *mesh, const KwTrims *trims) {
    const guint count = given_count(mesh);
    g_autofree KwUv *vertices = g_new(KwUv, count);
    for (guint i = 0; i < count; i++)
        vertices[i] = parameters_of(mesh, count, i);
    g_autoptr(GArray) whole = mesh->cells;
    const KwClipped clipped =
        kw_trims_clip(trims, vertices, count, (guint32 *)whole->data, whole->len / 3);
    mesh->cells = clipped.corners;
    mesh->added = clipped.added;
}

// Numbers only the vertices that cells use.
static void renumber(KwMesh *mesh) {
    const guint candidates = given_count(mesh) + (mesh->added ? mesh->added->len : 0);
    g_autofree guint32 *numbers = g_new0(guint32, candidates);
    for (guint i = 0; i < mesh->cells->len; i++) {
        guint32 *corner = &g_array_index(mesh->cells, guint32, i);
        if (numbers[*corner] == 0)
            numbers[*corner] = g_array_append_vals(mesh->sources, corner, 1)->len;
        *corner = numbers[*corner] - 1;
    }
    mesh->count = (int)mesh->sources->len;
}

static void add_lattice(KwMesh *mesh, const KwMeshPatch *patch, KwMeshKind kind) {
    const int directions = patch->spline->space->directions;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        mesh->lattice.at[d] = g_array_ref(patch->lattice.at[d]);
    const KwLattice lattice = kw_mesh_lattice_view(&mesh->lattice);
    if (directions == 3)
        add_volume(mesh, patch->spline, &lattice, kind);
    else if (directions == 2)
        add_triangles(mesh, lattice.count, 2, 0, true);
    else
        for (int i = 1; i < lattice.count[0]; i++)
            g_array_append_vals(mesh->cells, ((guint32[]){i - 1, i}), 2);
}

static KwMesh build(const KwMeshLayout *layout) {
    KwMesh mesh = {.corners = MIN(layout->object->result->space->directions + 1, 3),
                   .cells = new_numbers(),
                   .sources = new_numbers()};
    if (kw_mesh_needs_elements(layout->object))
        mesh.scattered = kw_mesh_elements(layout, mesh.cells);
    else
        add_lattice(&mesh, kw_mesh_layout_patch(layout, 0), layout->kind);
    if (layout->trims)
        trim(&mesh, layout->trims);
    renumber(&mesh);
    return mesh;
}

static double find_strays(const KwMesh *mesh, const KwMeshLayout *layout, GArray *places) {
    const guint given = given_count(mesh);
    g_autoptr(KwSpline) surface = kw_mesh_evaluable(layout->object->result);
    g_autofree double *points = kw_mesh_sample(mesh, surface);
    g_autofree KwUv *at = g_new0(KwUv, mesh->count + 1);
    g_autofree bool *added = g_new0(bool, mesh->count + 1);
    for (int i = 0; i < mesh->count; i++) {
        const guint source = g_array_index(mesh->sources, guint32, i);
        at[i] = parameters_of(mesh, given, source);
        added[i] = source >= given;
    }
    // It is no use to come closer than the trims or the rest of the mesh.
    const KwMeshPatch *patch = kw_mesh_layout_patch(layout, 0);
    const double limit = fmax(patch->goal.limit, fmax(patch->unfinished, layout->trim_distance));
    return kw_mesh_find_strays(&(KwCutMesh){mesh->cells, mesh->count, at, points, added}, surface,
                               limit, places);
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
        for (guint i = 0; layout->object->result->space->extracted && i < places->len; i++)
            g_array_index(places, KwUv, i).u -= 1;
    }
    return any;
}

KwMesh kw_mesh_on(KwMeshLayout *layout, GCancellable *cancellable) {
    KwMesh mesh = build(layout);
    for (int round = 1; layout->trims && !g_cancellable_is_cancelled(cancellable); round++) {
        g_autoptr(GArray) places = g_array_new(false, false, sizeof(KwUv));
        layout->strays = find_strays(&mesh, layout, places);
        if (round == MOST_CUTTINGS || !refine_at(layout, places, cancellable))
            break;
        kw_mesh_clear(&mesh);
        mesh = build(layout);
    }
    return mesh;
}

KwMesh kw_mesh_of(const KwObject *object, KwMeshKind kind) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, object);
    g_autoptr(GArray) plan = kw_mesh_plan(model, (KwMeshNeeds){.kind = kind}, &(KwIo){0}, NULL);
    return kw_mesh_on(kw_mesh_plan_layout(plan, 0), NULL);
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
        const KwUv at = parameters_of(mesh, given, g_array_index(mesh->sources, guint32, i));
        kw_spline_evaluate(evaluable, (const double[]){at.u, at.v}, points + 3 * i);
    }
    return points;
}

// In the order of hollow_number().
static double *sample_faces(const KwMesh *mesh, const KwSpline *volume) {
    double *all = g_new(double, 3 * (size_t)given_count(mesh));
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
    const size_t given = given_count(mesh);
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

int kw_mesh_digits(const GArray *plan) {
    double needed = 0;
    for (guint i = 0; i < plan->len; i++) {
        const KwMeshLayout *layout = kw_mesh_plan_layout(plan, i);
        if (layout->tolerance > 0)
            needed = fmax(needed,
                          log10(kw_spline_magnitude(layout->object->result) / layout->tolerance));
    }
    return (int)CLAMP(ceil(needed) + SPARE_DIGITS, FEWEST_DIGITS, DBL_DECIMAL_DIG);
}

void kw_mesh_print(GString *text, const double *values, int count, int digits) {
    for (int i = 0; i < count; i++) {
        kw_digits_append_rounded(text, values[i], digits);
        g_string_append_c(text, i + 1 < count ? ' ' : '\n');
    }
}
