#include "core/formats/meshes/mesh-cracks.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"

#include <stdlib.h>

// A vertex is across a crack from an edge if it is at most this slope away, from both of its ends.
static const double SLOPE = 0.25;

typedef struct {
    guint32 from, to;
} Edge;

// An edge without a partner, and the connected set of such edges that it belongs to.
typedef struct {
    Edge edge;
    int crack;
} Open;

// A vertex that goes into an edge.
typedef struct {
    Edge edge;
    double share;
    guint32 vertex;
} Split;

static int order(double a, double b) {
    return (a > b) - (a < b);
}

static int compare_edges(const void *first, const void *second) {
    const Edge *a = first;
    const Edge *b = second;
    return a->from != b->from ? order(a->from, b->from) : order(a->to, b->to);
}

static int compare_cracks(const void *a, const void *b) {
    return order(((const Open *)a)->crack, ((const Open *)b)->crack);
}

static int compare_splits(const void *a, const void *b) {
    const int by_edge = compare_edges(a, b);
    return by_edge ? by_edge : order(((const Split *)a)->share, ((const Split *)b)->share);
}

static gpointer find(const GArray *sorted, size_t size, Edge edge) {
    return sorted->len > 0 ? bsearch(&edge, sorted->data, sorted->len, size, compare_edges) : NULL;
}

// g_double_hash() sees only the whole part of a number.
static guint hash_point(gconstpointer key) {
    const guchar *bytes = key;
    guint hash = 0;
    for (size_t i = 0; i < 3 * sizeof(double); i++)
        hash = hash * 257 + bytes[i];
    return hash;
}

static gboolean equal_points(gconstpointer first, gconstpointer second) {
    const double *a = first;
    const double *b = second;
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

// Triangles that collapse are left out.
static GArray *weld(const GArray *cells, const double *points) {
    g_autoptr(GHashTable) known = g_hash_table_new(hash_point, equal_points);
    GArray *welded = g_array_sized_new(false, false, sizeof(guint32), cells->len);
    for (guint i = 0; i < cells->len; i += 3) {
        guint32 corners[3];
        for (guint k = 0; k < 3; k++) {
            const double *point = points + 3 * (size_t)g_array_index(cells, guint32, i + k);
            const double *first = g_hash_table_lookup(known, point);
            if (!first)
                g_hash_table_add(known, (gpointer)point);
            corners[k] = (guint32)(((first ? first : point) - points) / 3);
        }
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            g_array_append_vals(welded, corners, 3);
    }
    return welded;
}

// In the order of their cracks.
static GArray *find_open(const GArray *cells, int vertices) {
    const guint32 *corners = (gconstpointer)cells->data;
    g_autoptr(GArray) edges = g_array_sized_new(false, false, sizeof(Edge), cells->len);
    for (guint i = 0; i < cells->len; i++)
        g_array_append_vals(edges, (&(Edge){corners[i], corners[i % 3 < 2 ? i + 1 : i - 2]}), 1);
    g_array_sort(edges, compare_edges);

    g_autofree int *parents = g_new0(int, vertices + 1);
    for (int i = 0; i < vertices; i++)
        parents[i] = i;
    GArray *open = g_array_new(false, false, sizeof(Open));
    for (guint i = 0; i < edges->len; i++) {
        const Edge edge = g_array_index(edges, Edge, i);
        if (find(edges, sizeof edge, (Edge){edge.to, edge.from}))
            continue;
        g_array_append_vals(open, &(Open){.edge = edge}, 1);
        const int root = kw_root_of(parents, (int)edge.to);
        parents[kw_root_of(parents, (int)edge.from)] = root;
    }
    for (guint i = 0; i < open->len; i++) {
        Open *one = &g_array_index(open, Open, i);
        one->crack = kw_root_of(parents, (int)one->edge.from);
    }
    g_array_sort(open, compare_cracks);
    return open;
}

static void difference(const double *points, size_t from, size_t to, double out[3]) {
    for (size_t c = 0; c < 3; c++)
        out[c] = points[3 * to + c] - points[3 * from + c];
}

// Adds the start of `other` if that runs back along `edge`.
static void add_split(GArray *splits, const double *points, Edge edge, Edge other, double reach) {
    double along[3];
    double back[3];
    double offset[3];
    difference(points, edge.from, edge.to, along);
    difference(points, other.from, other.to, back);
    difference(points, edge.from, other.from, offset);
    const double square = kw_dot(along, along, 3);
    const double share = kw_dot(offset, along, 3) / square;
    if (!(share > 0 && share < 1) || !(kw_dot(along, back, 3) < 0))
        return;
    for (int c = 0; c < 3; c++)
        offset[c] -= share * along[c];
    if (kw_length(offset) <= MIN(reach, SLOPE * MIN(share, 1 - share) * sqrt(square)))
        g_array_append_vals(splits, (&(Split){edge, share, other.from}), 1);
}

static GArray *find_splits(const GArray *open, const double *points, double reach) {
    const Open *all = (gconstpointer)open->data;
    GArray *splits = g_array_new(false, false, sizeof(Split));
    for (guint i = 0, first = 0; i < open->len; i++) {
        first = all[i].crack == all[first].crack ? first : i;
        for (guint k = first; k < open->len && all[k].crack == all[i].crack; k++)
            add_split(splits, points, all[i].edge, all[k].edge, reach);
    }
    g_array_sort(splits, compare_splits);
    return splits;
}

// Makes a fan over the splits of the first side, and goes on to the next until `sides` are done.
static void add_triangle(GArray *cells, const GArray *splits, const guint32 *corners, int sides) {
    if (sides == 0) {
        g_array_append_vals(cells, corners, 3);
        return;
    }
    const Edge edge = {corners[0], corners[1]};
    const Split *begin = (gconstpointer)splits->data;
    const Split *split = find(splits, sizeof *split, edge);
    while (split && split > begin && compare_edges(split - 1, &edge) == 0)
        split--;
    guint32 from = edge.from;
    for (; split && split < begin + splits->len && compare_edges(split, &edge) == 0; split++) {
        add_triangle(cells, splits, (guint32[]){split->vertex, corners[2], from}, sides - 1);
        from = split->vertex;
    }
    add_triangle(cells, splits, (guint32[]){edge.to, corners[2], from}, sides - 1);
}

void kw_mesh_close_cracks(KwMesh *mesh, const double *points, double reach) {
    g_autoptr(GArray) welded = weld(mesh->cells, points);
    g_autoptr(GArray) open = find_open(welded, mesh->count);
    g_autoptr(GArray) splits = find_splits(open, points, reach);
    g_array_set_size(mesh->cells, 0);
    for (guint i = 0; i < welded->len; i += 3)
        add_triangle(mesh->cells, splits, &g_array_index(welded, guint32, i), 3);
}
