#include "core/tessellate/cracks.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"

#include <stdlib.h>

// A vertex is across a crack from an edge if it is at most this slope away, from both of its ends.
static const double SLOPE = 0.25;

static int compare_edges(const void *first, const void *second) {
    const KwMeshEdge *a = first;
    const KwMeshEdge *b = second;
    return a->from != b->from ? kw_compare(a->from, b->from) : kw_compare(a->to, b->to);
}

// A crack is a connected set of edges without a partner.
static int compare_cracks(gconstpointer a, gconstpointer b, gpointer parents) {
    return kw_root_of(parents, (int)((const KwMeshEdge *)a)->from) -
           kw_root_of(parents, (int)((const KwMeshEdge *)b)->from);
}

static int compare_splits(const void *a, const void *b) {
    const int by_edge = compare_edges(a, b);
    return by_edge ? by_edge
                   : kw_compare(((const KwMeshSplit *)a)->share, ((const KwMeshSplit *)b)->share);
}

static gpointer find(const GArray *sorted, size_t size, KwMeshEdge edge) {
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

static KwMeshEdge edge_at(const GArray *cells, guint corner) {
    const guint32 *corners = (gconstpointer)cells->data;
    return (KwMeshEdge){corners[corner], corners[corner % 3 < 2 ? corner + 1 : corner - 2]};
}

// Sorting all edges would be slow. Around most vertices those that arrive cancel those that leave.
GArray *kw_mesh_open_edges(const GArray *cells, int count) {
    g_autofree gint64 *balances = g_new0(gint64, count + 1);
    for (guint i = 0; i < cells->len; i++) {
        const KwMeshEdge edge = edge_at(cells, i);
        balances[edge.from] += (gint64)edge.to * edge.to + 1;
        balances[edge.to] -= (gint64)edge.from * edge.from + 1;
    }
    g_autoptr(GArray) edges = g_array_new(false, false, sizeof(KwMeshEdge));
    for (guint i = 0; i < cells->len; i++) {
        const KwMeshEdge edge = edge_at(cells, i);
        if (balances[edge.from] != 0 || balances[edge.to] != 0)
            g_array_append_val(edges, edge);
    }
    g_array_sort(edges, compare_edges);
    GArray *open = g_array_new(false, false, sizeof(KwMeshEdge));
    for (guint i = 0; i < edges->len; i++) {
        const KwMeshEdge edge = g_array_index(edges, KwMeshEdge, i);
        if (!find(edges, sizeof edge, (KwMeshEdge){edge.to, edge.from}))
            g_array_append_val(open, edge);
    }
    return open;
}

// Adds the start of `other` if that runs back along `edge`.
static void add_split(GArray *splits, const double *points, KwMeshEdge edge, KwMeshEdge other,
                      double reach) {
    double along[3];
    double back[3];
    double offset[3];
    kw_subtract(points + 3 * (size_t)edge.to, points + 3 * (size_t)edge.from, along);
    kw_subtract(points + 3 * (size_t)other.to, points + 3 * (size_t)other.from, back);
    kw_subtract(points + 3 * (size_t)other.from, points + 3 * (size_t)edge.from, offset);
    const double square = kw_dot(along, along, 3);
    const double share = kw_dot(offset, along, 3) / square;
    if (!(share > 0 && share < 1) || !(kw_dot(along, back, 3) < 0))
        return;
    for (int c = 0; c < 3; c++)
        offset[c] -= share * along[c];
    if (kw_length(offset) <= MIN(reach, SLOPE * MIN(share, 1 - share) * sqrt(square)))
        g_array_append_vals(splits, (&(KwMeshSplit){edge, share, other.from}), 1);
}

static GArray *find_splits(const GArray *cells, const double *points, int count, double reach) {
    g_autoptr(GArray) open = kw_mesh_open_edges(cells, count);
    const KwMeshEdge *edges = (gconstpointer)open->data;
    g_autofree int *parents = g_new0(int, count + 1);
    for (int i = 0; i < count; i++)
        parents[i] = i;
    for (guint i = 0; i < open->len; i++) {
        const int root = kw_root_of(parents, (int)edges[i].to);
        parents[kw_root_of(parents, (int)edges[i].from)] = root;
    }
    g_array_sort_with_data(open, compare_cracks, parents);

    GArray *splits = g_array_new(false, false, sizeof(KwMeshSplit));
    for (guint first = 0, end = 0; first < open->len; first = end) {
        while (end < open->len && compare_cracks(&edges[first], &edges[end], parents) == 0)
            end++;
        for (guint i = first; i < end; i++)
            for (guint k = first; k < end; k++)
                add_split(splits, points, edges[i], edges[k], reach);
    }
    return splits;
}

// Makes a fan over the splits of the first side, and goes on to the next until `sides` are done.
static void add_triangle(GArray *cells, const GArray *splits, const guint32 *corners, int sides) {
    if (sides == 0) {
        g_array_append_vals(cells, corners, 3);
        return;
    }
    const KwMeshEdge edge = {corners[0], corners[1]};
    const KwMeshSplit *begin = (gconstpointer)splits->data;
    const KwMeshSplit *split = find(splits, sizeof *split, edge);
    while (split && split > begin && compare_edges(split - 1, &edge) == 0)
        split--;
    guint32 from = edge.from;
    for (; split && split < begin + splits->len && compare_edges(split, &edge) == 0; split++) {
        add_triangle(cells, splits, (guint32[]){split->vertex, corners[2], from}, sides - 1);
        from = split->vertex;
    }
    add_triangle(cells, splits, (guint32[]){edge.to, corners[2], from}, sides - 1);
}

void kw_mesh_split_edges(GArray *cells, GArray *splits) {
    g_array_sort(splits, compare_splits);
    const guint32 count =
        splits->len > 0 ? g_array_index(splits, KwMeshSplit, splits->len - 1).edge.from + 1 : 0;
    g_autofree bool *starts = g_new0(bool, count + 1); // of edges that are split
    for (guint i = 0; i < splits->len; i++)
        starts[g_array_index(splits, KwMeshSplit, i).edge.from] = true;
    g_autoptr(GArray) whole = g_array_copy(cells);
    g_array_set_size(cells, 0);
    for (guint i = 0; i < whole->len; i += 3) {
        const guint32 *c = &g_array_index(whole, guint32, i);
        const bool any =
            starts[MIN(c[0], count)] || starts[MIN(c[1], count)] || starts[MIN(c[2], count)];
        add_triangle(cells, splits, c, any ? 3 : 0);
    }
}

void kw_mesh_turn_over(GArray *cells) {
    for (guint i = 0; i < cells->len; i += 3) {
        guint32 *c = &g_array_index(cells, guint32, i);
        memcpy(c, (guint32[]){c[0], c[2], c[1]}, 3 * sizeof *c);
    }
}

void kw_mesh_close_cracks(GArray *cells, const double *points, int count, double reach) {
    g_autoptr(GArray) welded = weld(cells, points);
    g_autoptr(GArray) splits = find_splits(welded, points, count, reach);
    g_array_append_vals(g_array_set_size(cells, 0), welded->data, welded->len);
    kw_mesh_split_edges(cells, splits);
}
