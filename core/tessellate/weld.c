// Each vertex at the border of a mesh goes to a node of an edge, and the triangles there are split
// at the nodes in between. docs/meshes.md has the method.
#include "core/tessellate/weld.h"

#include "core/base/arrays.h"
#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/tessellate/cracks.h"
#include "core/tessellate/doubles.h"
#include "core/tessellate/holes.h"
#include "core/tessellate/neighbours.h"
#include "core/tessellate/nodes.h"
#include "core/tessellate/plan.h"
#include "core/tessellate/slivers.h"
#include "core/tessellate/trims.h" //DBG

// Vertices of an edge are one within this part of the finest tolerance there, or within what the
// file's numbers need to tell them apart, up to so many tolerances.
static const double MERGED = 0.1;
static const double MERGED_BY_ROUNDING = 4;

// The nodes of an edge have consecutive numbers.
typedef struct {
    KwMeshNodes nodes;
    int first;
    int ends[2];
} Row;

typedef struct {
    const GArray *plan;
    const KwBrep *brep;
    KwMeshSheet *sheets;
    KwMeshBorder *borders; // like the sheets
    Row *rows;             // like the joins
    GArray *points;        // of the nodes
    int *parents;          // a forest of the nodes that are one
    guint32 first_id;
} Welder;

static KwMeshLayout *layout_of(const Welder *welder, const KwMember *member) {
    return kw_mesh_plan_layout(welder->plan, member->number);
}

static double *node_point(const Welder *welder, int node) {
    return &g_array_index(welder->points, double, 3 * (size_t)node);
}

static void find_borders(KwShare share, gpointer data) {
    const Welder *welder = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwMember *member = &welder->brep->members[i];
        welder->borders[member->number] =
            kw_mesh_border_of(&welder->sheets[member->number].mesh, layout_of(welder, member));
    }
}

static double merged_within(const KwMeshLayout *layout) {
    const double fine = fmin(layout->tolerance, kw_mesh_layout_patch(layout, 0)->goal.slight);
    return fmax(MERGED * fine, MERGED_BY_ROUNDING * fmin(layout->rounding, fine));
}

static void find_nodes(KwShare share, gpointer data) {
    const Welder *welder = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwJoin *join = &welder->brep->joins[i];
        double merged = INFINITY;
        for (int k = 0; k < join->count; k++)
            merged = fmin(merged, merged_within(layout_of(welder, join->coedges[k].member)));
        welder->rows[i].nodes = kw_mesh_nodes_of(join, welder->sheets, welder->borders, merged);
    }
}

// The node of a vertex of the body lies amid the ends of all uses there.
static void add_vertices(const Welder *welder) {
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    g_autofree int *counts = g_new0(int, 2 * welder->brep->join_count + 1);
    for (int i = 0; i < 2 * welder->brep->join_count; i++) {
        const KwJoin *join = &welder->brep->joins[i / 2];
        gpointer vertex = GUINT_TO_POINTER(join->edge->vertices[i % 2]);
        if (!g_hash_table_contains(known, vertex)) {
            g_hash_table_insert(known, vertex, GUINT_TO_POINTER(welder->points->len / 3));
            g_array_set_size(welder->points, welder->points->len + 3);
        }
        const int node = GPOINTER_TO_INT(g_hash_table_lookup(known, vertex));
        welder->rows[i / 2].ends[i % 2] = node;
        for (int k = 0; k < join->count; k++) {
            double end[3];
            kw_coedge_end(join->coedges[k], i % 2 != join->coedges[k].use->reversed, end);
            counts[node]++;
            for (int c = 0; c < 3; c++)
                node_point(welder, node)[c] += (end[c] - node_point(welder, node)[c]) / counts[node];
        }
    }
}

// The nodes of all uses of a member, each from its start to its end.
typedef struct {
    GArray *nodes;
    guint *starts; // of each use in those, and one beyond
} Ring;

