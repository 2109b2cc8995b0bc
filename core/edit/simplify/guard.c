#include "core/edit/simplify/guard.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/body/stations.h"
#include "core/edit/simplify/conic.h"
#include "core/edit/simplify/folds.h"
#include "core/edit/simplify/pull.h"
#include "core/spline/spline-private.h"

// The faces may spend this part of the room that an edge has; the rest is for its own curve, and
// for the peaks between samples. Likewise for the angle.
static const double GAP_SHARE = 0.8;
static const double ANGLE_SHARE = 0.95;

// A normal is judged at the place closest to the edge. At the trim beside that it may turn so many
// times as far, which keeps a face from curling there.
static const double TRIM_TURN = 2;

// Samples are held to this part of the limits, and aim at most this part of the tolerance nearer to
// an edge than the face was.
static const double SAMPLE_SHARE = 0.93;
static const double NEARER = 0.3;

// A gap that was wider than allowed may grow by this part, which is rounding beside it. An excess
// is reckoned against at least the second part of what is allowed.
static const double OLD_GAP_GROWTH = 1e-4;
static const double LEAST_ROOM = 0.1;

// A trim this close to a side of the domain, relative to its length, lies on it.
static const double ON_SIDE = 1e-4;

// A tangent is wild if it would cross its face so many times over the domain.
static const double WILD_SPEED = 100;

struct KwGuard {
    const KwSpline *original;
    GArray *watches;
    int held[4]; // see kw_pull()
    bool pullable;
    KwFoldCheck folds;
};

double kw_gap_allowed(KwSimplifyGoal goal, double had, double share) {
    return fmax(had + share * (kw_goal_gap(goal) - had), had * (1 + share * OLD_GAP_GROWTH));
}

static void free_guard(gpointer data) {
    KwGuard *guard = data;
    if (!guard)
        return;
    g_array_unref(guard->watches);
    kw_fold_check_clear(&guard->folds);
    g_free(guard);
}

static KwGuard *guard_new(const KwSimplifyPatch *patch) {
    KwGuard *guard = g_new0(KwGuard, 1);
    guard->original = patch->original;
    guard->watches = g_array_new(false, false, sizeof(KwWatch));
    guard->folds = kw_fold_check_of(patch->original, patch->trims);
    return guard;
}

KwVerdict kw_guard_judge(const KwSpline *result, gconstpointer data) {
    const KwGuard *guard = data;
    KwVerdict verdict = {0};
    for (guint i = 0; i < guard->watches->len; i++) {
        const KwWatch *watch = &g_array_index(guard->watches, KwWatch, i);
        const KwFoot on_trim = kw_watch_trim_foot(watch, result);
        const KwFoot foot = kw_watch_foot(watch, result, &on_trim);
        if (watch->allowed > 0)
            kw_verdict_add(&verdict,
                           1 + (foot.distance - watch->allowed) /
                                   fmax(watch->allowed - watch->had, LEAST_ROOM * watch->allowed),
                           KW_RESTRAINT_GAP, result->space, foot.at);
        if (watch->turn > 0)
            kw_verdict_add(&verdict,
                           fmax(kw_angle(foot.normal, watch->normal),
                                kw_angle(on_trim.normal, watch->trim_normal) / TRIM_TURN) /
                               watch->turn,
                           KW_RESTRAINT_ANGLE, result->space, foot.at);
    }
    if (verdict.excess <= 1)
        kw_fold_check_judge(&guard->folds, result, &verdict);
    return verdict;
}

KwVerdict kw_guard_judge_slid(const KwSpline *result, const KwGuard *guard) {
    KwGuard slid = *guard;
    g_autoptr(GArray) watches = slid.watches = g_array_copy(guard->watches);
    g_auto(KwTrace) trace = {0};
    for (guint i = 0; i < watches->len; i++) {
        KwWatch *watch = &g_array_index(watches, KwWatch, i);
        if (watch->trim != trace.trim) {
            kw_trace_clear(&trace);
            trace = kw_trace_of(result, watch->trim);
        }
        watch->t = kw_trace_foot(&trace, watch->point).t;
    }
    return kw_guard_judge(result, &slid);
}

// A face that was far from its edge already aims a little nearer, which gives it room on all sides.
void kw_guard_add_samples(const KwGuard *guard, KwTarget *target) {
    for (guint i = 0; i < guard->watches->len; i++) {
        const KwWatch *watch = &g_array_index(guard->watches, KwWatch, i);
        const KwFoot on_trim = kw_watch_trim_foot(watch, guard->original);
        const KwFoot foot = kw_watch_foot(watch, guard->original, &on_trim);
        const double way = fmin(foot.distance, NEARER * target->tolerance * target->scale);
        double shift[3];
        for (int c = 0; c < 3; c++)
            shift[c] = way > 0 ? (watch->point[c] - foot.point[c]) * way / foot.distance : 0;
        kw_target_add(target, watch->trim, on_trim.t, shift,
                      SAMPLE_SHARE *
                          fmax(watch->allowed - foot.distance + way, LEAST_ROOM * watch->allowed),
                      SAMPLE_SHARE * watch->turn);
    }
}

