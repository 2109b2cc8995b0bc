#include "core/umesh/edit.h"

#include "core/umesh/build.h"
#include "core/umesh/unfold.h"

static void chain(const KwUMesh *mesh, int first, int second) {
    kw_ulink(mesh, first)->next = second;
    kw_ulink(mesh, second)->previous = first;
}

// `copy` takes the place of `link`, at the same vertex.
static void replace_link(KwUMesh *mesh, int link, int copy) {
    const KwULink own = *kw_ulink(mesh, link);
    *kw_ulink(mesh, copy) = own;
    if (kw_uvertex(mesh, own.vertex)->link == link)
        kw_uvertex(mesh, own.vertex)->link = copy;
    if (own.face < 0)
        return;
    chain(mesh, own.previous, copy);
    chain(mesh, copy, own.next);
    if (kw_uface(mesh, own.face)->link == link)
        kw_uface(mesh, own.face)->link = copy;
}

// `added` starts at `vertex`, at the end of `before`.
static void continue_link(KwUMesh *mesh, int before, int added, int vertex) {
    const KwULink first = *kw_ulink(mesh, before);
    KwULink *own = kw_ulink(mesh, added);
    *own =
        (KwULink){vertex, first.face, .heading = first.heading, .at = {first.at[0], first.at[1]}};
    if (first.face < 0)
        return;
    own->at[kw_heading_axis(own->heading)] +=
        kw_heading_sign(own->heading) * kw_uedge_of(mesh, before)->length;
    chain(mesh, added, first.next);
    chain(mesh, before, added);
}

static bool is_freed_ahead(const KwUMesh *mesh, int link) {
    const int ahead = kw_ulink_ahead(mesh, link);
    return ahead >= 0 && kw_uvertex_of(mesh, ahead ^ 1)->freed;
}

// Knot insertion mixes three control points with their neighbours, so these must be free if those
// are. Returns whether the new one must.
static bool spread_freedom(KwUMesh *mesh, int link) {
    const bool middle = kw_uvertex_of(mesh, link)->freed || kw_uvertex_of(mesh, link ^ 1)->freed;
    const bool ends[] = {is_freed_ahead(mesh, link ^ 1), is_freed_ahead(mesh, link)};
    for (int side = 0; side < 2; side++)
        kw_uvertex_of(mesh, link ^ side)->freed |= ends[side];
    return middle;
}

// Of a link with a face. Returns the link that starts at the new vertex.
static int split_link(KwUMesh *mesh, int link, double way) {
    KwUEdge rest = *kw_uedge_of(mesh, link);
    rest.length -= way;
    const int vertex = (int)mesh->vertices->len;
    const KwUVertex middle = {(int)mesh->links->len,
                              .freed = rest.soft && spread_freedom(mesh, link)};
    const int second = kw_umesh_add_edge(mesh, (int[]){vertex, -1}, rest);
    g_array_append_val(mesh->vertices, middle);
    kw_uedge_of(mesh, link)->length = way;
    replace_link(mesh, link ^ 1, second ^ 1);
    continue_link(mesh, link, second, vertex);
    continue_link(mesh, second ^ 1, link ^ 1, vertex);
    kw_umesh_refresh(mesh, kw_ulink(mesh, link)->vertex);
    kw_umesh_refresh(mesh, kw_ulink(mesh, second ^ 1)->vertex);
    kw_umesh_refresh(mesh, vertex);
    return second;
}

// The link of a side that starts where the side has `value`.
static int link_from(KwUMesh *mesh, int face, int heading, double value) {
    int best = -1;
    double least = INFINITY;
    for (int l = kw_uface(mesh, face)->link; l >= 0; l = kw_ulink_after(mesh, l)) {
        const KwULink *link = kw_ulink(mesh, l);
        const double way = kw_heading_sign(heading) * (value - link->at[kw_heading_axis(heading)]);
        if (link->heading == heading && way >= -mesh->slack && way < least) {
            best = l;
            least = way;
        }
    }
    return least <= mesh->slack ? best : split_link(mesh, best, least);
}