// A use without an edge has one node of its own, which gives way to any that it is joined to.
static Ring ring_of(const Welder *welder, const KwMember *member) {
    const guint uses = member->joins->uses->len;
    Ring ring = {g_array_new(false, false, sizeof(int)), g_new0(guint, uses + 1)};
    for (guint i = 0; i < uses; i++) {
        const KwUse *use = kw_joins_use(member->joins, i);
        const Row *row = use->edge ? &welder->rows[kw_brep_find(welder->brep, use)] : NULL;
        const int last = row ? (int)row->nodes.points->len / 3 + 1 : -1;
        for (int slot = 0; slot <= last; slot++) {
            const int k = use->reversed ? last - slot : slot;
            const int node = k == 0 || k == last ? row->ends[k > 0] : row->first + k - 1;
            g_array_append_val(ring.nodes, node);
        }
        if (!row) {
            double point[3];
            kw_coedge_end((KwCoedge){member, use}, 0, point);
            g_array_append_vals(ring.nodes, &(int){(int)welder->points->len / 3}, 1);
            g_array_append_vals(welder->points, point, 3);
        }
        ring.starts[i + 1] = ring.nodes->len;
    }
    return ring;
}

static int node_at(const Ring *ring, guint place) {
    return g_array_index(ring->nodes, int, place);
}

static guint place_of(const Ring *ring, const KwMeshMark *mark) {
    return ring->starts[mark->use] + mark->slot;
}

// For each place of the ring, the next around its loop.
static guint *successors(const Ring *ring, const KwJoins *joins) {
    guint *next = g_new0(guint, ring->nodes->len + 1);
    for (guint i = 0; i < ring->nodes->len; i++)
        next[i] = i + 1;
    for (guint i = 0, first = 0; i < joins->uses->len; i++) {
        if (i + 1 < joins->uses->len && kw_joins_use(joins, i + 1)->loop == kw_joins_use(joins, i)->loop)
            continue;
        next[ring->starts[i + 1] - 1] = first;
        first = ring->starts[i + 1];
    }
    return next;
}

static void unite(const Welder *welder, int a, int b) {
    const int first = kw_root_of(welder->parents, a);
    const int second = kw_root_of(welder->parents, b);
    welder->parents[MAX(first, second)] = MIN(first, second);
}

// Nodes are one where uses follow each other, and where they have taken the same vertex.
static void unite_nodes(const Welder *welder, const KwMember *member, const Ring *ring) {
    const KwMeshBorder *border = &welder->borders[member->number];
    const KwMesh *mesh = &welder->sheets[member->number].mesh;
    g_autofree guint *next = successors(ring, member->joins);
    for (guint i = 1; !mesh->hollow && i <= border->uses; i++)
        unite(welder, node_at(ring, ring->starts[i] - 1), node_at(ring, next[ring->starts[i] - 1]));
    g_autofree int *taken = g_new0(int, mesh->count + 1);
    for (guint i = 0; i < border->marks->len; i++) {
        const KwMeshMark *mark = kw_border_mark(border, i);
        const int node = node_at(ring, place_of(ring, mark));
        if (taken[mark->vertex])
            unite(welder, node, taken[mark->vertex] - 1);
        taken[mark->vertex] = node + 1;
    }
}

static void move_to_node(const Welder *welder, KwMeshSheet *sheet, guint32 vertex, int node) {
    g_array_index(sheet->ids, guint32, vertex) = welder->first_id + welder->parents[node];
    memcpy(kw_sheet_point(sheet, vertex), node_point(welder, welder->parents[node]),
           3 * sizeof(double));
}

static guint32 add_blend(const Welder *welder, KwMeshSheet *sheet, KwMeshEdge edge, int node) {
    const int root = welder->parents[node];
    return kw_sheet_add(sheet, edge.from, edge.to, welder->first_id + root, node_point(welder, root));
}

// `vertices` has one for each place of the ring, or G_MAXUINT32.
static void split_strides(const Welder *welder, const KwMember *member, const Ring *ring,
                          const guint *next, guint32 *vertices) {
    KwMeshSheet *sheet = &welder->sheets[member->number];
    const KwMeshBorder *border = &welder->borders[member->number];
    g_autoptr(GArray) splits = g_array_new(false, false, sizeof(KwMeshSplit));
    for (guint i = 0; i < border->strides->len; i++) {
        const guint *marks = g_array_index(border->strides, KwMeshStride, i).marks;
        const KwMeshMark *from = kw_border_mark(border, marks[0]);
        const KwMeshMark *to = kw_border_mark(border, marks[1]);
        const KwMeshEdge edge = {from->vertex, to->vertex};
        const guint end = place_of(ring, to);
        if (from->use == to->use && from->place < to->place && from->slot >= to->slot)
            continue;
        double order = 0;
        for (guint at = place_of(ring, from); at != end && next[at] != end;) {
            at = next[at];
            vertices[at] = add_blend(welder, sheet, edge, node_at(ring, at));
            g_array_append_vals(splits, (&(KwMeshSplit){edge, ++order, vertices[at]}), 1);
            if (sheet->mesh.hollow)
                g_array_append_vals(
                    splits, (&(KwMeshSplit){{edge.to, edge.from}, -order, vertices[at]}), 1);
        }
    }
    kw_mesh_split_edges(sheet->mesh.cells, splits);
}