bool kw_guard_has_edges(const KwGuard *guard) {
    return guard && guard->watches->len > 0;
}

// 2 d + side for a trim along that end of direction d; else -1.
static int side_under(const KwSpline *trim, const KwSpace *space) {
    double box[2][3];
    kw_spline_bounds(trim, box[0], box[1]);
    for (int i = 0; i < 4; i++) {
        const KwKnots *knots = space->knots[i / 2];
        const double share = (box[!(i % 2)][i / 2] - kw_knots_start(knots)) /
                             (kw_knots_end(knots) - kw_knots_start(knots));
        if (fabs(share - i % 2) < ON_SIDE)
            return i;
    }
    return -1;
}

// Whether the tangents at both ends of a direction can be held by long spans.
static bool has_tame_ends(const KwSpline *surface, int d) {
    KwKnots *const *knots = surface->space->knots;
    const double length = kw_knots_end(knots[d]) - kw_knots_start(knots[d]);
    for (int corner = 0; corner < 4; corner++) {
        const double at[] = {corner % 2 ? kw_knots_end(knots[0]) : kw_knots_start(knots[0]),
                             corner / 2 ? kw_knots_end(knots[1]) : kw_knots_start(knots[1])};
        if (length * kw_length(kw_spline_tangents(surface, at).along[d]) >
            WILD_SPEED * kw_spline_size(surface))
            return false;
    }
    return true;
}

guint kw_guard_smooth_ends(const KwGuard *guard) {
    const KwSpace *space = guard->original->space;
    const KwWatch *watches = (const KwWatch *)guard->watches->data;
    guint ends = 0;
    if (space->knots[0]->periodic || space->knots[1]->periodic)
        return 0;
    const KwSpline *last = NULL;
    for (guint i = 0; i < guard->watches->len; i++) {
        if (watches[i].turn == 0 || watches[i].trim == last)
            continue;
        const int side = side_under(last = watches[i].trim, space);
        if (side >= 0 && space->knots[side / 2]->count > 4 &&
            has_tame_ends(guard->original, side / 2))
            ends |= 1U << side / 2;
    }
    return ends;
}

KwSpline *kw_guard_correct(const KwSpline *result, gconstpointer data) {
    const KwGuard *guard = data;
    if (!guard->pullable || guard->watches->len == 0 || result->space->kind != &KW_KIND_TENSOR)
        return NULL;
    int held[4];
    // An end that is not clamped depends on more rows.
    for (int i = 0; i < 4; i++) {
        const KwKnots *knots = result->space->knots[i / 2];
        held[i] = guard->held[i] > 0 && !kw_knots_is_clamped(knots, i % 2) ? knots->degree + 1
                                                                           : guard->held[i];
    }
    return kw_pull(result, guard->watches, held);
}

typedef struct {
    const KwSimplifyPatch *patches;
    const KwBrep *brep;
    const bool *conforming;
    KwSimplifyGoal goal;
    GCancellable *cancellable;
    GPtrArray *guards;
    GArray **watches; // for each coedge of the brep
} Job;

static bool is_guarded(const KwSimplifyPatch *patch) {
    return kw_patch_may_change(patch) && patch->original->space->directions == 2;
}

// Under a free boundary, only a file's own edges are kept shut.
static bool is_watched(const Job *job, const KwJoin *join, int use) {
    const KwSimplifyPatch *patch = &job->patches[join->coedges[use].member->number];
    return is_guarded(patch) && (join->edge->curve || patch->options.boundary != KW_BOUNDARY_FREE);
}

// Without a curve, faces that change stay near the middle between them, and one alone stays near
// the other.
static void aim_between(KwWatch *watch, const KwStations *stations, int index, int use,
                        int changing) {
    const int count = stations->join->count;
    for (int k = 0; k < count; k++)
        for (int c = 0; c < 3 && (changing > 1 || k != use); c++)
            watch->point[c] +=
                kw_station_foot(stations, k, index)->point[c] / (changing > 1 ? count : count - 1);
    watch->had = kw_distance(watch->point, kw_station_foot(stations, use, index)->point);
}