static void move_links(const KwUMesh *mesh, int face, KwMotion motion) {
    for (int l = kw_uface(mesh, face)->link; l >= 0; l = kw_ulink_after(mesh, l)) {
        KwULink *link = kw_ulink(mesh, l);
        kw_motion_apply(motion, link->at, link->at);
        link->heading = (link->heading + motion.turn) & 3;
    }
    kw_uface(mesh, face)->box = kw_motion_area(motion, &kw_uface(mesh, face)->box);
}

// A part of the box `whole` may lie beside the patch of that, and then needs another.
static void find_patch(const KwUMesh *mesh, int face, const KwArea *whole) {
    KwUFace *own = kw_uface(mesh, face);
    const KwArea inner = kw_area_grown(own->box, -mesh->slack);
    if (kw_areas_overlap(&inner, &kw_uface(mesh->atlas, own->patch)->box))
        return;
    g_auto(KwUnfolding) patches = kw_unfolding_of(mesh->atlas);
    kw_unfold(&patches, own->patch, (KwMotion){0}, whole, KW_UNFOLD_ALL);
    for (guint i = 0; i < patches.faces->len; i++) {
        const KwUnfolded *patch = kw_unfolded_at(&patches, i);
        if (kw_areas_overlap(&inner, &patch->box)) {
            own->patch = patch->face;
            move_links(mesh, face, kw_motion_inverse(patch->motion));
            return;
        }
    }
}

// A junction that an edge has been added to moves on to the other end of that.
static void hand_on_reach(const KwUMesh *mesh, int link) {
    for (int side = 0; side < 2; side++) {
        const int behind = kw_ulink_ahead(mesh, link ^ side);
        KwULink *own = kw_ulink(mesh, link ^ side);
        const double reach =
            behind < 0 ? 0 : kw_ulink(mesh, behind)->reach - kw_uedge_of(mesh, link)->length;
        if (reach > own->reach + mesh->slack) {
            own->reach = reach;
            own->spare = kw_ulink(mesh, behind)->spare;
        }
    }
}

static void refresh_ends(KwUMesh *mesh, int link) {
    kw_umesh_refresh(mesh, kw_ulink(mesh, link)->vertex);
    kw_umesh_refresh(mesh, kw_ulink(mesh, link ^ 1)->vertex);
}

int kw_umesh_split(KwUMesh *mesh, int face, int axis, double value) {
    // A face may be glued to itself, and then the second end renumbers the first.
    link_from(mesh, face, axis, value);
    const int last = link_from(mesh, face, axis + 2, value);
    const int first = link_from(mesh, face, axis, value);
    const KwArea whole = kw_uface(mesh, face)->box;
    const KwULink ends[] = {*kw_ulink(mesh, first), *kw_ulink(mesh, last)};
    const int link = kw_umesh_add_edge(
        mesh, (int[]){ends[0].vertex, ends[1].vertex},
        (KwUEdge){.length = whole.to[!axis] - whole.from[!axis], .multiplicity = 1});
    const int faces[] = {face, (int)mesh->faces->len};
    g_array_append_vals(mesh->faces, &(KwUFace){.patch = kw_uface(mesh, face)->patch, whole}, 1);
    for (int side = 0; side < 2; side++) {
        *kw_ulink(mesh, link ^ side) =
            (KwULink){ends[side].vertex, faces[side], .heading = (axis + 1 + 2 * side) & 3,
                      .at = {ends[side].at[0], ends[side].at[1]}};
        chain(mesh, ends[side].previous, link ^ side);
        chain(mesh, link ^ side, side ? first : last);
        kw_uface(mesh, faces[side])->link = link ^ side;
    }
    for (int l = first; l != (link ^ 1); l = kw_ulink(mesh, l)->next)
        kw_ulink(mesh, l)->face = faces[1];
    kw_uface(mesh, faces[0])->box.to[axis] = kw_uface(mesh, faces[1])->box.from[axis] =
        ends[0].at[axis];
    find_patch(mesh, faces[0], &whole);
    find_patch(mesh, faces[1], &whole);
    refresh_ends(mesh, link);
    hand_on_reach(mesh, link);
    return link;
}

