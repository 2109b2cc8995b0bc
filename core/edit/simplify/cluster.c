#include "core/edit/simplify/cluster.h"

#include "core/edit/simplify/layout.h"
#include "core/edit/simplify/seams.h"
#include "core/edit/simplify/search.h"
#include "core/project/convert.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Samples miss the peaks of the error by a little, so they are held to this part of the tolerance.
static const double SAMPLED = 0.985;

// The effort for one chain: so much, and so much more for each control point of its patches.
static const double CHAIN_EFFORT = 2e7;
static const double POINT_EFFORT = 3e3;
static const double ESTIMATE_EFFORT = 0.05; // as a part of that

// A further way to share the tolerance is tried while the effort for each patch is below this.
static const double RETRY_EFFORT = 1e7;

// After a kink, the knots along the seam are placed for this part of the error that it came with.
// A small shift of them often ends the kink, so the first steps are short.
static const double AFTER_KINK = 0.8, AFTER_MANY_KINKS = 0.5;
enum {
    MANY_KINKS = 6
};

// The ways to share it. A chain may spend `share` to the power of the directions that are still to
// come.
static const struct {
    double share;
    bool backwards;
} WAYS[] = {{0.6, false}, {0.6, true}, {0.9, false}, {0.9, true}, {0.3, false}};

typedef struct {
    KwSpline *source; // canonical, and a tensor spline
    KwProjectRules rules;
    double limit;
    int chains[KW_MAX_DIRECTIONS];
    bool reversed[KW_MAX_DIRECTIONS];
} Member;

typedef struct {
    const KwChain *chain;
    const KwKnots *source;
    KwBreaks *layout; // NULL for the source's knots
    KwBreaks *best;   // of all ways so far
    bool pending;     // it has not had its first turn
    bool tightened;   // the limit of one of its patches has been lowered
    bool locked;      // it keeps its layout for the sake of a seam
    int retreats;     // how often it was placed anew for that
    double restraint; // the part of the limits that it may spend
} Turn;

struct KwCluster {
    GHashTable *members; // Member, by the number of its patch
    GArray *turns;
    GCancellable *cancellable;
    double effort; // as a part of the usual
    double spent;
};

static Member *member_of(const KwCluster *cluster, int patch) {
    return g_hash_table_lookup(cluster->members, GINT_TO_POINTER(patch));
}

static Turn *turn_at(const KwCluster *cluster, guint index) {
    return &g_array_index(cluster->turns, Turn, index);
}

static void free_member(gpointer data) {
    kw_spline_unref(((Member *)data)->source);
    g_free(data);
}

static void clear_turn(gpointer data) {
    Turn *turn = data;
    kw_layout_replace(&turn->layout, NULL);
    kw_layout_replace(&turn->best, NULL);
}

static Member *enter(const KwCluster *cluster, const KwSimplifyPatch *patches, int patch) {
    Member *member = member_of(cluster, patch);
    g_autoptr(KwSpline) tensor = member ? NULL : kw_spline_to_tensor(patches[patch].original, NULL);
    if (!tensor)
        return member;
    g_autoptr(KwSpline) bare = kw_spline_gather(tensor, tensor->space, NULL);
    member = g_new0(Member, 1);
    member->source = kw_spline_canonical(bare);
    member->rules = kw_simplify_rules(
        patches[patch].original, (KwProjectOptions){KW_METHOD_L2, patches[patch].options.boundary});
    g_hash_table_insert(cluster->members, GINT_TO_POINTER(patch), member);
    return member;
}

static bool add_turn(const KwCluster *cluster, const KwSimplifyPatch *patches,
                     const KwChain *chain) {
    Turn turn = {.chain = chain, .restraint = 1};
    for (guint i = 0; i < chain->links->len; i++) {
        const KwLink *link = kw_chain_link(chain, i);
        Member *member = enter(cluster, patches, link->patch);
        if (!member)
            return false;
        member->chains[link->direction] = (int)cluster->turns->len;
        member->reversed[link->direction] = link->reversed;
        turn.source = i == 0 ? member->source->space->knots[link->direction] : turn.source;
    }
    g_array_append_val(cluster->turns, turn);
    return true;
}

