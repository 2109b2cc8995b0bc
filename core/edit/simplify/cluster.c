#include "core/edit/simplify/cluster.h"

#include "core/edit/simplify/blame.h"
#include "core/edit/simplify/conic.h"
#include "core/edit/simplify/layout.h"
#include "core/edit/simplify/seams.h"
#include "core/edit/simplify/search.h"
#include "core/project/convert.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Samples miss the peaks of the error by a little, so they are held to this part of the tolerance.
static const double SAMPLED = 0.985;

// A conic loses only knots that move it by less than this part of its size.
static const double EXACT = 1e-11;

// The effort for one chain: so much, and so much more for each control point of its patches.
static const double CHAIN_EFFORT = 2e7;
static const double POINT_EFFORT = 3e3;
static const double ESTIMATE_EFFORT = 0.05; // as a part of that
static const double BRIEF_EFFORT = 0.1;

// A further way to share the tolerance is tried while the effort for each patch is below this.
static const double RETRY_EFFORT = 1e7;

// After a kink, the knots along the seam are placed for this part of the error that it came with.
// A small shift of them often ends the kink, so the first steps are short.
static const double AFTER_KINK = 0.8, AFTER_MANY_KINKS = 0.5;
enum {
    MANY_KINKS = 6
};

enum {
    LEAST_SPARSE_ROWS = 60, // of a profile that a brief search tries first
};

// The ways to share it. A chain may spend `share` to the power of the directions that are still to
// come.
static const struct {
    double share;
    bool backwards;
} WAYS[] = {{0.6, false}, {0.6, true}, {0.9, false}, {0.9, true}, {0.3, false}};

typedef struct {
    const KwChain *chain;
    const KwKnots *source;
    KwBreaks *layout; // NULL for the source's knots
    KwBreaks *best;   // of all ways so far
    bool conic;       // one of its directions is; it then keeps `exact`, or for NULL the source's
    KwBreaks *exact;
    bool pending;     // it has not had its first turn
    bool tightened;   // the limit of one of its patches has been lowered
    bool locked;      // it keeps its layout for the sake of a seam
    int retreats;     // how often it was placed anew for that
    double restraint; // the part of the limits that it may spend
} Turn;

typedef struct {
    KwSpline *source; // canonical, and a tensor spline
    KwProjectRules rules;
    double limit;
    KwZones *own_limits[KW_MAX_DIRECTIONS]; // for the error of one direction alone, or NULL
    Turn *turns[KW_MAX_DIRECTIONS];
    bool reversed[KW_MAX_DIRECTIONS];
} Member;

struct KwCluster {
    int member_count, turn_count;
    Member *members;
    Turn *turns;
    GCancellable *cancellable;
    double effort; // as a part of the usual
    double spent;
    bool brief;
};

static bool enter(Member *member, const KwSimplifyPatch *patch) {
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(patch->original, NULL);
    if (!tensor)
        return false;
    g_autoptr(KwSpline) bare = kw_spline_gather(tensor, tensor->space, NULL);
    member->source = kw_spline_canonical(bare);
    member->rules = kw_simplify_rules(patch->original,
                                      (KwProjectOptions){KW_METHOD_L2, patch->options.boundary});
    return true;
}

static void set_turn(const KwCluster *cluster, Turn *turn, const KwChain *chain) {
    *turn = (Turn){.chain = chain, .restraint = 1};
    for (guint i = 0; i < chain->links->len; i++) {
        const KwLink *link = kw_chain_link(chain, i);
        Member *member = &cluster->members[link->patch];
        member->turns[link->direction] = turn;
        member->reversed[link->direction] = link->reversed;
        turn->conic |= kw_spline_is_conic(member->source, link->direction);
        if (i == 0)
            turn->source = kw_space_knots(kw_spline_space(member->source), link->direction);
    }
}

