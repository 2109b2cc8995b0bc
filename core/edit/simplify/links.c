#include "core/edit/simplify/links.h"

#include "core/body/conformity.h"
#include "core/edit/simplify/seams.h"
#include "core/spline/spline-private.h"

// A forest of the directions of all patches.
typedef struct {
    int parent;
    bool reversed; // against the parent
    bool frozen;
} Node;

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

static int node_of(KwCoedge coedge) {
    return coedge.member->number * KW_MAX_DIRECTIONS + kw_coedge_direction(coedge);
}

// Whether the two would make the same of an edge, given the same knots.
static bool can_agree(const KwSimplifyPatch *a, const KwSimplifyPatch *b) {
    return kw_patch_may_change(a) && kw_patch_may_change(b) &&
           !kw_space_tmesh_basis(a->original->space) && !kw_space_tmesh_basis(b->original->space) &&
           kw_options_equal(kw_simplify_options(a->options), kw_simplify_options(b->options));
}

static KwBoundary rule_of(const Forest *forest, KwCoedge coedge) {
    const KwSimplifyPatch *patch = &forest->patches[coedge.member->number];
    return kw_simplify_rules(patch->original, patch->options)
        .boundaries[kw_coedge_direction(coedge)];
}

static void share(const Forest *forest, KwCoedge own, KwCoedge other, bool reversed) {
    KwSimplifyPatch *patch = &forest->patches[own.member->number];
    int sides = 0;
    const int across = 1 - kw_use_side(own.use, patch->original, &sides, &(bool){false});
    if (patch->original->space->directions == 2)
        patch->shared |= 1U << (2 * across + (sides != 0));
    if (!can_agree(patch, &forest->patches[other.member->number]) ||
        rule_of(forest, own) != rule_of(forest, other)) {
        forest->directions[root_of(forest->directions, node_of(own), &reversed)].frozen = true;
        return;
    }
    join(forest->directions, node_of(own), node_of(other), reversed);
    join(forest->groups, own.member->number, other.member->number, false);
}

// The faces of a solid that a file has stated are held to their edges instead, which leaves them
// more freedom.
static bool takes_part(const Forest *forest, KwCoedge coedge) {
    const KwSimplifyPatch *patch = &forest->patches[coedge.member->number];
    const KwBody *body = patch->joins->body;
    return (patch->fixed || patch->options.boundary != KW_BOUNDARY_FREE) &&
           !(body->solid && body->sewn == 0);
}

// Returns whether all its uses conform.
static bool link_join(const Forest *forest, const KwJoin *edge) {
    bool all = edge->count > 1 || !edge->edge->curve;
    for (int i = 0; i < edge->count; i++)
        for (int k = i + 1; k < edge->count; k++) {
            const KwCoedge a = edge->coedges[i];
            const KwCoedge b = edge->coedges[k];
            bool reversed = false;
            if (takes_part(forest, a) && takes_part(forest, b) &&
                kw_coedges_conform(a, b, false, &reversed)) {
                share(forest, a, b, reversed);
                share(forest, b, a, reversed);
            } else {
                all = false;
            }
        }
    return all;
}

static void link_riders(const Forest *forest, const KwBrep *brep) {
    g_autoptr(GArray) riders = kw_brep_riders(brep);
    for (guint i = 0; i < riders->len; i++) {
        const KwRider *rider = &g_array_index(riders, KwRider, i);
        for (int k = 0; k < 2 && takes_part(forest, rider->coedges[0]) &&
                        takes_part(forest, rider->coedges[1]);
             k++)
            share(forest, rider->coedges[k], rider->coedges[1 - k], rider->reversed);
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
        patch.held |= frozen && !patch.analytic;
    }
    group->patches = g_renew(KwSimplifyPatch, group->patches, group->count + 1);
    group->numbers = g_renew(int, group->numbers, group->count + 1);
    group->patches[group->count] = patch;
    group->numbers[group->count++] = number;
}

GArray *kw_patch_groups(const KwSimplifyPatch *patches, int count, const KwBrep *brep,
                        bool *conforming) {
    g_autofree KwSimplifyPatch *copies = g_memdup2(patches, count * sizeof *patches);
    g_autofree Node *directions = nodes_new(count * KW_MAX_DIRECTIONS);
    g_autofree Node *roots = nodes_new(count);
    const Forest forest = {copies, directions, roots};
    for (int i = 0; i < brep->join_count; i++)
        conforming[i] = link_join(&forest, &brep->joins[i]);
    link_riders(&forest, brep);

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
