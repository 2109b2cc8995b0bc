#include "core/umesh/cage.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"
#include "core/umesh/build.h"

// The side of a polygon that starts at one of its corners.
typedef struct {
    int points[2];
    int face, next, previous;
    int twin;   // -1 on the boundary
    int vertex; // at its start
    int link;   // in the mesh of the polygons
    bool crease;
} Side;

typedef struct {
    const KwPolygons *polygons;
    Side *sides;
    int count, edges;
    int *firsts;    // the first side of each face, and then their count
    GArray *points; // of the vertices
    int cuts;
} Cage;

typedef struct {
    gint64 key;
    int side; // -1 for a crease
} Entry;

static Entry entry_of(const int *points, int side) {
    return (Entry){(gint64)MIN(points[0], points[1]) << 32 | MAX(points[0], points[1]), side};
}

static int by_keys(gconstpointer first, gconstpointer second) {
    const Entry *a = first;
    const Entry *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->side - b->side;
}

static void pair_sides(Cage *cage) {
    const GArray *creases = cage->polygons->creases;
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Entry));
    for (int i = 0; i < cage->count + (creases ? (int)creases->len / 2 : 0); i++) {
        const Entry entry = i < cage->count
                                ? entry_of(cage->sides[i].points, i)
                                : entry_of(&g_array_index(creases, int, 2 * (i - cage->count)), -1);
        g_array_append_val(sorted, entry);
    }
    g_array_sort(sorted, by_keys);
    const Entry *entries = (const Entry *)sorted->data;
    for (guint first = 0, end = 0; first < sorted->len; first = end) {
        const bool crease = entries[first].side < 0;
        while (end < sorted->len && entries[end].key == entries[first].key)
            end++;
        while (first < end && entries[first].side < 0)
            first++;
        cage->cuts += end - first > 2;
        for (guint k = 0; end - first == 2 && k < 2; k++) {
            cage->sides[entries[first + k].side].twin = entries[first + !k].side;
            cage->sides[entries[first + k].side].crease = crease;
        }
    }
}

static void turn_over(const Cage *cage, int face) {
    for (Side *side = cage->sides + cage->firsts[face]; side < cage->sides + cage->firsts[face + 1];
         side++) {
        const Side old = *side;
        side->points[0] = old.points[1];
        side->points[1] = old.points[0];
        side->next = old.previous;
        side->previous = old.next;
    }
}

// Each piece takes the side of its first face.
static void orient(Cage *cage) {
    const guint faces = cage->polygons->sizes->len;
    g_autofree bool *seen = g_new0(bool, faces);
    g_autoptr(GArray) queue = kw_found_new();
    for (guint next = 0, seed = 0; next < faces; next++) {
        for (; next == queue->len; seed++)
            if (!seen[seed])
                seen[kw_found_at(g_array_append_val(queue, seed), next)] = true;
        const int face = kw_found_at(queue, next);
        for (int i = cage->firsts[face]; i < cage->firsts[face + 1]; i++) {
            Side *own = &cage->sides[i];
            Side *twin = own->twin >= 0 ? &cage->sides[own->twin] : NULL;
            if (twin && !seen[twin->face]) {
                seen[twin->face] = true;
                g_array_append_val(queue, twin->face);
                if (twin->points[0] == own->points[0])
                    turn_over(cage, twin->face);
            }
            if (twin && twin->points[0] == own->points[0]) {
                own->twin = twin->twin = -1;
                cage->cuts++;
            }
        }
    }
}

// One for each fan of faces around a point, in the order of the points.
static void find_vertices(const Cage *cage) {
    g_autofree int *fans = g_new0(int, cage->count);
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Entry));
    for (int i = 0; i < cage->count; i++)
        fans[i] = i;
    for (int i = 0; i < cage->count; i++)
        if (cage->sides[i].twin >= 0) {
            const int root = kw_root_of(fans, i);
            fans[root] = kw_root_of(fans, cage->sides[cage->sides[i].twin].next);
        }
    for (int i = 0; i < cage->count; i++)
        if (fans[i] == i)
            g_array_append_vals(sorted, &(Entry){cage->sides[i].points[0], i}, 1);
    g_array_sort(sorted, by_keys);
    for (guint k = 0; k < sorted->len; k++) {
        Side *side = &cage->sides[g_array_index(sorted, Entry, k).side];
        side->vertex = (int)k;
        g_array_append_val(cage->points, side->points[0]);
    }
    for (int i = 0; i < cage->count; i++)
        cage->sides[i].vertex = cage->sides[kw_root_of(fans, i)].vertex;
}

