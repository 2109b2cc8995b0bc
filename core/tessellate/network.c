#include "core/tessellate/network.h"

#include "core/base/arrays.h"
#include "core/base/parallel.h"

#include <math.h>

// Vertices of an edge are one within this part of the finest tolerance there, or within what the
// file's numbers need to tell them apart, up to so many tolerances.
static const double MERGED = 0.1;
static const double MERGED_BY_ROUNDING = 4;

static void find_borders(KwShare share, gpointer data) {
    const KwMeshNetwork *network = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwMember *member = &network->brep->members[i];
        network->borders[member->number] = kw_mesh_border_of(&network->sheets[member->number].mesh,
                                                             kw_network_layout(network, member));
    }
}

double kw_mesh_merged_within(const KwMeshLayout *layout) {
    const double fine = fmin(layout->tolerance, kw_mesh_layout_patch(layout, 0)->goal.slight);
    return fmax(MERGED * fine, MERGED_BY_ROUNDING * fmin(layout->rounding, fine));
}

static void find_nodes(KwShare share, gpointer data) {
    const KwMeshNetwork *network = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwJoin *join = &network->brep->joins[i];
        double merged = INFINITY;
        for (int k = 0; k < join->count; k++)
            merged = fmin(
                merged, kw_mesh_merged_within(kw_network_layout(network, join->coedges[k].member)));
        network->rows[i].nodes = kw_mesh_nodes_of(join, network->sheets, network->borders, merged);
    }
}

// The node of a vertex of the body lies amid the ends of all uses there.
static void add_vertices(const KwMeshNetwork *network) {
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    g_autofree int *counts = g_new0(int, 2 * network->brep->join_count + 1);
    for (int i = 0; i < 2 * network->brep->join_count; i++) {
        const KwJoin *join = &network->brep->joins[i / 2];
        gpointer vertex = GUINT_TO_POINTER(join->edge->vertices[i % 2]);
        if (!g_hash_table_contains(known, vertex)) {
            g_hash_table_insert(known, vertex, GUINT_TO_POINTER(network->points->len / 3));
            g_array_set_size(network->points, network->points->len + 3);
        }
        const int node = GPOINTER_TO_INT(g_hash_table_lookup(known, vertex));
        network->rows[i / 2].ends[i % 2] = node;
        for (int k = 0; k < join->count; k++) {
            double end[3];
            kw_coedge_end(join->coedges[k], i % 2 != join->coedges[k].use->reversed, end);
            counts[node]++;
            for (int c = 0; c < 3; c++)
                kw_network_point(network, node)[c] +=
                    (end[c] - kw_network_point(network, node)[c]) / counts[node];
        }
    }
}

// A use without an edge has one node of its own, which gives way to any that it is joined to.
static KwMeshRing ring_of(const KwMeshNetwork *network, const KwMember *member) {
    const guint uses = member->joins->uses->len;
    KwMeshRing ring = {g_array_new(false, false, sizeof(int)), g_new0(guint, uses + 1), 0};
    for (guint i = 0; i < uses; i++) {
        const KwUse *use = kw_joins_use(member->joins, i);
        const KwMeshRow *row = use->edge ? &network->rows[kw_brep_find(network->brep, use)] : NULL;
        const int last = row ? (int)row->nodes.points->len / 3 + 1 : -1;
        for (int slot = 0; slot <= last; slot++) {
            const int k = use->reversed ? last - slot : slot;
            const int node = k == 0 || k == last ? row->ends[k > 0] : row->first + k - 1;
            g_array_append_val(ring.nodes, node);
        }
        if (!row) {
            double point[3];
            kw_coedge_end((KwCoedge){member, use}, 0, point);
            g_array_append_vals(ring.nodes, &(int){(int)network->points->len / 3}, 1);
            g_array_append_vals(network->points, point, 3);
        }
        ring.starts[i + 1] = ring.nodes->len;
    }
    const GArray *cracks = network->borders[member->number].cracks;
    ring.first_crack = (int)network->points->len / 3;
    for (guint i = 0; i < cracks->len; i++)
        g_array_append_vals(
            network->points,
            kw_sheet_point(&network->sheets[member->number], g_array_index(cracks, guint32, i)), 3);
    return ring;
}