// The farthest that the boundary of a member is from its nodes.
static double shift_of(const Welder *welder, const KwMember *member, const Ring *ring) {
    double shift = 0;
    for (guint i = 0; i < member->joins->uses->len; i++) {
        const KwUse *use = kw_joins_use(member->joins, i);
        if (use->edge)
            shift = fmax(shift, welder->rows[kw_brep_find(welder->brep, use)].nodes.shift);
        for (int side = 0; side < 2; side++) {
            double end[3];
            kw_coedge_end((KwCoedge){member, use}, side, end);
            const int node = node_at(ring, ring->starts[i + side] - side);
            shift = fmax(shift, kw_distance(end, node_point(welder, welder->parents[node])));
        }
    }
    return shift;
}

static void weld_member(const Welder *welder, const KwMember *member, const Ring *ring) {
    KwMeshSheet *sheet = &welder->sheets[member->number];
    KwMeshLayout *layout = layout_of(welder, member);
    const KwMeshBorder *border = &welder->borders[member->number];
    g_autofree guint *next = successors(ring, member->joins);
    g_autofree guint32 *vertices = g_new0(guint32, ring->nodes->len + 1);
    kw_sheet_drop_lobes(sheet, border);
    memset(vertices, 0xFF, ring->nodes->len * sizeof *vertices);
    for (guint i = 0; i < border->marks->len; i++) {
        const KwMeshMark *mark = kw_border_mark(border, i);
        vertices[place_of(ring, mark)] = mark->vertex;
        move_to_node(welder, sheet, mark->vertex, node_at(ring, place_of(ring, mark)));
    }
    split_strides(welder, member, ring, next, vertices);
    layout->shift = shift_of(welder, member, ring);

    g_autoptr(GArray) outline = g_array_new(false, false, sizeof(KwMeshEdge));
    for (guint at = 0; !sheet->mesh.hollow && at < ring->nodes->len; at++) {
        const guint32 near = at > 0 ? vertices[at - 1] : 0;
        if (vertices[at] == G_MAXUINT32)
            vertices[at] = add_blend(welder, sheet, (KwMeshEdge){near, near}, node_at(ring, at));
    }
    for (guint at = 0; !sheet->mesh.hollow && at < ring->nodes->len; at++)
        g_array_append_vals(outline, (&(KwMeshEdge){vertices[at], vertices[next[at]]}), 1);
    kw_sheet_drop_collapsed(sheet);
    if (!sheet->mesh.hollow)
        layout->filled = kw_sheet_fill(sheet, border->open, outline);
    if(g_getenv("DBG")&&layout->filled>layout->tolerance){guint nb=0;for(guint i=0;i<border->uses;i++)nb+=!kw_joins_use(member->joins,i)->edge;g_printerr("obj %d tol %.2g shift %.2g filled %.2g trims %d uses %u null %u marks %u strides %u ring %u rev %d\n",member->number,layout->tolerance,layout->shift,layout->filled,layout->trims?layout->trims->count:0,border->uses,nb,border->marks->len,border->strides->len,ring->nodes->len,member->joins->reversed); if(atoi(g_getenv("DBG"))==member->number){for(guint i=0;i<layout->outline->len;i++){KwOutlineLine*l=&g_array_index(layout->outline,KwOutlineLine,i);g_printerr("L %d %.12g %.12g t %g\n",l->curve,l->to.u,l->to.v,l->t[1]);}for(guint i=0;i<border->marks->len;i++){KwMeshMark*m=kw_border_mark(border,i);KwUv a=kw_mesh_parameters_of(&sheet->mesh,g_array_index(sheet->mesh.sources,guint32,m->vertex));g_printerr("M v%u use %d t %g place %.9g slot %d uv %.12g %.12g\n",m->vertex,m->use,m->t,m->place,m->slot,a.u,a.v);}}} //DBG
    const double thin = merged_within(layout);
    kw_sheet_absorb(sheet, welder->first_id, thin + layout->shift + layout->trim_distance);
    kw_sheet_unfold(sheet, welder->first_id, layout->tolerance + layout->shift, thin);
}

