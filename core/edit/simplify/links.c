#include "core/edit/simplify/links.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/edit/simplify/layout.h"
#include "core/edit/simplify/seams.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// Two edges are one if they agree to this part of their size, of their domain and of their weights,
// which allows for the digits that files are written with.
static const double SAME_EDGE = 1e-6;

typedef struct {
    double low, size; // the least first coordinate of its control points, and their extent
    int patch, direction, corner;
    KwSpline *curve;
    KwBoundary rule; // at its ends
} Edge;

// A forest of the directions of all patches.
typedef struct {
    int parent;
    bool reversed; // against the parent
    bool frozen;
} Node;

// The edge along `direction`. The bits of `corner` give its side in the other directions, in order.
static KwSpline *edge_along(const KwSpline *spline, int direction, int corner) {
    KwSpline *part = kw_spline_ref(spline);
    for (int d = spline->space->directions - 1; d >= 0; d--) {
        if (d == direction)
            continue;
        g_autoptr(KwSpline) whole = part;
        part = kw_spline_face(whole, d, corner >> (d - (d > direction)) & 1);
    }
    return part;
}

static void clear_edge(gpointer data) {
    kw_spline_unref(((Edge *)data)->curve);
}

static void add_edges(GArray *edges, const KwSpline *spline, KwProjectOptions options, int patch) {
    const KwProjectRules rules = kw_simplify_rules(spline, options);
    g_autoptr(KwSpline) canonical =
        kw_space_tmesh_basis(spline->space) ? kw_spline_ref(spline) : kw_spline_canonical(spline);
    const int directions = spline->space->directions;
    for (int i = 0; i < directions << (directions - 1); i++) {
        Edge edge = {.patch = patch, .direction = i % directions, .corner = i / directions};
        g_autoptr(KwSpline) curve = edge_along(canonical, edge.direction, edge.corner);
        double low[3];
        double high[3];
        kw_spline_bounds(curve, low, high);
        edge.rule = rules.boundaries[edge.direction];
        edge.low = low[0];
        edge.size = kw_spline_size(curve);
        // A pole stays a point with any knots.
        if (edge.size <= SAME_EDGE * SAME_EDGE * kw_spline_magnitude(spline))
            continue;
        edge.curve = g_steal_pointer(&curve);
        g_array_append_val(edges, edge);
    }
}

static double fraction_of(const KwKnots *knots, double t) {
    return (t - kw_knots_start(knots)) / (kw_knots_end(knots) - kw_knots_start(knots));
}

static bool same_knots(const KwKnots *a, const KwKnots *b, bool reversed) {
    if (a->degree != b->degree || a->count != b->count || a->elements != b->elements ||
        a->periodic != b->periodic)
        return false;
    for (int e = 1; e < a->elements; e++) {
        const int span = b->spans[reversed ? a->elements - e : e];
        const double other = fraction_of(b, b->values[span]);
        if (fabs(fraction_of(a, kw_knots_border(a, e)) - (reversed ? 1 - other : other)) >
                SAME_EDGE ||
            kw_knots_multiplicity(a, a->spans[e]) != kw_knots_multiplicity(b, span))
            return false;
    }
    return true;
}

// Compares points instead of control points, which differ with the knots beyond the ends.
static bool same_edge(const Edge *a, const Edge *b, bool reversed) {
    const KwKnots *knots = a->curve->space->knots[0];
    const KwKnots *other = b->curve->space->knots[0];
    if (!same_knots(knots, other, reversed))
        return false;
    const int each = knots->degree + 2;
    for (int i = 0; i < knots->elements * each; i++) {
        const double from = kw_knots_border(knots, i / each);
        const double t =
            from + (kw_knots_border(knots, i / each + 1) - from) * (i % each + 0.5) / each;
        const double image = kw_layout_map(knots, other, reversed, t);
        double p[3] = {0};
        double q[3] = {0};
        kw_spline_evaluate(a->curve, &t, p);
        kw_spline_evaluate(b->curve, &image, q);
        if (kw_distance(p, q) > SAME_EDGE * a->size)
            return false;
    }
    return true;
}

// Flips `reversed` by the orientation of `node` against its root.
static int root_of(const Node *nodes, int node, bool *reversed) {
    for (; nodes[node].parent != node; node = nodes[node].parent)
        *reversed ^= nodes[node].reversed;
    return node;
}

// The lesser root stays one.
static void join(Node *nodes, int a, int b, bool reversed) {
    const int first = root_of(nodes, a, &reversed);
    const int second = root_of(nodes, b, &reversed);
    Node *root = &nodes[MIN(first, second)];
    Node *other = &nodes[MAX(first, second)];
    root->frozen |= other->frozen || (root == other && reversed);
    if (root != other)
        *other = (Node){MIN(first, second), reversed, false};
}

typedef struct {
    KwSimplifyPatch *patches;
    Node *directions, *groups;
} Forest;

static int node_of(const Edge *edge) {
    return edge->patch * KW_MAX_DIRECTIONS + edge->direction;
}

