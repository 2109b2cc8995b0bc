#include "core/umesh/umesh.h"

KwUMesh *kw_umesh_new(const KwUMesh *atlas) {
    KwUMesh *mesh = g_atomic_rc_box_new0(KwUMesh);
    mesh->links = g_array_new(false, true, sizeof(KwULink));
    mesh->edges = g_array_new(false, true, sizeof(KwUEdge));
    mesh->vertices = g_array_new(false, true, sizeof(KwUVertex));
    mesh->faces = g_array_new(false, true, sizeof(KwUFace));
    mesh->atlas = atlas ? kw_umesh_ref(atlas) : NULL;
    mesh->slack = atlas ? atlas->slack : 0;
    return mesh;
}

KwUMesh *kw_umesh_ref(const KwUMesh *mesh) {
    return g_atomic_rc_box_acquire((KwUMesh *)mesh);
}

static void finalize(gpointer data) {
    KwUMesh *mesh = data;
    g_array_unref(mesh->links);
    g_array_unref(mesh->edges);
    g_array_unref(mesh->vertices);
    g_array_unref(mesh->faces);
    g_clear_pointer(&mesh->atlas, kw_umesh_unref);
    g_clear_pointer(&mesh->stencils, g_ptr_array_unref);
}

void kw_umesh_unref(KwUMesh *mesh) {
    g_atomic_rc_box_release_full(mesh, finalize);
}

KwUMesh *kw_umesh_copy(const KwUMesh *mesh) {
    KwUMesh *copy = kw_umesh_new(kw_umesh_atlas(mesh));
    g_array_append_vals(copy->links, mesh->links->data, mesh->links->len);
    g_array_append_vals(copy->edges, mesh->edges->data, mesh->edges->len);
    g_array_append_vals(copy->vertices, mesh->vertices->data, mesh->vertices->len);
    g_array_append_vals(copy->faces, mesh->faces->data, mesh->faces->len);
    copy->smooth = mesh->smooth;
    for (int v = 0; v < (int)mesh->vertices->len; v++)
        kw_uvertex(copy, v)->origin = v + 1;
    for (int f = 0; f < (int)mesh->faces->len; f++)
        kw_uface(copy, f)->origin = f + 1;
    return copy;
}

void kw_umesh_keep_cage(KwUMesh *mesh, const KwUMesh *other) {
    mesh->cage_count = other->cage_count;
    mesh->stencils = other->stencils ? g_ptr_array_ref(other->stencils) : NULL;
}

static bool same_faces(const KwUMesh *a, const KwUMesh *b) {
    bool same = a->links->len == b->links->len && a->faces->len == b->faces->len &&
                a->vertices->len == b->vertices->len;
    for (int l = 0; same && l < (int)a->links->len; l++) {
        const KwULink *x = kw_ulink(a, l);
        const KwULink *y = kw_ulink(b, l);
        same = x->vertex == y->vertex && x->face == y->face &&
               (x->face < 0 || (x->next == y->next && x->heading == y->heading &&
                                x->at[0] == y->at[0] && x->at[1] == y->at[1] &&
                                kw_uface(a, x->face)->patch == kw_uface(b, x->face)->patch));
    }
    return same;
}

bool kw_umesh_same_lines(const KwUMesh *a, const KwUMesh *b) {
    bool same = same_faces(a, b);
    for (int l = 0; same && l < (int)a->links->len; l++) {
        const KwUVertex *x = kw_uvertex_of(a, l);
        const KwUVertex *y = kw_uvertex_of(b, l);
        same = kw_uedge_of(a, l)->multiplicity == kw_uedge_of(b, l)->multiplicity &&
               kw_uedge_of(a, l)->soft == kw_uedge_of(b, l)->soft && x->link == y->link &&
               x->sharp == y->sharp && x->freed == y->freed;
    }
    return same;
}

bool kw_umesh_equal(const KwUMesh *a, const KwUMesh *b) {
    return a == b || (a->smooth == b->smooth && a->cage_count == b->cage_count &&
                      kw_umesh_same_lines(a, b) && kw_umesh_share_atlas(a, b));
}

bool kw_umesh_share_atlas(const KwUMesh *a, const KwUMesh *b) {
    return kw_umesh_atlas(a) == kw_umesh_atlas(b) ||
           same_faces(kw_umesh_atlas(a), kw_umesh_atlas(b));
}

KwMotion kw_ulink_crossing(const KwUMesh *mesh, int link) {
    const KwULink *other = kw_ulink(mesh, link ^ 1);
    return kw_motion_between(kw_ulink(mesh, link)->heading + 2 - other->heading, other->at,
                             kw_ulink_end(mesh, link));
}

int kw_umesh_spokes(const KwUMesh *mesh, int vertex, int spokes[KW_MOST_SPOKES + 1]) {
    int count = 0;
    int link = kw_uvertex(mesh, vertex)->link;
    do {
        spokes[count++] = link;
        if (kw_ulink(mesh, link)->face < 0)
            break;
        if (kw_ulink_angle(mesh, link) == 2)
            spokes[count++] = -1;
        link = kw_ulink(mesh, link)->previous ^ 1;
    } while (link != spokes[0] && count < KW_MOST_SPOKES);
    return count;
}

int kw_ulink_ahead(const KwUMesh *mesh, int link) {
    const KwULink *back = kw_ulink(mesh, link ^ 1);
    if (kw_uvertex(mesh, back->vertex)->capped)
        return -1;
    int spokes[KW_MOST_SPOKES + 1];
    const int count = kw_umesh_spokes(mesh, back->vertex, spokes);
    return (back->spoke ^ 2) < count ? spokes[back->spoke ^ 2] : -1;
}