KwCluster *kw_cluster_new(const KwPatchGroup *group, GCancellable *cancellable) {
    g_autoptr(KwCluster) cluster = g_new(KwCluster, 1);
    *cluster = (KwCluster){group->count,
                           (int)group->chains->len,
                           g_new0(Member, group->count),
                           g_new0(Turn, group->chains->len),
                           cancellable,
                           .brief = group->patches->brief,
                           .effort = group->patches->brief ? BRIEF_EFFORT : 1};
    for (int i = 0; i < group->count; i++)
        if (!enter(&cluster->members[i], &group->patches[i]))
            return NULL;
    for (int i = 0; i < cluster->turn_count; i++)
        set_turn(cluster, &cluster->turns[i], &g_array_index(group->chains, KwChain, i));
    return g_steal_pointer(&cluster);
}

void kw_cluster_free(KwCluster *cluster) {
    for (int i = 0; i < cluster->turn_count; i++) {
        kw_layout_replace(&cluster->turns[i].layout, NULL);
        kw_layout_replace(&cluster->turns[i].best, NULL);
        kw_layout_replace(&cluster->turns[i].exact, NULL);
    }
    for (int i = 0; i < cluster->member_count; i++) {
        g_clear_pointer(&cluster->members[i].source, kw_spline_unref);
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            g_free(cluster->members[i].own_limits[d]);
    }
    g_free(cluster->turns);
    g_free(cluster->members);
    g_free(cluster);
}

// With the source's knots in the directions that are bits of `except`.
static KwSpace *space_of(const Member *member, unsigned except) {
    const KwSpace *space = member->source->space;
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < space->directions; d++) {
        const Turn *turn = member->turns[d];
        const KwBreaks *layout = turn->conic ? turn->exact : turn->layout;
        knots[d] =
            except >> d & 1 || !layout
                ? kw_knots_ref(space->knots[d])
                : kw_layout_knots(layout, turn->source, space->knots[d], member->reversed[d]);
    }
    return kw_space_take(space->directions, knots);
}

KwSpace *kw_cluster_space(const KwCluster *cluster, int patch) {
    return space_of(&cluster->members[patch], 0);
}

static bool add_link(const KwCluster *cluster, KwProfile *profile, const KwLink *link,
                     double share) {
    const Member *member = &cluster->members[link->patch];
    const KwSpline *source = member->source;
    double limit = member->limit * member->turns[link->direction]->restraint;
    for (int d = 0; d < source->space->directions; d++)
        limit *= member->turns[d]->pending ? share : 1;
    if (member->own_limits[link->direction])
        kw_profile_add(profile, source, source, link->direction, link->reversed, member->limit,
                       member->own_limits[link->direction]);
    g_autoptr(KwSpace) space = space_of(member, 1U << link->direction);
    g_autoptr(KwSpline) partial =
        kw_space_equal(space, source->space)
            ? kw_spline_ref(source)
            : kw_spline_project_by(source, space, &member->rules, NULL, cluster->cancellable, NULL);
    if (partial)
        kw_profile_add(profile, source, partial, link->direction, link->reversed, limit, NULL);
    return partial != NULL;
}

static bool can_change(const Turn *turn) {
    return !turn->chain->frozen && !turn->locked && !turn->conic && turn->source->count > 2;
}

// The most control points that any boundary rule of the chain holds at an end.
static int held_of(const KwCluster *cluster, const KwChain *chain) {
    int held = 0;
    for (guint i = 0; i < chain->links->len; i++) {
        const KwLink *link = kw_chain_link(chain, i);
        const KwBoundary rule = cluster->members[link->patch].rules.boundaries[link->direction];
        held = MAX(held, (rule != KW_BOUNDARY_FREE) + (rule == KW_BOUNDARY_TANGENTS));
    }
    return held;
}