// Cuts the face of a link at its start, where that is no corner.
static void make_corner(KwUMesh *mesh, int link) {
    const KwULink *own = kw_ulink(mesh, link);
    const int axis = kw_heading_axis(own->heading);
    if (kw_ulink_angle(mesh, link) == 2)
        kw_umesh_split(mesh, own->face, axis, own->at[axis]);
}

int kw_umesh_lengthen(KwUMesh *mesh, int link) {
    const int vertex = kw_ulink(mesh, link ^ 1)->vertex;
    const int heading = kw_ulink(mesh, link ^ 1)->spoke ^ 2;
    int spokes[KW_MOST_SPOKES + 1];
    if (kw_uvertex(mesh, vertex)->capped || heading >= kw_umesh_spokes(mesh, vertex, spokes))
        return -1;
    if (spokes[heading] < 0) {
        make_corner(mesh, spokes[heading - 1]);
        kw_umesh_spokes(mesh, vertex, spokes);
    }
    return spokes[heading];
}

static bool touches_cap(const KwUMesh *mesh, int link) {
    return kw_uvertex_of(mesh, link)->capped || kw_uvertex_of(mesh, link ^ 1)->capped;
}

// The lines that went on from it now end.
static void mark_retreat(const KwUMesh *mesh, int link) {
    for (int side = 0; side < 2; side++)
        if (kw_ulink_ahead(mesh, link ^ side) >= 0)
            kw_ulink(mesh, kw_ulink_ahead(mesh, link ^ side))->retreating = true;
}

bool kw_umesh_set_multiplicity(KwUMesh *mesh, int link, int multiplicity) {
    KwUEdge *edge = kw_uedge_of(mesh, link);
    const int before = edge->multiplicity;
    if (kw_ulink_is_boundary(mesh, link) || multiplicity == before)
        return false;
    // A soft crease that ended here would need a cap.
    for (int side = 0; edge->soft && side < 2; side++) {
        KwUVertex *vertex = kw_uvertex_of(mesh, link ^ side);
        vertex->freed |= !vertex->capped;
    }
    if (multiplicity == 2 && touches_cap(mesh, link))
        multiplicity = before == 1 ? KW_UMESH_DEGREE : 1;
    edge->multiplicity = multiplicity;
    edge->soft = false;
    refresh_ends(mesh, link);
    if (multiplicity > before)
        hand_on_reach(mesh, link);
    else
        mark_retreat(mesh, link);
    return true;
}

bool kw_umesh_can_remove(const KwUMesh *mesh, int link) {
    if (kw_ulink(mesh, link)->vertex < 0 || kw_ulink_is_boundary(mesh, link) ||
        touches_cap(mesh, link))
        return false;
    const KwULink *own = kw_ulink(mesh, link);
    KwRay ray = {own->face, {own->at[0], own->at[1]}, (own->heading + 1) & 3, false};
    ray.at[kw_heading_axis(own->heading)] +=
        kw_heading_sign(own->heading) * kw_uedge_of(mesh, link)->length / 2;
    for (int k = 0; k < KW_UMESH_DEGREE && ray.face >= 0; k++) {
        kw_ray_advance(mesh, &ray);
        if (ray.face == own->face && kw_heading_axis(ray.heading) != kw_heading_axis(own->heading))
            return false;
    }
    return own->face != kw_ulink(mesh, link ^ 1)->face;
}

static void drop_edge(const KwUMesh *mesh, int link) {
    *kw_ulink(mesh, link) = *kw_ulink(mesh, link ^ 1) = (KwULink){.vertex = -1, .face = -1};
}

