#include "core/formats/cad/volumes.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/body/loops.h"
#include "core/edit/simplify/profile.h"
#include "core/measure/closed.h"
#include "core/spline/function.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// The Jacobian counts as zero below this part of its largest.
static const double FLAT = 1e-4;

// So does a side, beside the square of the size.
static const double NO_AREA = 1e-10;

// An edge is a point below this part of the size.
static const double NO_LENGTH = 1e-7;

enum {
    TICKS_EACH = 4,
    TICKS = 64,
};

// Sets the least and the largest Jacobian on a lattice, with their places. That of a surface is a
// length.
static void sample_jacobian(const KwSpline *spline, double range[2],
                            double at[2][KW_MAX_DIRECTIONS]) {
    const int directions = spline->space->directions;
    g_autoptr(GPtrArray) ticks = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    KwLattice lattice = {.count = {1, 1, 1}};
    double cell = 1;
    for (int d = 0; d < directions; d++) {
        const KwKnots *knots = spline->space->knots[d];
        GArray *own = kw_profile_ticks(knots, TICKS_EACH, TICKS);
        g_ptr_array_add(ticks, own);
        lattice.at[d] = (const double *)own->data;
        lattice.count[d] = (int)own->len;
        cell *= kw_knots_end(knots) - kw_knots_start(knots);
    }
    g_autofree double *u = kw_spline_sample(spline, &lattice, 0);
    g_autofree double *v = kw_spline_sample(spline, &lattice, 1);
    g_autofree double *w = directions == 3 ? kw_spline_sample(spline, &lattice, 2) : NULL;
    const bool ruled = w && spline->space->size[2] == 2;
    range[0] = range[1] = 0;
    for (size_t i = 0; i < (size_t)lattice.count[0] * lattice.count[1] * lattice.count[2]; i++) {
        double normal[3];
        kw_cross(u + 3 * i, v + 3 * i, normal);
        // A shell that passes through the centre of a sphere turns both tangents over at once.
        const size_t below = i % ((size_t)lattice.count[0] * lattice.count[1]);
        const bool inverted = ruled && kw_dot(u + 3 * i, u + 3 * below, 3) < 0 &&
                              kw_dot(v + 3 * i, v + 3 * below, 3) < 0;
        const double jacobian =
            (inverted ? -cell : cell) * (w ? kw_dot(normal, w + 3 * i, 3) : kw_length(normal));
        const int side = jacobian > 0;
        if (fabs(jacobian) <= fabs(range[side]))
            continue;
        range[side] = jacobian;
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(lattice.count, (int)i, place);
        for (int d = 0; d < directions; d++)
            at[side][d] = lattice.at[d][place[d]];
    }
}

// Sets whether its directions are left-handed.
static bool check_volume(const KwObject *object, int index, bool *mirrored, GError **error) {
    double range[2];
    double at[2][KW_MAX_DIRECTIONS] = {{0}};
    sample_jacobian(object->result, range, at);
    const int rare = range[1] < -range[0];
    *mirrored = rare;
    if (range[!rare] == 0)
        return kw_fail(error, KW_ERROR_REFUSED, "object %d (%s) is flat, and so no solid", index,
                       object->name);
    g_autofree char *place = kw_place_text(object->result->space, at[rare]);
    return fabs(range[rare]) <= FLAT * fabs(range[!rare]) ||
           kw_fail(error, KW_ERROR_REFUSED,
                   "object %d (%s) folds over itself at %s, and so is no solid", index,
                   object->name, place);
}

// The corners of a volume have a bit for each direction in which they are at the end. An edge is
// numbered by its direction and its first corner. Sewing could not tell the sides of a thin shell
// apart.
typedef struct {
    KwSpline *sides[6];           // NULL for one that bounds nothing
    int corners[8], edges[3 * 8]; // the parents, in sets of those that are the same
    bool collapsed[3 * 8];
    KwEdge *made[3 * 8];
} Box;

static void unite(int *parents, int a, int b) {
    const int root = kw_root_of(parents, a);
    parents[root] = kw_root_of(parents, b);
}

static int direction_on(int side, int own) {
    return own + (own >= side / 2);
}

// The edge of a side that runs along its direction `own`, at the start or the end of its other.
static int edge_on(int side, int own, int end) {
    return 8 * direction_on(side, own) + (side % 2 << side / 2 | end << direction_on(side, !own));
}