// NULL if it finds nothing better.
static KwBreaks *search_turn(KwCluster *cluster, const Turn *turn, double share, bool sparse) {
    g_autoptr(KwProfile) profile =
        kw_profile_new(turn->source, held_of(cluster, turn->chain), sparse);
    KwEffort effort = {0, cluster->effort * CHAIN_EFFORT, cluster->cancellable, cluster->brief};
    for (guint i = 0; i < turn->chain->links->len; i++) {
        const KwLink *link = kw_chain_link(turn->chain, i);
        if (!add_link(cluster, profile, link, share))
            return NULL;
        effort.allowed += cluster->effort * POINT_EFFORT *
                          kw_spline_point_count(cluster->members[link->patch].source);
    }
    KwBreaks *found = kw_search(profile, turn->layout, &effort);
    cluster->spent += effort.spent;
    return found;
}

// Returns whether it has found a layout.
static bool take_turn(KwCluster *cluster, Turn *turn, double share) {
    turn->pending = false;
    if (!can_change(turn) || g_cancellable_is_cancelled(cluster->cancellable))
        return false;
    const int rows = kw_profile_rows(turn->source, true);
    const bool sparse = cluster->brief && rows >= LEAST_SPARSE_ROWS &&
                        2 * rows < kw_profile_rows(turn->source, false);
    KwBreaks *found = search_turn(cluster, turn, share, sparse);
    if (!found && sparse && !turn->layout)
        found = search_turn(cluster, turn, share, false);
    if (found)
        kw_layout_replace(&turn->layout, found);
    return found != NULL;
}

static void thin_conic(const KwCluster *cluster, Turn *turn) {
    g_autoptr(KwProfile) profile =
        kw_profile_new(turn->source, held_of(cluster, turn->chain), false);
    for (guint i = 0; i < turn->chain->links->len; i++) {
        const KwLink *link = kw_chain_link(turn->chain, i);
        const Member *member = &cluster->members[link->patch];
        kw_profile_add(profile, member->source, member->source, link->direction, link->reversed,
                       fmin(EXACT * kw_spline_size(member->source), member->limit / 2), NULL);
    }
    kw_layout_replace(
        &turn->exact,
        kw_search_in_place(profile, &(KwEffort){0, CHAIN_EFFORT, cluster->cancellable, false}));
}

static void set_limits(const KwCluster *cluster, double tolerance) {
    for (int i = 0; i < cluster->member_count; i++)
        cluster->members[i].limit = SAMPLED * tolerance;
    for (Turn *turn = cluster->turns; turn < cluster->turns + cluster->turn_count; turn++)
        if (turn->conic && !turn->chain->frozen && turn->source->count > 3)
            thin_conic(cluster, turn);
}

static int points_of(const KwCluster *cluster) {
    int points = 0;
    for (int i = 0; i < cluster->member_count; i++) {
        g_autoptr(KwSpace) space = kw_cluster_space(cluster, i);
        points += kw_space_function_count(space);
    }
    return points;
}

// Forgets all layouts. Returns how many chains can change.
static int start_over(const KwCluster *cluster) {
    int count = 0;
    for (int i = 0; i < cluster->turn_count; i++) {
        Turn *turn = &cluster->turns[i];
        kw_layout_replace(&turn->layout, NULL);
        count += turn->pending = can_change(turn);
    }
    return count;
}

// In a second round each chain but the last takes what the others have left.
static void run_way(KwCluster *cluster, size_t way, KwListener listener) {
    const int count = cluster->turn_count;
    const int turns = start_over(cluster) > 1 ? 2 * count - 1 : count;
    for (int i = 0; i < turns; i++) {
        const int place = i < count ? i : i - count;
        take_turn(cluster, &cluster->turns[WAYS[way].backwards ? count - 1 - place : place],
                  WAYS[way].share);
        listener.advance(1 - pow(0.25, (double)way + (i + 1.0) / turns), listener.data);
    }
}

static void swap_best(const KwCluster *cluster) {
    for (int i = 0; i < cluster->turn_count; i++) {
        Turn *turn = &cluster->turns[i];
        KwBreaks *layout = turn->layout;
        turn->layout = turn->best;
        turn->best = layout;
    }
}

