#include "core/edit/outline/chains.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/body/sew.h"
#include "core/edit/fields/normals.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <string.h>

// An outline lies in the plane of a larger one if it leaves that by this part of what both span.
static const double COPLANAR = 2e-6;

// A curve whose ends are sewn together is closed if they are within this part of its size.
static const double CLOSED = 0.01;

// End 2n is the start of curve n, and 2n + 1 its end.
typedef struct {
    double vertex;
    int end;
} End;

typedef struct {
    const KwSpline *const *curves;
    int *partners;   // for each end, the one that it is joined to, or -1
    guint *vertices; // of each end
    bool *taken;     // for each curve
} Graph;

static bool is_closed(const KwSpline *curve) {
    double ends[2][3];
    for (int side = 0; side < 2; side++)
        kw_curve_end(curve, side, ends[side]);
    return kw_distance(ends[0], ends[1]) <= CLOSED * kw_spline_size(curve);
}

static void join_ends(const Graph *graph, int count, GArray *branching) {
    g_autofree KwLoosePiece *pieces = g_new0(KwLoosePiece, count + 1);
    for (int i = 0; i < count; i++)
        pieces[i].spline = graph->curves[i];
    kw_sew(pieces, count);
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(End));
    for (int i = 0; i < count; i++) {
        g_autoptr(KwJoins) joins = pieces[i].joins;
        const KwUse *use = joins && joins->uses->len > 0 ? kw_joins_use(joins, 0) : NULL;
        const KwEdge *edge = use ? use->edge : NULL;
        const bool ring = !edge || edge->vertices[0] == edge->vertices[1];
        graph->taken[i] = ring && !is_closed(graph->curves[i]);
        for (int end = 2 * i; end < 2 * i + 2; end++) {
            graph->partners[end] = -1;
            if (ring)
                continue;
            graph->vertices[end] = edge->vertices[end % 2 != use->reversed];
            g_array_append_vals(sorted, &(End){graph->vertices[end], end}, 1);
        }
    }
    g_array_sort(sorted, kw_ascending);
    const End *ends = (End *)sorted->data;
    for (guint from = 0, to = 0; from < sorted->len; from = to) {
        while (to < sorted->len && ends[to].vertex == ends[from].vertex)
            to++;
        for (guint k = 0; to - from == 2 && k < 2; k++)
            graph->partners[ends[from + k].end] = ends[from + !k].end;
        if (to - from > 2)
            g_array_append_vals(branching, &(int){ends[from].end / 2}, 1);
    }
}

// The control points of all its curves, as one.
static KwSpline *polygon_of(const KwCurveChain *outline) {
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(double[3]));
    for (guint k = 0; k < outline->links->len; k++) {
        const KwSpline *curve = g_array_index(outline->links, KwChainLink, k).curve;
        for (int i = 0; i < kw_spline_point_count(curve); i++) {
            double point[3];
            kw_spline_point(curve, i, point);
            g_array_append_vals(points, point, 1);
        }
    }
    return kw_curve_of_lines((double *)points->data, 3, (int)points->len, NULL);
}

// Takes the outline, unless it has no plane.
static bool add_outline(const KwChains *chains, KwCurveChain outline) {
    g_autoptr(KwSpline) polygon = polygon_of(&outline);
    KwNormals normals;
    if (!kw_normals_of(polygon, &normals, NULL) && outline.links->len > 1)
        return false;
    memcpy(outline.normal, normals.plane, sizeof outline.normal);
    g_array_append_val(chains->outlines, outline);
    return true;
}

static void add_chain(const KwChains *chains, const Graph *graph, int first) {
    // Back to the end at which the chain is entered.
    int start = 2 * first;
    while (graph->partners[start] >= 0 && graph->partners[start] != 2 * first + 1)
        start = graph->partners[start] ^ 1;
    start = graph->partners[start] < 0 ? start : 2 * first;

    KwCurveChain outline = kw_curve_chain_new();
    for (int end = start; end >= 0 && !graph->taken[end / 2]; end = graph->partners[end ^ 1]) {
        graph->taken[end / 2] = true;
        g_array_append_vals(outline.links, &(KwChainLink){graph->curves[end / 2], end % 2, end / 2},
                            1);
        outline.closed = graph->vertices[end ^ 1] == graph->vertices[start];
    }
    if (add_outline(chains, outline))
        return;
    g_array_append_val(chains->twisted, first);
    for (guint k = 0; k < outline.links->len; k++) {
        KwChainLink link = g_array_index(outline.links, KwChainLink, k);
        link.reversed = false;
        const KwCurveChain lone = kw_curve_chain_new();
        g_array_append_val(lone.links, link);
        add_outline(chains, lone);
    }
    kw_curve_chain_clear(&outline);
}

typedef struct {
    double key; // the largest first
    int index;
    KwSpline *polygon;
    GArray *group; // if it is the first of one
} Closed;

static bool lies_in(const Closed *own, const Closed *leader, const double normal[3]) {
    for (size_t i = 0; i < (size_t)kw_spline_point_count(own->polygon); i++) {
        double offset[3];
        kw_subtract(own->polygon->points + 3 * i, leader->polygon->points, offset);
        if (fabs(kw_dot(offset, normal, 3)) > COPLANAR * fmax(-leader->key, kw_length(offset)))
            return false;
    }
    return true;
}

static GArray *add_group(const KwChains *chains, int index) {
    GArray *group = g_array_new(false, false, sizeof(int));
    g_ptr_array_add(chains->groups, group);
    return g_array_append_val(group, index);
}

static void find_groups(const KwChains *chains) {
    const KwCurveChain *outlines = (KwCurveChain *)chains->outlines->data;
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Closed));
    for (int i = 0; i < (int)chains->outlines->len; i++) {
        KwSpline *polygon = outlines[i].closed ? polygon_of(&outlines[i]) : NULL;
        if (polygon)
            g_array_append_vals(sorted, &(Closed){-kw_spline_size(polygon), i, polygon, NULL}, 1);
        else
            add_group(chains, i);
    }
    g_array_sort(sorted, kw_ascending);
    Closed *all = (Closed *)sorted->data;
    for (guint i = 0; i < sorted->len; i++) {
        guint k = 0;
        while (k < i && !(all[k].group && lies_in(&all[i], &all[k], outlines[all[k].index].normal)))
            k++;
        if (k < i)
            g_array_append_val(all[k].group, all[i].index);
        else
            all[i].group = add_group(chains, all[i].index);
    }
    for (guint i = 0; i < sorted->len; i++)
        kw_spline_unref(all[i].polygon);
}

KwChains kw_chains_of(const KwSpline *const *curves, int count) {
    const KwChains chains = {g_array_new(false, false, sizeof(KwCurveChain)),
                             g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                             g_array_new(false, false, sizeof(int)),
                             g_array_new(false, false, sizeof(int))};
    g_array_set_clear_func(chains.outlines, (GDestroyNotify)kw_curve_chain_clear);
    g_autofree int *partners = g_new0(int, 2 * count + 1);
    g_autofree guint *vertices = g_new0(guint, 2 * count + 1);
    g_autofree bool *taken = g_new0(bool, count + 1);
    const Graph graph = {curves, partners, vertices, taken};
    join_ends(&graph, count, chains.branching);
    for (int i = 0; i < count; i++)
        if (!taken[i])
            add_chain(&chains, &graph, i);
    find_groups(&chains);
    return chains;
}

void kw_chains_clear(KwChains *chains) {
    g_array_unref(chains->outlines);
    g_ptr_array_unref(chains->groups);
    g_array_unref(chains->branching);
    g_array_unref(chains->twisted);
}