guint *kw_ring_successors(const KwMeshRing *ring, const KwJoins *joins) {
    guint *next = g_new0(guint, ring->nodes->len + 1);
    for (guint i = 0; i < ring->nodes->len; i++)
        next[i] = i + 1;
    for (guint i = 0, first = 0; i < joins->uses->len; i++) {
        if (i + 1 < joins->uses->len &&
            kw_joins_use(joins, i + 1)->loop == kw_joins_use(joins, i)->loop)
            continue;
        next[ring->starts[i + 1] - 1] = first;
        first = ring->starts[i + 1];
    }
    return next;
}

static void unite(const KwMeshNetwork *network, int a, int b) {
    const int first = kw_root_of(network->parents, a);
    const int second = kw_root_of(network->parents, b);
    network->parents[MAX(first, second)] = MIN(first, second);
}

// Nodes are one where uses follow each other, and where they have taken the same vertex.
static void unite_nodes(const KwMeshNetwork *network, const KwMember *member,
                        const KwMeshRing *ring) {
    const KwMeshBorder *border = &network->borders[member->number];
    const KwMesh *mesh = &network->sheets[member->number].mesh;
    g_autofree guint *next = kw_ring_successors(ring, member->joins);
    for (guint i = 1; !mesh->hollow && i <= border->uses; i++)
        unite(network, kw_ring_node(ring, ring->starts[i] - 1),
              kw_ring_node(ring, next[ring->starts[i] - 1]));
    g_autofree int *taken = g_new0(int, mesh->count + 1);
    for (guint i = 0; i < border->marks->len; i++) {
        const KwMeshMark *mark = kw_border_mark(border, i);
        const int node = kw_ring_node(ring, kw_ring_place(ring, mark));
        if (taken[mark->vertex])
            unite(network, node, taken[mark->vertex] - 1);
        taken[mark->vertex] = node + 1;
    }
}

KwMeshNetwork kw_network_of(const GArray *plan, const KwBrep *brep, KwMeshSheet *sheets,
                            guint32 first_id) {
    KwMeshNetwork network = {.plan = plan,
                             .brep = brep,
                             .sheets = sheets,
                             .borders = g_new0(KwMeshBorder, plan->len + 1),
                             .rows = g_new0(KwMeshRow, brep->join_count + 1),
                             .rings = g_new0(KwMeshRing, brep->member_count + 1),
                             .points = g_array_new(false, true, sizeof(double)),
                             .first_id = first_id};
    kw_parallel_for(brep->member_count, KW_PIECE_WORK / 4, find_borders, &network);
    kw_parallel_for(brep->join_count, KW_PIECE_WORK / 8, find_nodes, &network);
    add_vertices(&network);
    for (KwMeshRow *row = network.rows; row < network.rows + brep->join_count; row++) {
        row->first = (int)network.points->len / 3;
        g_array_append_vals(network.points, row->nodes.points->data, row->nodes.points->len);
    }
    for (int i = 0; i < brep->member_count; i++)
        network.rings[i] = ring_of(&network, &brep->members[i]);
    const int count = (int)network.points->len / 3;
    network.parents = g_new0(int, count + 1);
    for (int i = 0; i < count; i++)
        network.parents[i] = i;
    for (int i = 0; i < brep->member_count; i++)
        unite_nodes(&network, &brep->members[i], &network.rings[i]);
    for (int i = 0; i < count; i++)
        network.parents[i] = kw_root_of(network.parents, i);
    return network;
}

void kw_network_clear(KwMeshNetwork *network) {
    for (int i = 0; i < network->brep->member_count; i++) {
        g_array_unref(network->rings[i].nodes);
        g_free(network->rings[i].starts);
        kw_mesh_border_clear(&network->borders[network->brep->members[i].number]);
    }
    for (int i = 0; i < network->brep->join_count; i++)
        g_array_unref(network->rows[i].nodes.points);
    g_free(network->borders);
    g_free(network->rows);
    g_free(network->rings);
    g_array_unref(network->points);
    g_free(network->parents);
}