static GArray *watches_of(const Job *job, const KwStations *stations, int use, int changing) {
    const KwJoin *join = stations->join;
    const KwCoedge *own = &join->coedges[use];
    const bool seam = join->count == 2 && join->coedges[0].member == join->coedges[1].member;
    GArray *watches = g_array_new(false, false, sizeof(KwWatch));
    for (int i = 0; i < stations->count; i++) {
        KwFoot foot = *kw_station_foot(stations, use, i);
        KwWatch watch = {own->use->trim, foot.t, .anywhere = join->edge->curve != NULL};
        if (watch.anywhere) {
            memcpy(watch.point, stations->places[i].point, sizeof watch.point);
            foot = kw_foot_on_surface(own->member->original, &foot, watch.point);
            watch.had = foot.distance;
            watch.allowed = kw_gap_allowed(job->goal, stations->gap, GAP_SHARE);
        } else if (!job->conforming[join - job->brep->joins]) {
            aim_between(&watch, stations, i, use, changing);
            watch.allowed =
                fmax(kw_gap_allowed(job->goal, stations->gap, ANGLE_SHARE) / MIN(changing, 2),
                     watch.had * (1 + OLD_GAP_GROWTH));
        }
        // Seams have a stricter rule of their own.
        if (!seam && kw_stations_angle(stations, i) < KW_SMOOTH_JOIN) {
            memcpy(watch.normal, foot.normal, sizeof watch.normal);
            memcpy(watch.trim_normal, kw_station_foot(stations, use, i)->normal,
                   sizeof watch.normal);
            watch.turn = ANGLE_SHARE * kw_goal_angle(job->goal) / changing;
        }
        if (watch.allowed > 0 || watch.turn > 0)
            g_array_append_val(watches, watch);
    }
    return watches;
}

static void watch_joins(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(job->cancellable);
         i++) {
        const KwJoin *join = &job->brep->joins[i];
        int changing = 0;
        for (int k = 0; k < join->count; k++)
            changing += is_watched(job, join, k);
        if (changing == 0 || (join->count == 1 && !join->edge->curve))
            continue;
        g_auto(KwStations) stations = kw_stations_of(join, join->edge->curve);
        for (int k = 0; k < join->count; k++)
            if (is_watched(job, join, k))
                job->watches[join->coedges + k - job->brep->coedges] =
                    watches_of(job, &stations, k, changing);
    }
}

// The rows that keep a use as it is: at a pole, a seam, and where no edge bounds its movement.
static int rows_held(const Job *job, const KwUse *use) {
    const int index = kw_brep_find(job->brep, use);
    const KwJoin *join = index < 0 ? NULL : &job->brep->joins[index];
    if (join && join->count == 2 && join->coedges[0].member == join->coedges[1].member)
        return 2;
    return !join || job->conforming[index] ? 1 : 0;
}

static void hold_sides(const Job *job, const KwSimplifyPatch *patch, KwGuard *guard) {
    const KwSpline *surface = patch->original;
    guard->pullable = patch->joins && surface->dimension == 3;
    for (int d = 0; d < 2; d++)
        guard->pullable &=
            !surface->space->knots[d]->periodic &&
            (surface->space->knots[d]->elements == 1 || !kw_spline_is_conic(surface, d));
    for (guint k = 0; guard->pullable && k < patch->joins->uses->len; k++) {
        const KwUse *use = kw_joins_use(patch->joins, k);
        const int side = side_under(use->trim, surface->space);
        if (side >= 0)
            guard->held[side] = MAX(guard->held[side], rows_held(job, use));
    }
}

static void guard_patches(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to; i++)
        if (is_guarded(&job->patches[i]))
            hold_sides(job, &job->patches[i], job->guards->pdata[i] = guard_new(&job->patches[i]));
}

GPtrArray *kw_guards_new(const KwSimplifyPatch *patches, int count, const KwBrep *brep,
                         const bool *conforming, KwSimplifyGoal goal, GCancellable *cancellable) {
    g_autofree GArray **watches = g_new0(GArray *, brep->coedge_count + 1);
    Job job = {patches, brep,        conforming,
               goal,    cancellable, g_ptr_array_new_with_free_func(free_guard),
               watches};
    g_ptr_array_set_size(job.guards, count);
    kw_parallel_for(count, KW_PIECE_WORK / 4, guard_patches, &job);
    kw_parallel_for(brep->join_count, KW_PIECE_WORK / 8, watch_joins, &job);
    for (int i = 0; i < brep->coedge_count; i++) {
        g_autoptr(GArray) own = watches[i];
        const KwGuard *guard = job.guards->pdata[brep->coedges[i].member->number];
        if (own)
            g_array_append_vals(guard->watches, own->data, own->len);
    }
    return job.guards;
}
