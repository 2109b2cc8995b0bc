#include "core/umesh/build.h"

#include "core/base/fail.h"

#include <float.h>

// Parts of the longest edge: what coordinates may lose by rounding, what opposite sides of a face
// may differ by, and the shortest edge of an atlas.
static const double ROUNDING = 1e-10, MISMATCH = 1e-8, SHORTEST = 1e-6;

static const double LONGEST = 1e30;

int kw_umesh_add_edge(KwUMesh *mesh, const int ends[2], KwUEdge edge) {
    const KwULink links[] = {{.vertex = ends[0], .face = -1}, {.vertex = ends[1], .face = -1}};
    g_array_append_vals(mesh->links, links, 2);
    g_array_append_val(mesh->edges, edge);
    return (int)mesh->links->len - 2;
}

bool kw_umesh_add_face(KwUMesh *mesh, const int *links, const int sides[4], KwUFace place,
                       GError **error) {
    const int face = (int)mesh->faces->len;
    const int count = sides[0] + sides[1] + sides[2] + sides[3];
    if (MIN(MIN(sides[0], sides[1]), MIN(sides[2], sides[3])) < 1)
        return kw_fail(error, KW_ERROR_INVALID, "face %d does not have four sides", face);
    if (face >= KW_MAX_UMESH_FACES)
        return kw_fail(error, KW_ERROR_REFUSED, "the mesh has more than %d faces",
                       KW_MAX_UMESH_FACES);
    for (int side = 0, k = 0; side < 4; side++)
        for (const int end = k + sides[side]; k < end; k++) {
            if (links[k] < 0 || links[k] >= (int)mesh->links->len ||
                kw_ulink(mesh, links[k])->face >= 0)
                return kw_fail(error, KW_ERROR_INVALID,
                               "face %d has link %d, which does not exist or is taken", face,
                               links[k]);
            KwULink *link = kw_ulink(mesh, links[k]);
            *link = (KwULink){link->vertex, face, .next = links[(k + 1) % count],
                              .previous = links[(k + count - 1) % count], .heading = side};
        }
    place.link = links[0];
    place.patch = mesh->atlas ? place.patch : face;
    g_array_append_val(mesh->faces, place);
    return true;
}

static bool check_link(KwUMesh *mesh, int l, GError **error) {
    const KwULink *link = kw_ulink(mesh, l);
    KwUEdge *edge = kw_uedge_of(mesh, l);
    if (link->vertex < 0 || link->vertex >= (int)mesh->vertices->len)
        return kw_fail(error, KW_ERROR_INVALID, "there is no vertex %d", link->vertex);
    if (link->face < 0 ? kw_ulink(mesh, l ^ 1)->face < 0
                       : kw_ulink(mesh, link->next)->vertex != kw_ulink(mesh, l ^ 1)->vertex)
        return kw_fail(error, KW_ERROR_INVALID, "edge %d does not lead round a face", l / 2);
    if (!(edge->length > 1 / LONGEST && edge->length < LONGEST))
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "edge %d has a knot interval that is zero or out of range", l / 2);
    if (edge->multiplicity < 1 || edge->multiplicity > KW_UMESH_DEGREE)
        return kw_fail(error, KW_ERROR_INVALID, "edge %d must have a multiplicity from 1 to %d",
                       l / 2, KW_UMESH_DEGREE);
    edge->multiplicity = link->face < 0 ? KW_UMESH_DEGREE : edge->multiplicity;
    edge->soft &= kw_ulink_is_boundary(mesh, l) || edge->multiplicity == KW_UMESH_DEGREE;
    KwUVertex *vertex = kw_uvertex(mesh, link->vertex);
    if (link->face >= 0 && (vertex->link == -1 || kw_ulink(mesh, l ^ 1)->face < 0))
        vertex->link = l;
    return true;
}