static bool is_crease(const Side *side) {
    return side->crease || side->twin < 0;
}

static void add_vertices(const Cage *cage, KwUMesh *mesh, int count) {
    for (int v = 0; v < count; v++)
        g_array_append_vals(mesh->vertices, &(KwUVertex){.link = -1}, 1);
    g_autoptr(GHashTable) sharp = g_hash_table_new(NULL, NULL);
    for (guint k = 0; cage->polygons->sharp && k < cage->polygons->sharp->len; k++)
        g_hash_table_add(sharp, GINT_TO_POINTER(kw_found_at(cage->polygons->sharp, k)));
    for (const Side *side = cage->sides; side < cage->sides + cage->count; side++)
        kw_uvertex(mesh, side->vertex)->sharp =
            cage->polygons->sharp ? g_hash_table_contains(sharp, GINT_TO_POINTER(side->points[0]))
                                  : side->twin < 0 && cage->sides[side->previous].twin < 0;
}

static int add_edge(KwUMesh *mesh, int from, int to, double length, bool crease) {
    return kw_umesh_add_edge(mesh, (int[]){from, to},
                             (KwUEdge){length, crease ? KW_UMESH_DEGREE : 1, crease, false});
}

static bool add_quad(KwUMesh *mesh, const int links[4], GError **error) {
    return kw_umesh_add_face(mesh, links, (int[]){1, 1, 1, 1}, (KwUFace){0}, error);
}

static bool add_quads(const Cage *cage, KwUMesh *mesh, GError **error) {
    add_vertices(cage, mesh, (int)cage->points->len);
    for (const Side *side = cage->sides; side < cage->sides + cage->count; side++)
        if (side->link % 2 == 0)
            add_edge(mesh, side->vertex, cage->sides[side->next].vertex, 1, is_crease(side));
    for (guint f = 0; f < cage->polygons->sizes->len; f++) {
        int links[4];
        for (int k = 0, i = cage->firsts[f]; k < 4; k++, i = cage->sides[i].next)
            links[k] = cage->sides[i].link;
        if (!add_quad(mesh, links, error))
            return false;
    }
    return true;
}

static void add_term(const KwUMesh *mesh, int vertex, int point, double weight) {
    GArray *stencil = mesh->stencils->pdata[vertex];
    guint k = 0;
    while (k < stencil->len && g_array_index(stencil, KwTerm, k).index != point)
        k++;
    if (k == stencil->len)
        g_array_append_vals(stencil, &(KwTerm){point, 0}, 1);
    g_array_index(stencil, KwTerm, k).weight += weight;
}

static void add_centre(const Cage *cage, const KwUMesh *mesh, int vertex, int face, double weight) {
    for (int i = cage->firsts[face]; i < cage->firsts[face + 1]; i++)
        add_term(mesh, vertex, cage->sides[i].vertex,
                 weight / (cage->firsts[face + 1] - cage->firsts[face]));
}

