#include "core/umesh/unfold.h"

// No face is laid out more often than this on average, however it is glued to itself.
enum {
    MOST_PLACES = 64
};

KwUnfolding kw_unfolding_of(const KwUMesh *mesh) {
    return (KwUnfolding){mesh, g_array_new(false, false, sizeof(KwUnfolded)),
                         g_new0(int, mesh->faces->len + 1), NULL};
}

void kw_unfolding_clear(KwUnfolding *unfolding) {
    g_clear_pointer(&unfolding->faces, g_array_unref);
    g_clear_pointer(&unfolding->latest, g_free);
}

static bool same_place(const KwUMesh *mesh, const double a[2], const double b[2]) {
    return fabs(a[0] - b[0]) <= mesh->slack && fabs(a[1] - b[1]) <= mesh->slack;
}

static void place(KwUnfolding *unfolding, KwUnfolded next, bool once) {
    next.earlier = unfolding->latest[next.face] - 1;
    for (int i = next.earlier; i >= 0; i = kw_unfolded_at(unfolding, i)->earlier) {
        const KwUnfolded *known = kw_unfolded_at(unfolding, i);
        if (once || (known->motion.turn == next.motion.turn &&
                     same_place(unfolding->mesh, known->box.from, next.box.from)))
            return;
    }
    g_array_append_val(unfolding->faces, next);
    unfolding->latest[next.face] = (int)unfolding->faces->len;
}

static void cross(KwUnfolding *unfolding, KwMotion motion, int link, const KwArea *window,
                  KwUnfoldRule rule) {
    const KwUMesh *mesh = unfolding->mesh;
    const int heading = (kw_ulink(mesh, link)->heading + motion.turn) & 3;
    KwUnfolded next = {.face = kw_ulink(mesh, link ^ 1)->face};
    if (next.face < 0 || (rule == KW_UNFOLD_UPWARDS && heading != 1 && heading != 2))
        return;
    double ends[2][2];
    kw_motion_apply(motion, kw_ulink(mesh, link)->at, ends[0]);
    kw_motion_apply(motion, kw_ulink_end(mesh, link), ends[1]);
    const int low = heading >= 2;
    if (!kw_areas_overlap(window,
                          &(KwArea){{ends[low][0], ends[low][1]}, {ends[!low][0], ends[!low][1]}}))
        return;
    const KwULink *other = kw_ulink(mesh, link ^ 1);
    next.motion = kw_motion_between(heading + 2 - other->heading, other->at, ends[1]);
    next.box = kw_motion_area(next.motion, &kw_uface(mesh, next.face)->box);
    if (!unfolding->shadow || !kw_uvertex_of(mesh, link ^ low)->capped ||
        !same_place(mesh, unfolding->shadow, ends[low]) ||
        !same_place(mesh, unfolding->shadow, next.box.from))
        place(unfolding, next, rule == KW_UNFOLD_ONCE);
}

void kw_unfold(KwUnfolding *unfolding, int face, KwMotion motion, const KwArea *window,
               KwUnfoldRule rule) {
    const KwUMesh *mesh = unfolding->mesh;
    for (guint i = 0; i < unfolding->faces->len; i++)
        unfolding->latest[kw_unfolded_at(unfolding, i)->face] = 0;
    g_array_set_size(unfolding->faces, 0);
    const KwArea inner = kw_area_grown(*window, -mesh->slack);
    place(unfolding,
          (KwUnfolded){face, motion, .box = kw_motion_area(motion, &kw_uface(mesh, face)->box)},
          false);
    for (guint i = 0; i < unfolding->faces->len && i / MOST_PLACES < mesh->faces->len; i++) {
        const KwUnfolded own = *kw_unfolded_at(unfolding, i);
        for (int l = kw_uface(mesh, own.face)->link; l >= 0; l = kw_ulink_after(mesh, l))
            cross(unfolding, own.motion, l, &inner, rule);
    }
}

// That of the knot where a ray crosses the line of `link` at its start. With `along` the ray runs
// on that line instead.
static int multiplicity_at(const KwUMesh *mesh, int link, bool along) {
    const KwUVertex *vertex = kw_uvertex_of(mesh, link);
    if (vertex->capped)
        return along ? 1 : kw_uedge_of(mesh, link)->multiplicity;
    return vertex->multiplicity[(kw_ulink(mesh, link)->spoke + along) % 2];
}

