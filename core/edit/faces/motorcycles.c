// A dart is one end of a segment: twice its number, plus 1 for the end at `to`.
#include "core/edit/faces/motorcycles.h"

#include "core/base/arrays.h"

typedef struct {
    int angle; // around it, in eighths of a turn, since each corner has two darts
    bool boundary;
    bool visited;
    bool launched;
} Vertex;

// The other dart of the same element at the same vertex.
static int turn(const KwAdjacency *adjacency, int dart) {
    const int side = adjacency->segments[dart / 2].side;
    const int next = dart % 2 ? dart + 1 : dart - 1;
    if (next >= 2 * adjacency->firsts[side] && next < 2 * adjacency->firsts[side + 1])
        return next;
    const int other = (side ^ 2) - side % 2 + dart % 2;
    return side % 2 ? 2 * adjacency->firsts[other + 1] - 1 : 2 * adjacency->firsts[other];
}

static bool is_corner(const KwAdjacency *adjacency, int dart) {
    return adjacency->segments[dart / 2].side !=
           adjacency->segments[turn(adjacency, dart) / 2].side;
}

// The dart of the twin at the same vertex.
static int cross(const KwAdjacency *adjacency, int dart) {
    const KwSidePart *segment = &adjacency->segments[dart / 2];
    return 2 * segment->twin + (dart % 2 != segment->reversed);
}

// A forest of the darts, with a tree for each vertex.
static int *join_darts(const KwAdjacency *adjacency, int darts) {
    int *parents = g_new0(int, darts);
    for (int i = 0; i < darts; i++)
        parents[i] = i;
    for (int i = 0; i < 2 * darts; i++) {
        if (i % 2 && adjacency->segments[i / 4].twin < 0)
            continue;
        const int root = kw_root_of(parents, i / 2);
        parents[root] = kw_root_of(parents, (i % 2 ? cross : turn)(adjacency, i / 2));
    }
    return parents;
}

// One cut is enough for the inner corner of an outline, unless the surface has creases there.
static void launch(const KwAdjacency *adjacency, int dart, bool smooth, Vertex *vertex,
                   GArray *queue) {
    const KwSidePart *segment = &adjacency->segments[dart / 2];
    const bool star = vertex->boundary ? vertex->angle > 4 : vertex->angle != 8;
    vertex->visited = star || vertex->boundary;
    if (!star || segment->twin < dart / 2 || segment->smooth != smooth ||
        (smooth && vertex->launched && vertex->boundary && vertex->angle == 6))
        return;
    vertex->launched = true;
    g_array_append_val(queue, dart);
}

void kw_cut_at_star_points(const KwAdjacency *adjacency, bool creases) {
    const int darts = 2 * adjacency->firsts[4 * (size_t)adjacency->count];
    g_autofree int *parents = join_darts(adjacency, darts);
    g_autofree Vertex *vertices = g_new0(Vertex, darts);
    for (int i = 0; i < darts; i++) {
        Vertex *vertex = &vertices[kw_root_of(parents, i)];
        vertex->angle += is_corner(adjacency, i) ? 1 : 2;
        vertex->boundary |= adjacency->segments[i / 2].twin < 0;
    }
    g_autoptr(GArray) queue = g_array_new(false, false, sizeof(int));
    for (int i = 0; i < 2 * darts; i++)
        launch(adjacency, i % darts, i >= darts, &vertices[kw_root_of(parents, i % darts)], queue);
    for (int i = 0; i < darts && (creases || queue->len > 0); i++)
        if (adjacency->segments[i / 2].crease && adjacency->segments[i / 2].twin > i / 2)
            g_array_append_val(queue, i);

    for (guint i = 0; i < queue->len; i++) {
        const int dart = g_array_index(queue, int, i) ^ 1;
        KwSidePart *segment = &adjacency->segments[dart / 2];
        Vertex *vertex = &vertices[kw_root_of(parents, dart)];
        segment->cut = adjacency->segments[segment->twin].cut = true;
        if (vertex->visited)
            continue;
        vertex->visited = true;
        int next = turn(adjacency, dart);
        if (is_corner(adjacency, dart)) {
            const int beside = cross(adjacency, next);
            if (!is_corner(adjacency, beside))
                g_array_append_val(queue, beside);
            next = turn(adjacency, beside);
        }
        g_array_append_val(queue, next);
    }
}
