// Each vertex at the border of a mesh goes to a node of an edge, and the triangles there are split
// at the nodes in between. docs/meshes.md has the method.
#include "core/tessellate/weld.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/tessellate/cracks.h"
#include "core/tessellate/crumbs.h"
#include "core/tessellate/doubles.h"
#include "core/tessellate/holes.h"
#include "core/tessellate/neighbours.h"
#include "core/tessellate/network.h"
#include "core/tessellate/slivers.h"

static void move_to_node(const KwMeshNetwork *network, KwMeshSheet *sheet, guint32 vertex,
                         int node) {
    g_array_index(sheet->ids, guint32, vertex) = network->first_id + network->parents[node];
    memcpy(kw_sheet_point(sheet, vertex), kw_network_point(network, network->parents[node]),
           3 * sizeof(double));
}

static guint32 add_blend(const KwMeshNetwork *network, KwMeshSheet *sheet, KwMeshEdge edge,
                         int node) {
    const int root = network->parents[node];
    return kw_sheet_add(sheet, edge.from, edge.to, network->first_id + root,
                        kw_network_point(network, root));
}

// `vertices` has one for each place of the ring, or G_MAXUINT32.
static void split_strides(const KwMeshNetwork *network, const KwMember *member,
                          const KwMeshRing *ring, const guint *next, guint32 *vertices) {
    KwMeshSheet *sheet = &network->sheets[member->number];
    const KwMeshBorder *border = &network->borders[member->number];
    g_autoptr(GArray) splits = g_array_new(false, false, sizeof(KwMeshSplit));
    for (guint i = 0; i < border->strides->len; i++) {
        const guint *marks = g_array_index(border->strides, KwMeshStride, i).marks;
        const KwMeshMark *from = kw_border_mark(border, marks[0]);
        const KwMeshMark *to = kw_border_mark(border, marks[1]);
        const KwMeshEdge edge = {from->vertex, to->vertex};
        const guint end = kw_ring_place(ring, to);
        if (from->use == to->use && from->place < to->place && from->slot >= to->slot)
            continue;
        double order = 0;
        for (guint at = kw_ring_place(ring, from); at != end && next[at] != end;) {
            at = next[at];
            vertices[at] = add_blend(network, sheet, edge, kw_ring_node(ring, at));
            g_array_append_vals(splits, (&(KwMeshSplit){edge, ++order, vertices[at]}), 1);
            if (sheet->mesh.hollow)
                g_array_append_vals(
                    splits, (&(KwMeshSplit){{edge.to, edge.from}, -order, vertices[at]}), 1);
        }
    }
    kw_mesh_split_edges(sheet->mesh.cells, splits);
}

static double fill(const KwMeshNetwork *network, KwMeshSheet *sheet, const KwMeshRing *ring,
                   const guint *next, guint32 *vertices) {
    for (guint at = 0; at < ring->nodes->len; at++) {
        const guint32 near = at > 0 ? vertices[at - 1] : 0;
        if (vertices[at] == G_MAXUINT32)
            vertices[at] =
                add_blend(network, sheet, (KwMeshEdge){near, near}, kw_ring_node(ring, at));
    }
    g_autoptr(GArray) outline = g_array_new(false, false, sizeof(KwMeshEdge));
    for (guint at = 0; at < ring->nodes->len; at++)
        g_array_append_vals(outline, (&(KwMeshEdge){vertices[at], vertices[next[at]]}), 1);
    return kw_sheet_fill(sheet, network->first_id, outline);
}

// The farthest that the boundary of a member is from its nodes.
static double shift_of(const KwMeshNetwork *network, const KwMember *member,
                       const KwMeshRing *ring) {
    double shift = 0;
    for (guint i = 0; i < member->joins->uses->len; i++) {
        const KwUse *use = kw_joins_use(member->joins, i);
        if (use->edge)
            shift = fmax(shift, network->rows[kw_brep_find(network->brep, use)].nodes.shift);
        for (int side = 0; side < 2; side++) {
            double end[3];
            kw_coedge_end((KwCoedge){member, use}, side, end);
            const int node = kw_ring_node(ring, ring->starts[i + side] - side);
            shift =
                fmax(shift, kw_distance(end, kw_network_point(network, network->parents[node])));
        }
    }
    return shift;
}

