#include "core/umesh/extensions.h"

static int multiplicity_of(const KwUMesh *mesh, int link) {
    return link < 0 ? 0 : kw_uedge_of(mesh, link)->multiplicity;
}

static bool points_along(const KwUMesh *mesh, const int *spokes, int count, int heading) {
    return heading < count && (heading ^ 2) < count &&
           multiplicity_of(mesh, spokes[heading ^ 2]) > multiplicity_of(mesh, spokes[heading]);
}

static int count_spokes(const KwUMesh *mesh, int vertex, int *spokes) {
    const KwUVertex *own = kw_uvertex(mesh, vertex);
    return own->link < 0 || own->capped ? 0 : kw_umesh_spokes(mesh, vertex, spokes);
}

bool kw_umesh_is_junction(const KwUMesh *mesh, int vertex, int heading, int *link) {
    int spokes[KW_MOST_SPOKES + 1];
    const bool is = points_along(mesh, spokes, count_spokes(mesh, vertex, spokes), heading);
    *link = is ? spokes[heading ^ 2] : -1;
    return is;
}

// Whether the two sides of a spoke may see different knots beyond the vertex.
static bool is_uneven(const KwUMesh *mesh, int vertex) {
    int spokes[KW_MOST_SPOKES + 1];
    const int count = kw_umesh_spokes(mesh, vertex, spokes);
    const double length = kw_uedge_of(mesh, spokes[0])->length;
    for (int k = 0; k < count; k++)
        if (multiplicity_of(mesh, spokes[k]) != 1 ||
            fabs(kw_uedge_of(mesh, spokes[k])->length - length) > mesh->slack)
            return true;
    return false;
}

// The cap of such a vertex reaches into the faces at the far ends of its spokes.
static bool ends_uneven_spoke(const KwUMesh *mesh, int vertex) {
    int spokes[KW_MOST_SPOKES + 1];
    for (int k = kw_umesh_spokes(mesh, vertex, spokes) - 1; k >= 0; k--)
        if (spokes[k] >= 0 && kw_uvertex_of(mesh, spokes[k] ^ 1)->capped &&
            is_uneven(mesh, kw_ulink(mesh, spokes[k] ^ 1)->vertex))
            return true;
    return false;
}

// Whether a ray that runs along `line` is inside a face of a cap, or on a spoke of one.
static bool is_in_cap(const KwUMesh *mesh, int face, const KwArea *line, bool on_edge) {
    for (int l = kw_uface(mesh, face)->link; l >= 0; l = kw_ulink_after(mesh, l)) {
        const KwULink *link = kw_ulink(mesh, l);
        if (kw_uvertex(mesh, link->vertex)->capped
                ? !on_edge || kw_area_holds(line, link->at)
                : !on_edge && ends_uneven_spoke(mesh, link->vertex))
            return true;
    }
    return false;
}

static void trace(const KwUMesh *mesh, KwUExtensions *found, KwRay ray, bool ahead) {
    const int number = (int)found->junctions->len - 1;
    KwUJunction *junction = kw_ujunction(found, number);
    double reach = 0;
    int knots = ahead ? 2 : 1;
    while (knots > 0 && ray.face >= 0) {
        KwUExtension part = {ray.face,
                             number,
                             {{ray.at[0], ray.at[1]}, {ray.at[0], ray.at[1]}},
                             kw_heading_axis(ray.heading),
                             ahead};
        double *end = kw_heading_sign(ray.heading) > 0 ? part.line.to : part.line.from;
        const double sign = kw_heading_sign(ray.heading);
        const KwRayHit hit = kw_ray_advance(mesh, &ray);
        end[part.axis] += sign * hit.distance;
        part.line = kw_area_grown(part.line, mesh->slack);
        junction->capped |= ahead && is_in_cap(mesh, part.face, &part.line, hit.on_edge);
        g_array_append_val(found->extensions, part);
        reach += hit.distance;
        knots -= hit.multiplicity;
    }
    if (ahead && reach > junction->reach) {
        junction->reach = reach;
        junction->spare = -knots;
        junction->end = ray;
    }
}

// On both sides of its line, which may lie in two faces.
static void trace_junction(const KwUMesh *mesh, KwUExtensions *found, KwUJunction junction) {
    g_array_append_val(found->junctions, junction);
    const KwUVertex *vertex = kw_uvertex(mesh, junction.vertex);
    KwQuadrant quadrant = {vertex->link, 0};
    for (int k = 0; k < vertex->angle; k++) {
        const int axis = (k + junction.heading) % 2;
        trace(mesh, found, kw_quadrant_ray(mesh, quadrant, axis),
              (k + axis) % 4 == junction.heading);
        quadrant = kw_quadrant_turned(mesh, quadrant, 1);
    }
}

static int by_faces(gconstpointer a, gconstpointer b) {
    return ((const KwUExtension *)a)->face - ((const KwUExtension *)b)->face;
}

KwUExtensions kw_uextensions_of(const KwUMesh *mesh) {
    KwUExtensions found = {g_array_new(false, false, sizeof(KwUJunction)),
                           g_array_new(false, false, sizeof(KwUExtension))};
    for (int v = 0; v < (int)mesh->vertices->len; v++) {
        int spokes[KW_MOST_SPOKES + 1];
        const int count = count_spokes(mesh, v, spokes);
        for (int k = 0; k < count; k++)
            if (points_along(mesh, spokes, count, k))
                trace_junction(mesh, &found, (KwUJunction){v, k, .link = spokes[k ^ 2]});
    }
    g_array_sort(found.extensions, by_faces);
    return found;
}

void kw_uextensions_clear(KwUExtensions *found) {
    g_array_unref(found->junctions);
    g_array_unref(found->extensions);
}

static int by_junctions(gconstpointer first, gconstpointer second) {
    const int *a = ((const KwUConflict *)first)->junctions;
    const int *b = ((const KwUConflict *)second)->junctions;
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

GArray *kw_uextensions_conflicts(const KwUExtensions *found) {
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(KwUConflict));
    const KwUExtension *parts = (const KwUExtension *)found->extensions->data;
    for (guint i = 0; i < found->extensions->len; i++)
        for (guint k = i + 1; k < found->extensions->len && parts[k].face == parts[i].face; k++) {
            const bool swap = parts[k].junction < parts[i].junction;
            const KwUExtension *a = &parts[swap ? k : i];
            const KwUExtension *b = &parts[swap ? i : k];
            if (a->axis != b->axis && kw_areas_overlap(&a->line, &b->line))
                g_array_append_vals(
                    all, &(KwUConflict){{a->junction, b->junction}, {a->ahead, b->ahead}}, 1);
        }
    g_array_sort(all, by_junctions);
    GArray *conflicts = g_array_new(false, false, sizeof(KwUConflict));
    for (guint i = 0; i < all->len; i++) {
        const KwUConflict *own = &g_array_index(all, KwUConflict, i);
        if (i == 0 || by_junctions(own - 1, own) != 0)
            g_array_append_vals(conflicts, own, 1);
        for (int side = 0; side < 2; side++)
            g_array_index(conflicts, KwUConflict, conflicts->len - 1).ahead[side] |=
                own->ahead[side];
    }
    return conflicts;
}
