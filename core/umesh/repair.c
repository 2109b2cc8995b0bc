#include "core/umesh/repair.h"

#include "core/base/fail.h"
#include "core/umesh/blends.h"
#include "core/umesh/edit.h"
#include "core/umesh/extensions.h"

// The repair gives up after so many rounds, or at so many times the faces, plus some.
enum {
    MOST_ROUNDS = 2000,
    PATIENT_ROUNDS = 16,
    MOST_GROWTH = 30,
    SPARE_FACES = 2000,
};

// A link that starts at a capped vertex in the middle of a side, from `first` on; or -1.
static int find_straight_cap(const KwUMesh *mesh, int first) {
    for (int l = first; l < (int)mesh->links->len; l++)
        if (kw_ulink(mesh, l)->face >= 0 && kw_uvertex_of(mesh, l)->capped &&
            kw_ulink_angle(mesh, l) == 2)
            return l;
    return -1;
}

static bool has_no_faults(const KwUMesh *mesh, const KwUExtensions *found) {
    g_autoptr(GArray) conflicts = kw_uextensions_conflicts(found);
    bool sound = conflicts->len == 0;
    for (int j = 0; j < (int)found->junctions->len; j++)
        sound &= !kw_ujunction(found, j)->capped;
    return sound && find_straight_cap(mesh, 0) < 0;
}

bool kw_umesh_is_suitable(const KwUMesh *mesh) {
    g_auto(KwUExtensions) found = kw_uextensions_of(mesh);
    return has_no_faults(mesh, &found);
}

static bool is_on_cut(const KwUBasis *basis, const KwRay *ray) {
    const int d = !kw_heading_axis(ray->heading);
    const double slack = basis->mesh->slack;
    for (int e = basis->firsts[ray->face]; e < basis->firsts[ray->face + 1]; e++)
        if (fabs(kw_uelement(basis, e)->box.from[d] - ray->at[d]) <= slack &&
            ray->at[d] > kw_uface(basis->mesh, ray->face)->box.from[d] + slack)
            return true;
    return false;
}

KwUMesh *kw_umesh_begin_refining(const KwUBasis *basis) {
    KwUMesh *mesh = kw_umesh_copy(basis->mesh);
    g_auto(KwUExtensions) found = kw_uextensions_of(mesh);
    // The functions of a mesh that is not suitable have knots beyond the extensions.
    const bool suitable = has_no_faults(mesh, &found);
    for (int j = 0; j < (int)found.junctions->len; j++) {
        KwUJunction *junction = kw_ujunction(&found, j);
        KwULink *link = kw_ulink(mesh, junction->link);
        link->reach = junction->reach;
        link->spare = suitable ? junction->spare : 0;
        for (guint k = 0; !suitable && k < mesh->faces->len && junction->end.face >= 0 &&
                          is_on_cut(basis, &junction->end);
             k++)
            link->reach += kw_ray_advance(mesh, &junction->end).distance;
    }
    return mesh;
}

static bool retreats(const KwUMesh *mesh, int link) {
    if (!kw_ulink(mesh, link)->retreating || kw_ulink_is_boundary(mesh, link))
        return false;
    return kw_ulink_ahead(mesh, link ^ 1) >= 0 || kw_umesh_can_remove(mesh, link);
}

// One edge further, or one back.
static void move_junction(KwUMesh *mesh, const KwUJunction *junction, bool back) {
    int link = -1;
    if (!kw_umesh_is_junction(mesh, junction->vertex, junction->heading, &link) ||
        back != retreats(mesh, link))
        return;
    const int multiplicity = kw_uedge_of(mesh, link)->multiplicity;
    const int ahead = back ? kw_ulink_ahead(mesh, link ^ 1) : kw_umesh_lengthen(mesh, link ^ 1);
    if (!back)
        kw_umesh_set_multiplicity(mesh, ahead, multiplicity);
    else if (ahead >= 0)
        kw_umesh_set_multiplicity(mesh, link, kw_uedge_of(mesh, ahead)->multiplicity);
    else
        kw_umesh_remove(mesh, link, true);
}

typedef struct {
    bool back, chosen;
    int conflicts;
    GArray *rivals; // int; or NULL
} Candidate;

static void choose(Candidate *candidates, int index) {
    Candidate *own = &candidates[index];
    for (guint k = 0; !own->chosen && own->rivals && k < own->rivals->len; k++)
        candidates[kw_found_at(own->rivals, k)].conflicts--;
    own->chosen = true;
}

// A line that retreats goes on doing so. Else a junction whose edge extension is met gets clear by
// one step; and else that with the most conflicts moves.
static void choose_for_conflicts(const GArray *conflicts, Candidate *candidates) {
    for (guint i = 0; i < 2 * conflicts->len; i++) {
        const int *pair = g_array_index(conflicts, KwUConflict, i / 2).junctions;
        Candidate *own = &candidates[pair[i % 2]];
        own->rivals = own->rivals ? own->rivals : kw_found_new();
        own->conflicts = (int)g_array_append_val(own->rivals, pair[!(i % 2)])->len;
    }
    for (guint i = 0; i < conflicts->len; i++) {
        const KwUConflict *conflict = &g_array_index(conflicts, KwUConflict, i);
        const Candidate *a = &candidates[conflict->junctions[0]];
        const Candidate *b = &candidates[conflict->junctions[1]];
        int side = b->conflicts > a->conflicts;
        if (a->back != b->back)
            side = b->back;
        else if (!a->back && conflict->ahead[0] != conflict->ahead[1])
            side = conflict->ahead[0];
        if (!a->chosen && !b->chosen)
            choose(candidates, conflict->junctions[side]);
    }
}