static void weld_member(const KwMeshNetwork *network, const KwMember *member,
                        const KwMeshRing *ring) {
    KwMeshSheet *sheet = &network->sheets[member->number];
    KwMeshLayout *layout = kw_network_layout(network, member);
    const KwMeshBorder *border = &network->borders[member->number];
    g_autofree guint *next = kw_ring_successors(ring, member->joins);
    g_autofree guint32 *vertices = g_new0(guint32, ring->nodes->len + 1);
    kw_sheet_drop_lobes(sheet, border);
    for (guint i = 0; i < border->cracks->len; i++)
        move_to_node(network, sheet, g_array_index(border->cracks, guint32, i),
                     ring->first_crack + (int)i);
    memset(vertices, 0xFF, ring->nodes->len * sizeof *vertices);
    for (guint i = 0; i < border->marks->len; i++) {
        const KwMeshMark *mark = kw_border_mark(border, i);
        vertices[kw_ring_place(ring, mark)] = mark->vertex;
        move_to_node(network, sheet, mark->vertex, kw_ring_node(ring, kw_ring_place(ring, mark)));
    }
    split_strides(network, member, ring, next, vertices);
    layout->shift = shift_of(network, member, ring);

    kw_sheet_drop_collapsed(sheet);
    if (!sheet->mesh.hollow)
        layout->filled = fill(network, sheet, ring, next, vertices);
    const double thin = kw_mesh_merged_within(layout);
    kw_sheet_absorb(sheet, network->first_id, network->first_id + ring->first_crack,
                    thin + layout->shift + layout->trim_distance);
    kw_sheet_unfold(sheet, network->first_id, layout->tolerance + layout->shift, thin);
}

static void weld_members(KwShare share, gpointer data) {
    const KwMeshNetwork *network = data;
    for (size_t i = share.from; i < share.to; i++)
        weld_member(network, &network->brep->members[i], &network->rings[i]);
}

static void weld_brep(KwWelded *welded, const GArray *plan, const KwBrep *brep) {
    g_auto(KwMeshNetwork) network =
        kw_network_of(plan, brep, kw_welded_sheet(welded, 0), welded->ids);
    kw_parallel_for(brep->member_count, KW_PIECE_WORK / 4, weld_members, &network);
    welded->ids += network.points->len / 3;
    welded->ids += kw_sheets_mend_doubles(network.sheets, brep, network.first_id, welded->ids);
    kw_network_drop_crumbs(&network);
}

KwWelded kw_mesh_weld(const GArray *plan, GCancellable *cancellable) {
    g_autofree KwMeshSubject *subjects = g_new0(KwMeshSubject, plan->len + 1);
    for (guint i = 0; i < plan->len; i++)
        subjects[i] = kw_mesh_plan_layout(plan, i)->subject;
    KwWelded welded = {g_array_new(false, false, sizeof(KwMeshSheet)), 0};
    g_array_set_clear_func(welded.sheets, (GDestroyNotify)kw_sheet_clear);
    for (guint i = 0; i < plan->len; i++) {
        const KwMeshSheet sheet =
            kw_sheet_of(kw_mesh_plan_layout(plan, i), welded.ids, cancellable);
        g_array_append_val(welded.sheets, sheet);
        welded.ids += sheet.mesh.count;
        if (g_cancellable_is_cancelled(cancellable)) {
            kw_welded_clear(&welded);
            return welded;
        }
    }
    g_autoptr(GPtrArray) breps = kw_mesh_neighbours(subjects, (int)plan->len);
    for (guint i = 0; i < breps->len; i++)
        weld_brep(&welded, plan, breps->pdata[i]);
    for (guint i = 0; i < plan->len; i++)
        if (subjects[i].joins && subjects[i].joins->reversed &&
            !kw_welded_sheet(&welded, i)->mesh.hollow)
            kw_mesh_turn_over(kw_welded_sheet(&welded, i)->mesh.cells);
    return welded;
}

void kw_welded_clear(KwWelded *welded) {
    g_clear_pointer(&welded->sheets, g_array_unref);
}