// A vertex with only two edges, in one line, is none.
static void dissolve(KwUMesh *mesh, int vertex) {
    int spokes[KW_MOST_SPOKES + 1];
    const KwUVertex *own = kw_uvertex(mesh, vertex);
    if (own->link < 0 || own->capped || kw_umesh_spokes(mesh, vertex, spokes) < 3 ||
        spokes[1] >= 0 || (own->boundary ? own->angle != 2 : spokes[3] >= 0))
        return;
    const int gone = spokes[0];
    const int kept = spokes[2];
    KwUEdge *edge = kw_uedge_of(mesh, kept);
    const KwUEdge other = *kw_uedge_of(mesh, gone);
    *edge = (KwUEdge){edge->length + other.length, MAX(edge->multiplicity, other.multiplicity),
                      edge->soft || other.soft, edge->doomed && other.doomed};
    if (edge->multiplicity == 2 && (touches_cap(mesh, gone) || touches_cap(mesh, kept)))
        edge->multiplicity = KW_UMESH_DEGREE;
    for (int side = 0; side < 2; side++) {
        const KwULink *link = kw_ulink(mesh, side ? kept : gone);
        if (link->face < 0)
            continue;
        chain(mesh, link->previous, link->next);
        kw_uface(mesh, link->face)->link = link->previous;
    }
    replace_link(mesh, gone ^ 1, kept);
    drop_edge(mesh, gone);
    kw_uvertex(mesh, vertex)->link = -1;
    refresh_ends(mesh, kept);
}

static void join_faces(KwUMesh *mesh, int link) {
    const int face = kw_ulink(mesh, link)->face;
    const int other = kw_ulink(mesh, link ^ 1)->face;
    mark_retreat(mesh, link);
    move_links(mesh, other, kw_ulink_crossing(mesh, link));
    kw_uface(mesh, face)->box =
        kw_areas_hull(kw_uface(mesh, face)->box, kw_uface(mesh, other)->box);
    const KwULink sides[] = {*kw_ulink(mesh, link), *kw_ulink(mesh, link ^ 1)};
    for (int l = sides[1].next; l != (link ^ 1); l = kw_ulink(mesh, l)->next)
        kw_ulink(mesh, l)->face = face;
    kw_uface(mesh, other)->link = -1;
    kw_uface(mesh, face)->link = sides[0].next;
    for (int side = 0; side < 2; side++) {
        chain(mesh, sides[side].previous, sides[!side].next);
        if (kw_uvertex(mesh, sides[side].vertex)->link == (link ^ side))
            kw_uvertex(mesh, sides[side].vertex)->link = sides[!side].next;
    }
    drop_edge(mesh, link);
    for (int pass = 0; pass < 2; pass++)
        for (int side = 0; side < 2; side++)
            (pass ? dissolve : kw_umesh_refresh)(mesh, sides[side].vertex);
}

bool kw_umesh_remove(KwUMesh *mesh, int link, bool cutting) {
    if (!kw_umesh_can_remove(mesh, link))
        return false;
    for (int k = 0; k < 4; k++) {
        const int corner = k < 2 ? link ^ k : kw_ulink(mesh, link ^ (k % 2))->next;
        if (!cutting && kw_ulink_angle(mesh, corner) == 2)
            return false;
        make_corner(mesh, corner);
    }
    // Soft creases that it has crossed or continued need no cap for that.
    kw_umesh_set_multiplicity(mesh, link, 1);
    for (int side = 0; side < 2; side++)
        kw_uvertex_of(mesh, link ^ side)->sharp &= kw_uvertex_of(mesh, link ^ side)->angle == 1;
    join_faces(mesh, link);
    return true;
}

// Along its line both ways, as far as that is doomed.
static int remove_line(KwUMesh *mesh, int link, bool cutting) {
    int count = 0;
    const int starts[] = {link, kw_ulink_ahead(mesh, link ^ 1)};
    for (int side = 0; side < 2; side++)
        for (int l = starts[side]; l >= 0 && kw_ulink(mesh, l)->vertex >= 0; count++) {
            const int ahead = kw_ulink_ahead(mesh, l);
            if (!kw_uedge_of(mesh, l)->doomed || !kw_umesh_remove(mesh, l, cutting))
                break;
            l = ahead;
        }
    return count;
}

int kw_umesh_remove_doomed(KwUMesh *mesh) {
    int total = 0;
    for (int cutting = 0; cutting < 2;) {
        const int before = total;
        for (int l = 0; l < (int)mesh->links->len; l += 2)
            if (kw_uedge_of(mesh, l)->doomed && kw_ulink(mesh, l)->vertex >= 0)
                total += remove_line(mesh, l, cutting);
        cutting += total == before;
    }
    return total;
}