static void look_at_side(Box *box, const KwSpline *volume, int side) {
    g_autoptr(KwSpline) face = kw_spline_face(volume, side / 2, side % 2);
    const double size = kw_spline_size(volume);
    double range[2];
    sample_jacobian(face, range, (double[2][KW_MAX_DIRECTIONS]){{0}});
    const bool flat = range[1] <= NO_AREA * size * size;
    const bool seam = kw_spline_is_closed(volume, side / 2);
    for (int k = 0; k < 4; k++) {
        g_autoptr(KwSpline) curve = kw_spline_face(face, !(k / 2), k % 2);
        const int edge = edge_on(side, k / 2, k % 2);
        box->collapsed[edge] = kw_spline_size(curve) <= NO_LENGTH * size;
        if (box->collapsed[edge])
            unite(box->corners, edge % 8, edge % 8 | 1 << edge / 8);
        if (flat && !box->collapsed[edge])
            unite(box->edges, edge, edge_on(side, k / 2, !(k % 2)));
        if (seam) {
            unite(box->edges, edge, edge ^ 1 << side / 2);
            for (int end = 0; end < 2; end++)
                unite(box->corners, edge % 8 | end << edge / 8,
                      (edge % 8 | end << edge / 8) ^ 1 << side / 2);
        }
    }
    box->sides[side] = flat || seam ? NULL : g_steal_pointer(&face);
}

static KwEdge *edge_of(Box *box, int edge, guint first_vertex) {
    KwEdge **made = &box->made[kw_root_of(box->edges, edge)];
    if (!*made && !box->collapsed[edge])
        *made = kw_edge_new((KwEdge){
            kw_reserve_ids(1),
            .vertices = {first_vertex + kw_root_of(box->corners, edge % 8),
                         first_vertex + kw_root_of(box->corners, edge % 8 | 1 << edge / 8)}});
    return box->collapsed[edge] ? NULL : *made;
}

// Where only two opposite sides are left and share no edge, the smaller bounds a void.
static bool is_void(Box *box, int side) {
    for (int k = 0; k < 6; k++)
        if ((box->sides[k] != NULL) != (k / 2 == side / 2))
            return false;
    for (int k = 0; k < 4; k++) {
        const int edge = edge_on(side, k / 2, k % 2);
        if (!box->collapsed[edge] &&
            kw_root_of(box->edges, edge) == kw_root_of(box->edges, edge ^ 1 << side / 2))
            return false;
    }
    return kw_spline_size(box->sides[side]) < kw_spline_size(box->sides[side ^ 1]);
}

static void add_faces(KwModel *model, const KwObject *volume, bool mirrored) {
    Box box = {.sides = {NULL}};
    for (int i = 0; i < 3 * 8; i++) {
        box.edges[i] = i;
        box.corners[i % 8] = i % 8;
    }
    for (int side = 0; side < 6; side++)
        look_at_side(&box, volume->result, side);
    g_autoptr(KwBody) body = kw_body_new(volume->name);
    body->solid = true;
    const guint first_vertex = kw_reserve_ids(8);
    for (int side = 0; side < 6; side++) {
        if (!box.sides[side])
            continue;
        g_autoptr(KwObject) face = kw_object_new(volume->name, box.sides[side]);
        face->hidden = volume->hidden;
        face->attributes =
            (KwAttributes){.layer = volume->attributes.layer, .colour = volume->attributes.colour};
        face->joins = kw_joins_new(body, is_void(&box, side),
                                   ((side % 2 == 1) == (side / 2 == 1)) != mirrored);
        g_autoptr(GPtrArray) loops = kw_boundary_loops(box.sides[side], NULL);
        const GPtrArray *trims = loops->pdata[0];
        for (int k = 0; k < 4; k++)
            kw_joins_add(face->joins, (KwUse){edge_of(&box, edge_on(side, k % 2, k == 1 || k == 2),
                                                      first_vertex),
                                              k >= 2, 0, trims->pdata[k]});
        kw_model_put(model, face);
    }
    for (int i = 0; i < 3 * 8; i++)
        g_clear_pointer(&box.made[i], kw_edge_unref);
    for (int side = 0; side < 6; side++)
        g_clear_pointer(&box.sides[side], kw_spline_unref);
}

KwModel *kw_cad_bounded(const KwModel *model, GError **error) {
    g_autoptr(KwModel) bounded = kw_model_new(kw_model_units(model));
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        bool mirrored = false;
        if (object->result->space->directions < 3)
            kw_model_put(bounded, object);
        else if (check_volume(object, i, &mirrored, error))
            add_faces(bounded, object, mirrored);
        else
            return NULL;
    }
    return g_steal_pointer(&bounded);
}