KwCluster *kw_cluster_new(const KwSimplifyPatch *patches, const KwLinks *links, int first,
                          GCancellable *cancellable) {
    g_autoptr(KwCluster) cluster = g_new(KwCluster, 1);
    *cluster = (KwCluster){g_hash_table_new_full(NULL, NULL, NULL, free_member),
                           g_array_new(false, false, sizeof(Turn)), cancellable, 1, 0};
    g_array_set_clear_func(cluster->turns, clear_turn);
    for (guint i = 0; i < links->chains->len; i++) {
        const KwChain *chain = &g_array_index(links->chains, KwChain, i);
        if (links->cluster[kw_chain_link(chain, 0)->patch] == first &&
            !add_turn(cluster, patches, chain))
            return NULL;
    }
    return g_steal_pointer(&cluster);
}

void kw_cluster_free(KwCluster *cluster) {
    g_array_unref(cluster->turns);
    g_hash_table_unref(cluster->members);
    g_free(cluster);
}

// With the source's knots in direction `except`.
static KwSpace *space_of(const KwCluster *cluster, const Member *member, int except) {
    const KwSpace *space = member->source->space;
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < space->directions; d++) {
        const Turn *turn = turn_at(cluster, member->chains[d]);
        knots[d] =
            d == except || !turn->layout
                ? kw_knots_ref(space->knots[d])
                : kw_layout_knots(turn->layout, turn->source, space->knots[d], member->reversed[d]);
    }
    return kw_space_take(space->directions, knots);
}

KwSpace *kw_cluster_space(const KwCluster *cluster, int patch) {
    return space_of(cluster, member_of(cluster, patch), -1);
}

static bool add_link(const KwCluster *cluster, KwProfile *profile, const KwLink *link,
                     double share) {
    const Member *member = member_of(cluster, link->patch);
    const KwSpline *source = member->source;
    double limit = member->limit * turn_at(cluster, member->chains[link->direction])->restraint;
    for (int d = 0; d < source->space->directions; d++)
        limit *= turn_at(cluster, member->chains[d])->pending ? share : 1;
    g_autoptr(KwSpace) space = space_of(cluster, member, link->direction);
    g_autoptr(KwSpline) partial =
        kw_space_equal(space, source->space)
            ? kw_spline_ref(source)
            : kw_spline_project_by(source, space, &member->rules, NULL, cluster->cancellable, NULL);
    if (partial)
        kw_profile_add(profile, source, partial, link->direction, link->reversed, limit);
    return partial != NULL;
}

static bool can_change(const Turn *turn) {
    return !turn->chain->frozen && !turn->locked && turn->source->count > 2;
}

// The most control points that any boundary rule of the chain holds at an end.
static int held_of(const KwCluster *cluster, const KwChain *chain) {
    int held = 0;
    for (guint i = 0; i < chain->links->len; i++) {
        const KwLink *link = kw_chain_link(chain, i);
        const KwBoundary rule = member_of(cluster, link->patch)->rules.boundaries[link->direction];
        held = MAX(held, (rule != KW_BOUNDARY_FREE) + (rule == KW_BOUNDARY_TANGENTS));
    }
    return held;
}

static void take_turn(KwCluster *cluster, Turn *turn, double share) {
    turn->pending = false;
    if (!can_change(turn) || g_cancellable_is_cancelled(cluster->cancellable))
        return;
    g_autoptr(KwProfile) profile = kw_profile_new(turn->source, held_of(cluster, turn->chain));
    KwEffort effort = {0, cluster->effort * CHAIN_EFFORT, cluster->cancellable};
    for (guint i = 0; i < turn->chain->links->len; i++) {
        const KwLink *link = kw_chain_link(turn->chain, i);
        if (!add_link(cluster, profile, link, share))
            return;
        effort.allowed += cluster->effort * POINT_EFFORT *
                          kw_spline_point_count(member_of(cluster, link->patch)->source);
    }
    KwBreaks *found = turn->layout ? kw_search_from(profile, turn->layout, &effort)
                                   : kw_search_afresh(profile, &effort);
    if (found)
        kw_layout_replace(&turn->layout, found);
    cluster->spent += effort.spent;
}

static void set_limits(const KwCluster *cluster, double tolerance) {
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, cluster->members);
    for (gpointer member = NULL; g_hash_table_iter_next(&iterator, NULL, &member);)
        ((Member *)member)->limit = SAMPLED * tolerance;
}

static int points_of(const KwCluster *cluster) {
    int points = 0;
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, cluster->members);
    for (gpointer member = NULL; g_hash_table_iter_next(&iterator, NULL, &member);) {
        g_autoptr(KwSpace) space = space_of(cluster, member, -1);
        points += kw_space_function_count(space);
    }
    return points;
}

// Returns how many chains can change.
static int begin_round(const KwCluster *cluster) {
    int count = 0;
    for (guint i = 0; i < cluster->turns->len; i++)
        count += turn_at(cluster, i)->pending = can_change(turn_at(cluster, i));
    return count;
}