// `way` is along the link.
static int leave_face(const KwUMesh *mesh, KwRay *ray, int link, double way) {
    int multiplicity = kw_uedge_of(mesh, link)->multiplicity;
    if (way <= mesh->slack || way >= kw_uedge_of(mesh, link)->length - mesh->slack)
        multiplicity = multiplicity_at(mesh, link ^ (way > mesh->slack), false);
    ray->face = kw_ulink(mesh, link ^ 1)->face;
    if (ray->face >= 0) {
        const KwMotion motion = kw_ulink_crossing(mesh, link ^ 1);
        kw_motion_apply(motion, ray->at, ray->at);
        ray->heading = (ray->heading + motion.turn) & 3;
    }
    return multiplicity;
}

KwRayHit kw_ray_advance(const KwUMesh *mesh, KwRay *ray) {
    const KwUFace *face = kw_uface(mesh, ray->face);
    const int axis = kw_heading_axis(ray->heading);
    const double sign = kw_heading_sign(ray->heading);
    const double end = sign > 0 ? face->box.to[axis] : face->box.from[axis];
    KwRayHit hit = {.distance = sign * (end - ray->at[axis])};
    int inner = -1;
    int exit = face->link;
    double exit_way = 0;
    double miss = INFINITY;
    for (int l = face->link; l >= 0; l = kw_ulink_after(mesh, l)) {
        const KwULink *link = kw_ulink(mesh, l);
        const double across = ray->at[!axis] - link->at[!axis];
        if (link->heading == (ray->heading ^ (ray->left ? 0 : 2)) && fabs(across) <= mesh->slack) {
            const double distance = sign * (link->at[axis] - ray->at[axis]);
            hit.on_edge = true;
            if (distance > mesh->slack && distance < hit.distance - mesh->slack) {
                hit.distance = distance;
                inner = l;
            }
        } else if (link->heading == ((ray->heading + 1) & 3)) {
            const double way = kw_heading_sign(link->heading) * across;
            const double beside = way + (ray->left ? 2 : -2) * mesh->slack;
            const double off = MAX(-beside, beside - kw_uedge_of(mesh, l)->length);
            exit = off < miss ? l : exit;
            exit_way = off < miss ? way : exit_way;
            miss = MIN(off, miss);
        }
    }
    ray->at[axis] = inner >= 0 ? kw_ulink(mesh, inner)->at[axis] : end;
    hit.multiplicity =
        inner >= 0 ? multiplicity_at(mesh, inner, true) : leave_face(mesh, ray, exit, exit_way);
    return hit;
}

KwRay kw_quadrant_ray(const KwUMesh *mesh, KwQuadrant quadrant, int axis) {
    const KwULink *link = kw_ulink(mesh, quadrant.link);
    return (KwRay){link->face,
                   {link->at[0], link->at[1]},
                   (link->heading + quadrant.half + axis) & 3,
                   axis == 0};
}

KwQuadrant kw_quadrant_turned(const KwUMesh *mesh, KwQuadrant quadrant, int way) {
    const int half = quadrant.half + way;
    if (half >= 0 && half < kw_ulink_angle(mesh, quadrant.link))
        return (KwQuadrant){quadrant.link, half};
    const int across = way > 0 ? kw_ulink(mesh, quadrant.link)->previous ^ 1 : quadrant.link ^ 1;
    if (kw_ulink(mesh, across)->face < 0)
        return (KwQuadrant){-1, 0};
    const int link = way > 0 ? across : kw_ulink(mesh, across)->next;
    return (KwQuadrant){link, way > 0 ? 0 : kw_ulink_angle(mesh, link) - 1};
}

int kw_quadrant_multiplicity(const KwUMesh *mesh, KwQuadrant quadrant, int axis) {
    const KwULink *link = kw_ulink(mesh, quadrant.link);
    const KwUVertex *vertex = kw_uvertex(mesh, link->vertex);
    if (!vertex->capped)
        return vertex->multiplicity[(link->spoke + quadrant.half + axis + 1) % 2];
    if (axis == 1)
        return quadrant.half == 0 ? kw_uedge_of(mesh, quadrant.link)->multiplicity : 1;
    return quadrant.half == kw_ulink_angle(mesh, quadrant.link) - 1
               ? kw_uedge_of(mesh, link->previous)->multiplicity
               : 1;
}

void kw_quadrant_knots(const KwUMesh *mesh, KwQuadrant quadrant, int axis, double knots[2]) {
    KwRay ray = kw_quadrant_ray(mesh, quadrant, axis);
    const KwRayHit first = kw_ray_advance(mesh, &ray);
    knots[0] = knots[1] = first.distance;
    if (first.multiplicity == 1 && ray.face >= 0)
        knots[1] += kw_ray_advance(mesh, &ray).distance;
}
