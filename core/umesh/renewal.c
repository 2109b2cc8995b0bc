#include "core/umesh/renewal.h"

#include "core/umesh/blends.h"

// Marks the vertices whose functions lived on an earlier face, or with `mark` false only tells
// whether any of them is marked.
static bool visit_owners(const KwUBasis *earlier, int face, bool *marks, bool mark) {
    bool any = false;
    for (int e = earlier->firsts[face]; e < earlier->firsts[face + 1]; e++) {
        const KwExtractedElement *element = kw_uoperator(earlier, e);
        for (int a = 0; a < element->count; a++)
            any |= marks[earlier->vertices[element->functions[a]]] |= mark;
    }
    return any;
}

static void need_marked(const KwRenewal *renewal, const bool *marks) {
    for (int v = 0; v < (int)renewal->mesh->vertices->len; v++) {
        const int origin = kw_uvertex(renewal->mesh, v)->origin - 1;
        renewal->needed[v] = origin < 0 || marks[origin];
    }
}

// The faces at a vertex, and with `far` those at the other ends of its edges too. Makes them stale
// with `mark`. Returns bit 0 if any was stale, and bit 1 if any was not.
static int visit_zone(const KwRenewal *renewal, int vertex, bool far, bool mark) {
    const KwUMesh *mesh = renewal->mesh;
    int spokes[KW_MOST_SPOKES + 1];
    int found = 0;
    for (int k = kw_umesh_spokes(mesh, vertex, spokes) - 1; k >= 0; k--) {
        const int face = spokes[k] >= 0 ? kw_ulink(mesh, spokes[k])->face : -1;
        if (face >= 0) {
            found |= renewal->stale[face] ? 1 : 2;
            renewal->stale[face] |= mark;
        }
        if (far && spokes[k] >= 0)
            found |= visit_zone(renewal, kw_ulink(mesh, spokes[k] ^ 1)->vertex, false, mark);
    }
    return found;
}

// A cap is worked out as a whole, with the corners of the faces beyond its spokes.
static void complete_caps(const KwRenewal *renewal) {
    for (bool grown = true; grown;) {
        grown = false;
        for (int v = 0; v < (int)renewal->mesh->vertices->len; v++)
            if (kw_uvertex(renewal->mesh, v)->capped && visit_zone(renewal, v, true, false) == 3)
                grown = visit_zone(renewal, v, true, true);
    }
}

// A function changes only if it lived on a face that the edit has touched.
static void find_stale(const KwRenewal *renewal) {
    const KwUMesh *mesh = renewal->mesh;
    const KwUBasis *earlier = renewal->earlier;
    g_autofree bool *kept = g_new0(bool, earlier->mesh->faces->len + 1);
    g_autofree bool *marks = g_new0(bool, earlier->mesh->vertices->len);
    for (int f = 0; f < (int)mesh->faces->len; f++)
        kept[kw_uface(mesh, f)->origin] = true;
    for (int f = 0; f < (int)earlier->mesh->faces->len; f++)
        if (!kept[f + 1])
            visit_owners(earlier, f, marks, true);
    for (int f = 0; f < (int)mesh->faces->len; f++) {
        const int origin = kw_uface(mesh, f)->origin - 1;
        renewal->stale[f] = origin < 0 || visit_owners(earlier, origin, marks, false);
    }
    need_marked(renewal, marks);
    kw_blends_mark_faces(mesh, renewal->needed, renewal->stale);
    complete_caps(renewal);
    for (int f = 0; f < (int)mesh->faces->len; f++)
        if (renewal->stale[f] && kw_uface(mesh, f)->origin > 0)
            visit_owners(earlier, kw_uface(mesh, f)->origin - 1, marks, true);
    need_marked(renewal, marks);
}

KwRenewal kw_renewal_of(const KwUMesh *mesh, const KwUBasis *earlier) {
    if (earlier &&
        (earlier->mesh->stencils || mesh->stencils || earlier->mesh->smooth != mesh->smooth))
        earlier = NULL;
    const KwRenewal renewal = {mesh, earlier, g_new(bool, mesh->faces->len),
                               g_new(bool, mesh->vertices->len),
                               earlier ? g_new0(int, earlier->mesh->vertices->len) : NULL};
    memset(renewal.stale, true, mesh->faces->len * sizeof(bool));
    memset(renewal.needed, true, mesh->vertices->len * sizeof(bool));
    for (int v = 0; earlier && v < (int)mesh->vertices->len; v++)
        if (kw_uvertex(mesh, v)->origin > 0)
            renewal.vertices[kw_uvertex(mesh, v)->origin - 1] = v;
    if (earlier)
        find_stale(&renewal);
    return renewal;
}

void kw_renewal_clear(KwRenewal *renewal) {
    g_free(renewal->stale);
    g_free(renewal->needed);
    g_free(renewal->vertices);
}