// Whether the two would make the same of an edge, given the same knots.
static bool can_agree(const KwSimplifyPatch *a, const KwSimplifyPatch *b) {
    return !a->fixed && !b->fixed && !kw_space_tmesh_basis(a->original->space) &&
           !kw_space_tmesh_basis(b->original->space) &&
           kw_options_equal(kw_simplify_options(a->options), kw_simplify_options(b->options));
}

static void share(const Forest *forest, const Edge *edge, const Edge *other, bool reversed) {
    if (forest->patches[edge->patch].original->space->directions == 2)
        forest->patches[edge->patch].shared |= 1U << (2 * (1 - edge->direction) + edge->corner);
    if (edge->rule != other->rule ||
        !can_agree(&forest->patches[edge->patch], &forest->patches[other->patch])) {
        forest->directions[root_of(forest->directions, node_of(edge), &reversed)].frozen = true;
        return;
    }
    join(forest->directions, node_of(edge), node_of(other), reversed);
    join(forest->groups, edge->patch, other->patch, false);
}

static void match_edges(const Forest *forest, int count) {
    g_autoptr(GArray) edges = g_array_new(false, false, sizeof(Edge));
    g_array_set_clear_func(edges, clear_edge);
    for (int i = 0; i < count; i++) {
        KwSimplifyPatch *patch = &forest->patches[i];
        patch->shared = 0;
        if (!kw_space_is_extracted(patch->original->space) &&
            (patch->fixed || patch->options.boundary != KW_BOUNDARY_FREE))
            add_edges(edges, patch->original, patch->options, i);
    }
    g_array_sort(edges, kw_ascending); // by `low`, their first member
    for (guint i = 0; i < edges->len; i++) {
        const Edge *a = &g_array_index(edges, Edge, i);
        for (guint k = i + 1; k < edges->len; k++) {
            const Edge *b = &g_array_index(edges, Edge, k);
            if (b->low > a->low + a->size)
                break;
            const bool forwards = same_edge(a, b, false);
            if (forwards || same_edge(a, b, true)) {
                share(forest, a, b, !forwards);
                share(forest, b, a, !forwards);
            }
        }
    }
}

static Node *nodes_new(int count) {
    Node *nodes = g_new0(Node, count + 1);
    for (int i = 0; i < count; i++)
        nodes[i].parent = i;
    return nodes;
}

static void clear_chain(gpointer data) {
    g_array_unref(((KwChain *)data)->links);
}

static void clear_group(gpointer data) {
    KwPatchGroup *group = data;
    g_free(group->patches);
    g_free(group->numbers);
    g_array_unref(group->chains);
}

// `chain_of` has the place in its group of each chain so far, by its root.
static void add_patch(KwPatchGroup *group, const Forest *forest, int number, guint *chain_of) {
    KwSimplifyPatch patch = forest->patches[number];
    for (int d = 0; d < patch.original->space->directions; d++) {
        KwLink link = {group->count, d, false};
        const int node = number * KW_MAX_DIRECTIONS + d;
        const int root = root_of(forest->directions, node, &link.reversed);
        const bool frozen = forest->directions[root].frozen;
        if (root == node) {
            const KwChain chain = {g_array_new(false, false, sizeof(KwLink)), frozen};
            chain_of[root] = group->chains->len;
            g_array_append_val(group->chains, chain);
        }
        g_array_append_val(g_array_index(group->chains, KwChain, chain_of[root]).links, link);
        patch.held |= frozen;
    }
    group->patches = g_renew(KwSimplifyPatch, group->patches, group->count + 1);
    group->numbers = g_renew(int, group->numbers, group->count + 1);
    group->patches[group->count] = patch;
    group->numbers[group->count++] = number;
}

GArray *kw_patch_groups(const KwSimplifyPatch *patches, int count) {
    g_autofree KwSimplifyPatch *copies = g_memdup2(patches, count * sizeof *patches);
    g_autofree Node *directions = nodes_new(count * KW_MAX_DIRECTIONS);
    g_autofree Node *roots = nodes_new(count);
    const Forest forest = {copies, directions, roots};
    match_edges(&forest, count);

    GArray *groups = g_array_new(false, false, sizeof(KwPatchGroup));
    g_array_set_clear_func(groups, clear_group);
    g_autofree guint *group_of = g_new0(guint, count + 1);
    g_autofree guint *chain_of = g_new0(guint, (size_t)count * KW_MAX_DIRECTIONS + 1);
    for (int i = 0; i < count; i++) {
        const int root = root_of(roots, i, &(bool){false});
        if (root == i) {
            const KwPatchGroup group = {.chains = g_array_new(false, false, sizeof(KwChain))};
            g_array_set_clear_func(group.chains, clear_chain);
            group_of[root] = groups->len;
            g_array_append_val(groups, group);
        }
        add_patch(&g_array_index(groups, KwPatchGroup, group_of[root]), &forest, i, chain_of);
    }
    return groups;
}