// The rules of Catmull and Clark, with creases as curves. Each side adds its part.
static void add_stencils(const Cage *cage, KwUMesh *mesh) {
    const int count = mesh->cage_count = (int)cage->points->len;
    kw_umesh_begin_cage(mesh);
    g_autofree int *creases = g_new0(int, count);
    for (int l = 0; l < (int)mesh->links->len; l++)
        if (kw_ulink(mesh, l)->vertex < count)
            creases[kw_ulink(mesh, l)->vertex] += kw_uedge_of(mesh, l)->soft;
    for (const Side *side = cage->sides; side < cage->sides + cage->count; side++) {
        const int ends[] = {side->vertex, cage->sides[side->next].vertex};
        const int middle = count + side->link / 2;
        const double share = side->twin < 0 ? 1 : 0.5;
        for (int k = 0; k < 2; k++) {
            add_term(mesh, middle, ends[k], is_crease(side) ? share / 2 : 0.125);
            if (is_crease(side) && creases[ends[k]] == 2 && !kw_uvertex(mesh, ends[k])->sharp) {
                add_term(mesh, ends[k], ends[k], share * 0.375);
                add_term(mesh, ends[k], ends[!k], share * 0.125);
            }
        }
        if (!is_crease(side))
            add_centre(cage, mesh, middle, side->face, 0.25);
        const double n = kw_uvertex(mesh, ends[0])->angle;
        if (creases[ends[0]] > 2 || kw_uvertex(mesh, ends[0])->sharp) {
            add_term(mesh, ends[0], ends[0], 1 / n);
        } else if (creases[ends[0]] < 2) {
            add_term(mesh, ends[0], ends[0], (n - 2) / (n * n));
            add_term(mesh, ends[0], ends[1], 1 / (n * n));
            add_centre(cage, mesh, ends[0], side->face, 1 / (n * n));
        }
    }
    for (int f = 0; f < (int)cage->polygons->sizes->len; f++)
        add_centre(cage, mesh, count + cage->edges + f, f, 1);
}

// A quad at each corner. Links 2l and 2l ^ 3 are the first and the second half of link l.
static bool add_subdivided(const Cage *cage, KwUMesh *mesh, GError **error) {
    const int count = (int)cage->points->len;
    add_vertices(cage, mesh, count + cage->edges + (int)cage->polygons->sizes->len);
    for (const Side *side = cage->sides; side < cage->sides + cage->count; side++)
        for (int k = 0; side->link % 2 == 0 && k < 2; k++)
            add_edge(mesh, (k ? &cage->sides[side->next] : side)->vertex, count + side->link / 2,
                     0.5, is_crease(side));
    const int inner = (int)mesh->links->len;
    for (const Side *side = cage->sides; side < cage->sides + cage->count; side++)
        add_edge(mesh, count + side->link / 2, count + cage->edges + side->face, 0.5, false);
    for (int i = 0; i < cage->count; i++) {
        const int before = cage->sides[i].previous;
        if (!add_quad(mesh,
                      (int[]){2 * cage->sides[i].link, inner + 2 * i, inner + 2 * before + 1,
                              2 * cage->sides[before].link ^ 3},
                      error))
            return false;
    }
    return true;
}

KwUMesh *kw_umesh_of_polygons(const KwPolygons *polygons, GArray *points, int *cuts,
                              GError **error) {
    const int count = (int)polygons->corners->len;
    g_autofree Side *sides = g_new0(Side, count + 1);
    g_autofree int *firsts = g_new0(int, polygons->sizes->len + 1);
    Cage cage = {polygons, sides, count, .firsts = firsts, points};
    bool quads = true;
    for (int f = 0; f < (int)polygons->sizes->len; f++) {
        const int size = kw_found_at(polygons->sizes, f);
        firsts[f + 1] = firsts[f] + size;
        quads &= size == 4;
        for (int k = 0; k < size; k++) {
            const int next = firsts[f] + (k + 1) % size;
            sides[firsts[f] + k] = (Side){{kw_found_at(polygons->corners, firsts[f] + k),
                                           kw_found_at(polygons->corners, next)},
                                          f,
                                          next,
                                          firsts[f] + (k + size - 1) % size,
                                          .twin = -1};
        }
    }
    pair_sides(&cage);
    orient(&cage);
    find_vertices(&cage);
    for (int i = 0; i < count; i++)
        sides[i].link = sides[i].twin >= 0 && sides[i].twin < i ? sides[sides[i].twin].link ^ 1
                                                                : 2 * cage.edges++;
    *cuts = cage.cuts;
    g_autoptr(KwUMesh) mesh = kw_umesh_new(NULL);
    if (!(quads ? add_quads : add_subdivided)(&cage, mesh, error) || !kw_umesh_finish(mesh, error))
        return NULL;
    if (!quads)
        add_stencils(&cage, mesh);
    return g_steal_pointer(&mesh);
}