void kw_cluster_search(KwCluster *cluster, double tolerance, KwListener listener) {
    set_limits(cluster, tolerance);
    const size_t ways = start_over(cluster) > 1 && !cluster->brief ? G_N_ELEMENTS(WAYS) : 1;
    const double allowed = RETRY_EFFORT * cluster->member_count;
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
    start_over(cluster);
    for (int i = 0; i < cluster->turn_count; i++)
        take_turn(cluster, &cluster->turns[i], WAYS[0].share);
    return points_of(cluster);
}

void kw_cluster_tighten(KwCluster *cluster, int patch, double factor) {
    Member *member = &cluster->members[patch];
    member->limit *= factor;
    for (int d = 0; d < member->source->space->directions; d++)
        member->turns[d]->tightened = true;
}

static void lock(Turn *turn) {
    turn->locked = true;
    kw_layout_replace(&turn->layout, NULL);
}

void kw_cluster_restrain(KwCluster *cluster, int index, const KwSimplifyPatch *patch,
                         double least) {
    Member *member = &cluster->members[index];
    const int directions = member->source->space->directions;
    KwSpline *alone[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++) {
        g_autoptr(KwSpace) space = member->turns[d]->layout ? space_of(member, ~(1U << d)) : NULL;
        alone[d] = space ? kw_spline_project_by(member->source, space, &member->rules, NULL,
                                                cluster->cancellable, NULL)
                         : NULL;
    }
    const guint blamed = kw_blame(patch, member->source, alone, least, member->own_limits);
    for (int d = 0; d < directions; d++) {
        g_clear_pointer(&alone[d], kw_spline_unref);
        member->turns[d]->tightened |= blamed >> d & 1;
        member->turns[d]->locked &= !(blamed >> d & 1);
    }
}

void kw_cluster_hold_tangents(KwCluster *cluster, int patch, guint directions) {
    Member *member = &cluster->members[patch];
    for (int d = 0; d < member->source->space->directions; d++)
        if (directions >> d & 1) {
            member->rules.boundaries[d] = KW_BOUNDARY_TANGENTS;
            member->turns[d]->tightened = true;
        }
}

void kw_cluster_give_up(KwCluster *cluster, int patch) {
    const Member *member = &cluster->members[patch];
    for (int d = 0; d < member->source->space->directions; d++) {
        lock(member->turns[d]);
        kw_layout_replace(&member->turns[d]->exact, NULL);
    }
}

bool kw_cluster_is_conic(const KwCluster *cluster, int patch) {
    const Member *member = &cluster->members[patch];
    bool conic = false;
    for (int d = 0; d < member->source->space->directions; d++)
        conic |= member->turns[d]->conic;
    return conic;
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
    const Member *member = &cluster->members[patch];
    Turn *across = member->turns[direction];
    if (!across->locked)
        kw_layout_replace(&across->layout, NULL);
    bool changed = false;
    for (int d = 0; d < member->source->space->directions; d++) {
        Turn *along = member->turns[d];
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

// Returns whether any of the chains that were tightened has found a layout.
static bool repair(KwCluster *cluster, bool anew) {
    for (int i = 0; anew && i < cluster->turn_count; i++) {
        Turn *turn = &cluster->turns[i];
        turn->pending = turn->tightened && can_change(turn);
        if (turn->pending)
            kw_layout_replace(&turn->layout, NULL);
    }
    bool found = false;
    for (int i = 0; i < cluster->turn_count; i++) {
        Turn *turn = &cluster->turns[i];
        if (turn->tightened && (anew || turn->layout))
            found |= take_turn(cluster, turn, WAYS[0].share);
    }
    return found;
}

void kw_cluster_repair(KwCluster *cluster, bool anew) {
    if (!repair(cluster, anew) && !anew)
        repair(cluster, true);
    for (int i = 0; i < cluster->turn_count; i++)
        cluster->turns[i].tightened = false;
}