// In a second round each chain but the last takes what the others have left.
static void run_way(KwCluster *cluster, size_t way, KwListener listener) {
    const guint count = cluster->turns->len;
    for (guint i = 0; i < count; i++)
        kw_layout_replace(&turn_at(cluster, i)->layout, NULL);
    const guint turns = begin_round(cluster) > 1 ? 2 * count - 1 : count;
    for (guint i = 0; i < turns; i++) {
        const guint place = i < count ? i : i - count;
        take_turn(cluster, turn_at(cluster, WAYS[way].backwards ? count - 1 - place : place),
                  WAYS[way].share);
        listener.advance(1 - pow(0.25, (double)way + (i + 1.0) / turns), listener.data);
    }
}

static void swap_best(const KwCluster *cluster) {
    for (guint i = 0; i < cluster->turns->len; i++) {
        Turn *turn = turn_at(cluster, i);
        KwBreaks *layout = turn->layout;
        turn->layout = turn->best;
        turn->best = layout;
    }
}

void kw_cluster_search(KwCluster *cluster, double tolerance, KwListener listener) {
    set_limits(cluster, tolerance);
    const size_t ways = begin_round(cluster) > 1 ? G_N_ELEMENTS(WAYS) : 1;
    const double allowed = RETRY_EFFORT * g_hash_table_size(cluster->members);
    int least = G_MAXINT;
    for (size_t way = 0; way < ways && cluster->spent < allowed; way++) {
        run_way(cluster, way, listener);
        const int points = points_of(cluster);
        if (points < least)
            swap_best(cluster);
        least = MIN(least, points);
    }
    swap_best(cluster);
}

int kw_cluster_estimate(KwCluster *cluster, double tolerance) {
    set_limits(cluster, tolerance);
    cluster->effort = ESTIMATE_EFFORT;
    begin_round(cluster);
    for (guint i = 0; i < cluster->turns->len; i++)
        kw_layout_replace(&turn_at(cluster, i)->layout, NULL);
    for (guint i = 0; i < cluster->turns->len; i++)
        take_turn(cluster, turn_at(cluster, i), WAYS[0].share);
    return points_of(cluster);
}

void kw_cluster_tighten(KwCluster *cluster, int patch, double factor) {
    Member *member = member_of(cluster, patch);
    member->limit *= factor;
    for (int d = 0; d < member->source->space->directions; d++)
        turn_at(cluster, member->chains[d])->tightened = true;
}

static void lock(Turn *turn) {
    turn->locked = true;
    kw_layout_replace(&turn->layout, NULL);
}

// Places the knots anew for less than `spent`, a part of the limits, and at last gives them up.
static void retreat(KwCluster *cluster, Turn *turn, double spent) {
    lock(turn);
    const double step = turn->retreats < MANY_KINKS ? AFTER_KINK : AFTER_MANY_KINKS;
    turn->restraint = step * fmin(turn->restraint, spent);
    turn->locked = ++turn->retreats >= KW_SEAM_RETREATS || !(turn->restraint > 0);
    take_turn(cluster, turn, 1);
    turn->locked = true;
}

// The closer the other directions follow the original, the closer do the held tangents along the
// seam. The direction across it then takes what they leave of the tolerance.
void kw_cluster_spare_seam(KwCluster *cluster, int patch, int direction, double error) {
    const Member *member = member_of(cluster, patch);
    Turn *across = turn_at(cluster, member->chains[direction]);
    if (!across->locked)
        kw_layout_replace(&across->layout, NULL);
    bool changed = false;
    for (int d = 0; d < member->source->space->directions; d++) {
        Turn *along = turn_at(cluster, member->chains[d]);
        if (d == direction || !along->layout)
            continue;
        retreat(cluster, along, error / member->limit);
        changed = true;
    }
    if (changed)
        take_turn(cluster, across, 1);
    else
        lock(across);
}

void kw_cluster_repair(KwCluster *cluster, bool anew) {
    for (guint i = 0; anew && i < cluster->turns->len; i++) {
        Turn *turn = turn_at(cluster, i);
        turn->pending = turn->tightened && can_change(turn);
        if (turn->pending)
            kw_layout_replace(&turn->layout, NULL);
    }
    for (guint i = 0; i < cluster->turns->len; i++) {
        Turn *turn = turn_at(cluster, i);
        if (turn->tightened && (anew || turn->layout))
            take_turn(cluster, turn, WAYS[0].share);
        turn->tightened = false;
    }
}
