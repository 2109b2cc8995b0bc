// The nodes of all edges and vertices of a body, numbered, and the order of those around each face.
#pragma once

#include "core/tessellate/nodes.h"
#include "core/tessellate/plan.h"

// The nodes of an edge have consecutive numbers.
typedef struct {
    KwMeshNodes nodes;
    int first;
    int ends[2];
} KwMeshRow;

// The nodes of all uses of a member, each from its start to its end.
typedef struct {
    GArray *nodes;
    guint *starts;   // of each use in those, and one beyond
    int first_crack; // the node of the first end of a crack; the others follow
} KwMeshRing;

typedef struct {
    const GArray *plan;
    const KwBrep *brep;
    KwMeshSheet *sheets;   // like the layouts
    KwMeshBorder *borders; // likewise
    KwMeshRow *rows;       // like the joins
    KwMeshRing *rings;     // like the members
    GArray *points;        // of the nodes
    int *parents;          // for each node, that which stands for all that are one with it
    guint32 first_id;      // that of node 0
} KwMeshNetwork;

// The members of `brep` have the indices of their layouts and sheets. All must outlive it.
KwMeshNetwork kw_network_of(const GArray *plan, const KwBrep *brep, KwMeshSheet *sheets,
                            guint32 first_id);
void kw_network_clear(KwMeshNetwork *network);

static inline KwMeshLayout *kw_network_layout(const KwMeshNetwork *network,
                                              const KwMember *member) {
    return kw_mesh_plan_layout(network->plan, member->number);
}

static inline double *kw_network_point(const KwMeshNetwork *network, int node) {
    return &g_array_index(network->points, double, 3 * (size_t)node);
}

static inline int kw_ring_node(const KwMeshRing *ring, guint place) {
    return g_array_index(ring->nodes, int, place);
}

static inline guint kw_ring_place(const KwMeshRing *ring, const KwMeshMark *mark) {
    return ring->starts[mark->use] + mark->slot;
}

// For each place of the ring, the next around its loop. The caller frees them.
guint *kw_ring_successors(const KwMeshRing *ring, const KwJoins *joins);

// The distance within which vertices at the border of a mesh are one.
double kw_mesh_merged_within(const KwMeshLayout *layout);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMeshNetwork, kw_network_clear)