// Whether the soft creases at a vertex of up to four right angles are those of a tensor spline.
static bool has_tensor_creases(const KwUVertex *vertex, const int creases[2]) {
    if (vertex->sharp && !vertex->freed && (creases[0] == 0 || creases[1] == 0))
        return false;
    for (int axis = 0; axis < 2; axis++)
        if (vertex->implied[axis] &&
            (vertex->boundary ? vertex->angle == 3 || (vertex->angle == 1 && !vertex->sharp)
                              : creases[axis] < 2))
            return false;
    return true;
}

void kw_umesh_refresh(KwUMesh *mesh, int vertex) {
    KwUVertex *own = kw_uvertex(mesh, vertex);
    int spokes[KW_MOST_SPOKES + 1];
    const int count = kw_umesh_spokes(mesh, vertex, spokes);
    *own = (KwUVertex){own->link, own->sharp, own->freed, own->origin, .multiplicity = {1, 1}};
    own->boundary = spokes[count - 1] >= 0 && kw_ulink(mesh, spokes[count - 1])->face < 0;
    own->angle = count - own->boundary;
    int creases[2] = {0};
    int soft[2] = {0};
    for (int k = 0; k < count; k++) {
        if (spokes[k] < 0)
            continue;
        const KwUEdge *edge = kw_uedge_of(mesh, spokes[k]);
        kw_ulink(mesh, spokes[k])->spoke = k;
        if (kw_ulink(mesh, spokes[k])->face >= 0)
            kw_uface(mesh, kw_ulink(mesh, spokes[k])->face)->origin = 0;
        own->multiplicity[k % 2] = MAX(own->multiplicity[k % 2], edge->multiplicity);
        creases[k % 2] += edge->multiplicity == KW_UMESH_DEGREE;
        soft[k % 2] += edge->soft;
    }
    for (int axis = 0; axis < 2; axis++)
        own->implied[axis] = !own->freed && soft[axis] > 0 && soft[axis] == creases[axis];
    own->capped =
        (own->boundary ? own->angle > 3 : own->angle != 4) || !has_tensor_creases(own, creases);
}

double kw_umesh_lay_out(KwUMesh *mesh, int first) {
    KwUFace *face = kw_uface(mesh, kw_ulink(mesh, first)->face);
    face->link = first;
    double sides[4] = {0};
    for (int l = first; l >= 0; l = kw_ulink_after(mesh, l))
        sides[kw_ulink(mesh, l)->heading] += kw_uedge_of(mesh, l)->length;
    KwArea *box = &face->box;
    for (int d = 0; d < 2; d++)
        box->to[d] = box->from[d] + sides[d];
    double passed[4] = {0};
    for (int l = first; l >= 0; l = kw_ulink_after(mesh, l)) {
        KwULink *link = kw_ulink(mesh, l);
        const int side = link->heading;
        link->at[0] = side == 1 || side == 2 ? box->to[0] : box->from[0];
        link->at[1] = side >= 2 ? box->to[1] : box->from[1];
        link->at[kw_heading_axis(side)] += kw_heading_sign(side) * passed[side];
        passed[side] += kw_uedge_of(mesh, l)->length;
    }
    return MAX(fabs(sides[0] - sides[2]), fabs(sides[1] - sides[3]));
}

// Entries of `size` bytes are dropped if the int that they begin with is negative. Returns the new
// number of each.
static int *drop_removed(GArray *entries, size_t size) {
    const size_t count = entries->len * g_array_get_element_size(entries) / size;
    int *numbers = g_new0(int, count + 1);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        numbers[i] = *(const int *)(entries->data + i * size) < 0 ? -1 : (int)kept;
        if (numbers[i] >= 0)
            memmove(entries->data + kept++ * size, entries->data + i * size, size);
    }
    g_array_set_size(entries, (guint)(kept * size / g_array_get_element_size(entries)));
    return numbers;
}

static int renumbered(const int *edges, int link) {
    return 2 * edges[link / 2] + link % 2;
}

void kw_umesh_compact(KwUMesh *mesh) {
    g_autofree int *edges = drop_removed(mesh->links, 2 * sizeof(KwULink));
    g_autofree int *vertices = drop_removed(mesh->vertices, sizeof(KwUVertex));
    g_autofree int *faces = drop_removed(mesh->faces, sizeof(KwUFace));
    for (int e = 0; e < (int)mesh->edges->len; e++) {
        kw_uedge_of(mesh, 2 * e)->doomed = false;
        if (edges[e] >= 0)
            *kw_uedge_of(mesh, 2 * edges[e]) = *kw_uedge_of(mesh, 2 * e);
    }
    g_array_set_size(mesh->edges, mesh->links->len / 2);
    for (int l = 0; l < (int)mesh->links->len; l++) {
        KwULink *link = kw_ulink(mesh, l);
        *link = link->face < 0 ? (KwULink){vertices[link->vertex], -1, .spoke = link->spoke}
                               : (KwULink){vertices[link->vertex],
                                           faces[link->face],
                                           link->spoke,
                                           renumbered(edges, link->next),
                                           renumbered(edges, link->previous),
                                           .heading = link->heading};
    }
    for (int v = 0; v < (int)mesh->vertices->len; v++)
        kw_uvertex(mesh, v)->link = renumbered(edges, kw_uvertex(mesh, v)->link);
    for (int l = 0; l < (int)mesh->links->len; l++)
        if (kw_ulink(mesh, l)->face >= 0 && kw_ulink(mesh, l)->heading == 0 &&
            kw_ulink_angle(mesh, l) == 1)
            kw_umesh_lay_out(mesh, l);
}