// On a loop, one end of a line may chase the other as that retreats. Then both do.
static void retreat_at_both_ends(const KwUMesh *mesh, int link) {
    int last = link;
    for (int l = link; l >= 0 && kw_ulink(mesh, link)->retreating;) {
        last = l;
        l = kw_ulink_ahead(mesh, l);
        if (l == link ||
            (l >= 0 && kw_uedge_of(mesh, l)->multiplicity < kw_uedge_of(mesh, link)->multiplicity))
            break;
    }
    kw_ulink(mesh, last ^ 1)->retreating |= kw_ulink(mesh, link)->retreating;
}

// Returns whether any has had to.
static bool move_junctions(KwUMesh *mesh, int round) {
    g_auto(KwUExtensions) found = kw_uextensions_of(mesh);
    const int count = (int)found.junctions->len;
    g_autofree Candidate *candidates = g_new0(Candidate, count + 1);
    for (int j = 0; round > PATIENT_ROUNDS && j < count; j++)
        retreat_at_both_ends(mesh, kw_ujunction(&found, j)->link);
    bool any = false;
    for (int j = 0; j < count; j++) {
        const KwUJunction *own = kw_ujunction(&found, j);
        const KwULink *link = kw_ulink(mesh, own->link);
        const bool falls_short =
            own->reach < link->reach - mesh->slack ||
            (own->reach <= link->reach + mesh->slack && own->spare > link->spare);
        candidates[j] =
            (Candidate){retreats(mesh, own->link), .chosen = own->capped || falls_short};
        any |= candidates[j].chosen;
    }
    g_autoptr(GArray) conflicts = kw_uextensions_conflicts(&found);
    choose_for_conflicts(conflicts, candidates);
    for (int j = 0; j < count; j++) {
        if (candidates[j].chosen)
            move_junction(mesh, kw_ujunction(&found, j), candidates[j].back);
        g_clear_pointer(&candidates[j].rivals, g_array_unref);
    }
    return any || conflicts->len > 0;
}

// An implied control point is in line with two others. That is the same as a second derivative of
// zero, which refining keeps, only where the three have the same knots along the crease.
static bool is_separable(const KwUMesh *mesh, KwQuadrant quadrant, int axis) {
    const KwQuadrant far = kw_quadrant_far(mesh, quadrant, axis);
    if (far.link < 0)
        return false;
    double knots[2][KW_UMESH_DEGREE + 2];
    kw_quadrant_last_knots(mesh, quadrant, !axis, knots[0]);
    kw_quadrant_last_knots(mesh, far, axis, knots[1]);
    bool same = true;
    for (int k = 2; k < KW_UMESH_DEGREE + 2; k++)
        same &= fabs(knots[0][k] - knots[1][k]) <= mesh->slack;
    return kw_uvertex_of(mesh, far.link)->capped ||
           (same && kw_quadrant_multiplicity(mesh, quadrant, !axis) ==
                        kw_quadrant_multiplicity(mesh, far, axis));
}

static void free_vertex(KwUMesh *mesh, int v) {
    KwUVertex *vertex = kw_uvertex(mesh, v);
    if (vertex->capped || !(vertex->implied[0] || vertex->implied[1]))
        return;
    KwQuadrant quadrant = {vertex->link, 0};
    for (int k = 0; k < vertex->angle; k++) {
        for (int axis = 0; axis < 2; axis++)
            vertex->freed |=
                kw_quadrant_implies(mesh, quadrant, axis) && !is_separable(mesh, quadrant, axis);
        quadrant = kw_quadrant_turned(mesh, quadrant, 1);
    }
    if (vertex->freed)
        kw_umesh_refresh(mesh, v);
}

bool kw_umesh_repair(KwUMesh *mesh, bool refined, GCancellable *cancellable, GError **error) {
    for (int l = find_straight_cap(mesh, 0); l >= 0; l = find_straight_cap(mesh, 0)) {
        const KwULink *link = kw_ulink(mesh, l);
        kw_umesh_split(mesh, link->face, kw_heading_axis(link->heading),
                       link->at[kw_heading_axis(link->heading)]);
    }
    const guint most = MIN(MOST_GROWTH * mesh->faces->len + SPARE_FACES, KW_MAX_UMESH_FACES);
    for (int round = 0; move_junctions(mesh, round); round++) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return false;
        if (round == MOST_ROUNDS || mesh->faces->len > most)
            return kw_fail(error, KW_ERROR_REFUSED,
                           "to keep the T-mesh suitable, its lines would have to wind round the "
                           "surface on and on");
    }
    kw_umesh_compact(mesh);
    for (int v = 0; refined && v < (int)mesh->vertices->len; v++)
        free_vertex(mesh, v);
    return true;
}