typedef struct {
    const Welder *welder;
    const Ring *rings;
} Round;

static void weld_members(KwShare share, gpointer data) {
    const Round *round = data;
    for (size_t i = share.from; i < share.to; i++)
        weld_member(round->welder, &round->welder->brep->members[i], &round->rings[i]);
}

// Returns the number of ids that it has given out.
static guint32 weld_brep(Welder welder) {
    const KwBrep *brep = welder.brep;
    g_autofree Row *rows = welder.rows = g_new0(Row, brep->join_count + 1);
    g_autoptr(GArray) points = welder.points = g_array_new(false, true, sizeof(double));
    kw_parallel_for(brep->member_count, KW_PIECE_WORK / 4, find_borders, &welder);
    kw_parallel_for(brep->join_count, KW_PIECE_WORK / 8, find_nodes, &welder);
    add_vertices(&welder);
    for (int i = 0; i < brep->join_count; i++) {
        rows[i].first = (int)points->len / 3;
        g_array_append_vals(points, rows[i].nodes.points->data, rows[i].nodes.points->len);
    }
    g_autofree Ring *rings = g_new0(Ring, brep->member_count + 1);
    for (int i = 0; i < brep->member_count; i++)
        rings[i] = ring_of(&welder, &brep->members[i]);
    const int count = (int)points->len / 3;
    g_autofree int *parents = welder.parents = g_new0(int, count + 1);
    for (int i = 0; i < count; i++)
        parents[i] = i;
    for (int i = 0; i < brep->member_count; i++)
        unite_nodes(&welder, &brep->members[i], &rings[i]);
    for (int i = 0; i < count; i++)
        parents[i] = kw_root_of(parents, i);
    kw_parallel_for(brep->member_count, KW_PIECE_WORK / 4, weld_members, &(Round){&welder, rings});
    const guint32 ids = count + kw_sheets_mend_doubles(welder.sheets, brep, welder.first_id, welder.first_id + count);

    for (int i = 0; i < brep->member_count; i++) {
        g_array_unref(rings[i].nodes);
        g_free(rings[i].starts);
        kw_mesh_border_clear(&welder.borders[brep->members[i].number]);
    }
    for (int i = 0; i < brep->join_count; i++)
        g_array_unref(rows[i].nodes.points);
    return ids;
}

KwWelded kw_mesh_weld(const GArray *plan, GCancellable *cancellable) {
    g_autofree KwMeshSubject *subjects = g_new0(KwMeshSubject, plan->len + 1);
    for (guint i = 0; i < plan->len; i++)
        subjects[i] = kw_mesh_plan_layout(plan, i)->subject;
    KwWelded welded = {g_array_new(false, false, sizeof(KwMeshSheet)), 0};
    g_array_set_clear_func(welded.sheets, (GDestroyNotify)kw_sheet_clear);
    for (guint i = 0; i < plan->len; i++) {
        const KwMeshSheet sheet = kw_sheet_of(kw_mesh_plan_layout(plan, i), welded.ids, cancellable);
        g_array_append_val(welded.sheets, sheet);
        welded.ids += sheet.mesh.count;
        if (g_cancellable_is_cancelled(cancellable)) {
            kw_welded_clear(&welded);
            return welded;
        }
    }
    g_autoptr(GPtrArray) breps = kw_mesh_neighbours(subjects, (int)plan->len);
    g_autofree KwMeshBorder *borders = g_new0(KwMeshBorder, plan->len + 1);
    for (guint i = 0; i < breps->len; i++)
        welded.ids += weld_brep((Welder){.plan = plan,
                                         .brep = breps->pdata[i],
                                         .sheets = kw_welded_sheet(&welded, 0),
                                         .borders = borders,
                                         .first_id = welded.ids});
    for (guint i = 0; i < plan->len; i++)
        if (subjects[i].joins && subjects[i].joins->reversed && !kw_welded_sheet(&welded, i)->mesh.hollow)
            kw_mesh_turn_over(kw_welded_sheet(&welded, i)->mesh.cells);
    return welded;
}

void kw_welded_clear(KwWelded *welded) {
    g_clear_pointer(&welded->sheets, g_array_unref);
}