// `count` links start at it.
static bool check_vertex(KwUMesh *mesh, int v, int count, GError **error) {
    const int first = kw_uvertex(mesh, v)->link;
    if (first < 0 || first >= (int)mesh->links->len || kw_ulink(mesh, first)->vertex != v ||
        kw_ulink(mesh, first)->face < 0)
        return kw_fail(error, KW_ERROR_INVALID, "vertex %d has no face, or not its link", v);
    int spokes[KW_MOST_SPOKES + 1];
    const int angle = kw_umesh_spokes(mesh, v, spokes);
    if (angle >= KW_MOST_SPOKES)
        return kw_fail(error, KW_ERROR_UNSUPPORTED, "%d or more edges meet in vertex %d",
                       KW_MOST_SPOKES, v);
    kw_umesh_refresh(mesh, v);
    for (int k = 0; k < angle; k++) {
        count -= spokes[k] >= 0;
        if (spokes[k] >= 0 && kw_uvertex(mesh, v)->capped &&
            kw_uedge_of(mesh, spokes[k])->multiplicity == 2)
            return kw_fail(error, KW_ERROR_UNSUPPORTED, "a double knot ends in star point %d", v);
    }
    return count == 0 ||
           kw_fail(error, KW_ERROR_UNSUPPORTED, "faces touch in nothing but vertex %d", v);
}

static double area_of(const KwUMesh *mesh) {
    double area = 0;
    for (int f = 0; f < (int)mesh->faces->len; f++) {
        const KwArea *box = &kw_uface(mesh, f)->box;
        area += (box->to[0] - box->from[0]) * (box->to[1] - box->from[1]);
    }
    return area;
}

static bool lay_out_faces(KwUMesh *mesh, GError **error) {
    const KwUMesh *atlas = kw_umesh_atlas(mesh);
    double longest = 0;
    for (int l = 0; l < (int)atlas->links->len; l += 2)
        longest = MAX(longest, kw_uedge_of(atlas, l)->length);
    for (int f = 0; !mesh->atlas && f < (int)mesh->faces->len; f++)
        for (int d = 0; d < 2; d++)
            mesh->slack =
                MAX(mesh->slack, 100 * DBL_EPSILON * fabs(kw_uface(mesh, f)->box.from[d]));
    mesh->slack = MAX(mesh->slack, ROUNDING * longest);
    for (int f = 0; f < (int)mesh->faces->len; f++) {
        const KwUFace *face = kw_uface(mesh, f);
        const double mismatch = kw_umesh_lay_out(mesh, face->link);
        if (!(mismatch <= MISMATCH * longest))
            return kw_fail(error, KW_ERROR_INVALID,
                           "the knot intervals on opposite sides of face %d differ", f);
        mesh->slack = mesh->atlas ? mesh->slack : MAX(mesh->slack, 8 * mismatch);
        if (face->patch < 0 || face->patch >= (int)atlas->faces->len ||
            !kw_areas_overlap(&face->box, &kw_uface(atlas, face->patch)->box))
            return kw_fail(error, KW_ERROR_INVALID, "face %d is not on its patch", f);
    }
    for (int l = 0; l < (int)mesh->links->len; l += 2)
        if (kw_uedge_of(mesh, l)->length <
            MAX(4 * mesh->slack, mesh->atlas ? 0 : SHORTEST * longest))
            return kw_fail(error, KW_ERROR_UNSUPPORTED,
                           "the knot interval of edge %d is too short beside the others", l / 2);
    return fabs(area_of(mesh) - area_of(atlas)) <= SHORTEST * area_of(atlas) ||
           kw_fail(error, KW_ERROR_INVALID, "the faces do not cover the atlas");
}

bool kw_umesh_finish(KwUMesh *mesh, GError **error) {
    if (mesh->faces->len == 0)
        return kw_fail(error, KW_ERROR_INVALID, "the mesh has no faces");
    g_autofree int *counts = g_new0(int, mesh->vertices->len + 1);
    for (int l = 0; l < (int)mesh->links->len; l++) {
        if (!check_link(mesh, l, error))
            return false;
        counts[kw_ulink(mesh, l)->vertex]++;
    }
    for (int v = 0; v < (int)mesh->vertices->len; v++)
        if (!check_vertex(mesh, v, counts[v], error))
            return false;
    return lay_out_faces(mesh, error);
}

void kw_umesh_begin_cage(KwUMesh *mesh) {
    mesh->stencils = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint v = 0; v < mesh->vertices->len; v++)
        g_ptr_array_add(mesh->stencils, g_array_new(false, false, sizeof(KwTerm)));
}
