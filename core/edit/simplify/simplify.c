#include "core/edit/simplify/simplify.h"

#include "core/base/fail.h"
#include "core/edit/simplify/cluster.h"
#include "core/edit/simplify/thin.h"
#include "core/edit/simplify/verify.h"
#include "core/project/convert.h"
#include "core/spline/tspline.h"

#include <float.h>
#include <math.h>

// Below this part of the largest coordinate, rounding alone exceeds a tolerance.
static const double LEAST_TOLERANCE = DBL_EPSILON;

// A tensor space that is to be thinned spends this part of the tolerance.
static const double BEFORE_THINNING = 0.9;

// The first repair aims this part below what seems needed, and each further one twice as far. None
// lowers a limit to less than the second part.
static const double FIRST_MARGIN = 0.004;
static const double LEAST_FACTOR = 0.1;

enum {
    REPAIRS = 10,
    REPAIRS_IN_PLACE = 5 // the later ones search anew
};

typedef struct {
    KwSimplifyPatch *patches;
    int count;
    KwSimplifyGoal goal;
    const KwLinks *links;
    GCancellable *cancellable;
    KwSimplifyProgress *progress;
    double done, stage; // parts of all the work: what is finished, and what is running
} Job;

static void advance(double part, gpointer data) {
    const Job *job = data;
    const int now = (int)(fmin(job->done + part * job->stage, 1) * KW_SIMPLIFY_DONE);
    if (job->progress && now > g_atomic_int_get(&job->progress->done))
        g_atomic_int_set(&job->progress->done, now);
}

static void begin_stage(Job *job, double stage) {
    job->done += job->stage;
    job->stage = stage;
    advance(0, job);
}

static bool is_member(const Job *job, int first, int patch) {
    return job->links->cluster[patch] == first;
}

static bool can_be_tspline(const KwSpace *space) {
    return space->directions == 2 && !space->knots[0]->periodic && !space->knots[1]->periodic;
}

static bool wants_tspline(const Job *job, int patch) {
    const KwSpace *space = job->patches[patch].original->space;
    return space->tspline || (job->goal.tspline && can_be_tspline(space));
}

// Projects and measures every patch, and tightens those that fail. Returns whether none does.
// `kinked` is set if one does for its seam.
static bool verify(const Job *job, KwCluster *cluster, int first, double tolerance, int round,
                   bool *kinked) {
    bool passed = true;
    *kinked = false;
    for (int i = first; i < job->count; i++) {
        if (!is_member(job, first, i))
            continue;
        g_autoptr(KwSpace) space = kw_cluster_space(cluster, i);
        const double bound = kw_verify_project(&job->patches[i], space, job->cancellable);
        const int kink = bound <= tolerance ? kw_verify_kink(&job->patches[i]) : -1;
        if (kink >= 0)
            kw_cluster_spare_seam(cluster, i, kink, bound);
        else if (bound > tolerance)
            kw_cluster_tighten(
                cluster, i,
                fmax(tolerance / bound / (1 + ldexp(FIRST_MARGIN, round)), LEAST_FACTOR));
        passed &= bound <= tolerance && kink < 0;
        *kinked |= kink >= 0;
    }
    return passed;
}

// Returns false where the results are not to be used.
static bool search_tensor(Job *job, int first, double tolerance) {
    g_autoptr(KwCluster) cluster =
        kw_cluster_new(job->patches, job->links, first, job->cancellable);
    if (!cluster)
        return false;
    kw_cluster_search(cluster, tolerance, (KwListener){advance, job});
    bool kinked = false;
    for (int round = 0, kinks = 0; !verify(job, cluster, first, tolerance, round, &kinked);) {
        if (round == REPAIRS || g_cancellable_is_cancelled(job->cancellable))
            return false;
        kw_cluster_repair(cluster, round >= REPAIRS_IN_PLACE);
        // The retreats from a kink do not use up the repairs.
        round += !kinked || ++kinks > KW_SEAM_RETREATS;
    }
    return true;
}

// A T-spline is alone in its cluster. Its tensor form may well have more control points than it
// has, and still thin out to fewer.
static void rebuild_tspline(Job *job, int index) {
    KwSimplifyPatch *patch = &job->patches[index];
    const KwSimplifyPatch given = *patch;
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(given.original, NULL);
    if (!tensor)
        return;
    patch->original = tensor;
    patch->result = kw_spline_ref(tensor);
    const bool found = search_tensor(job, index, BEFORE_THINNING * job->goal.tolerance);
    g_autoptr(KwSpline) start = patch->result;
    *patch = given;
    if (!found)
        return;
    g_autoptr(KwSpace) space = kw_space_to_tspline(start->space, NULL, NULL);
    if (space && kw_space_function_count(space) < kw_spline_point_count(patch->result))
        kw_verify_adopt(patch, space, job->goal.tolerance, job->cancellable);
    kw_thin(patch, start, job->goal.tolerance, 0, (KwListener){advance, job}, job->cancellable);
}

static void make_tspline(Job *job, int index) {
    KwSimplifyPatch *patch = &job->patches[index];
    g_autoptr(KwSpline) start =
        kw_spline_ref(patch->original->space->tspline ? patch->original : patch->result);
    kw_thin(patch, start, job->goal.tolerance, job->links->shared[index],
            (KwListener){advance, job}, job->cancellable);
    g_autoptr(KwSpace) space = patch->result->space->tspline
                                   ? NULL
                                   : kw_space_to_tspline(patch->result->space, NULL, NULL);
    if (space)
        kw_verify_adopt(patch, space, job->goal.tolerance, job->cancellable);
}

static bool is_searchable(const KwSimplifyPatch *patch, double tolerance) {
    return tolerance > LEAST_TOLERANCE * kw_spline_magnitude(patch->original);
}

static void find_tensors(Job *job, int first, double tolerance, double stage) {
    begin_stage(job, stage);
    if (search_tensor(job, first, tolerance))
        return;
    for (int i = first; i < job->count; i++)
        if (is_member(job, first, i))
            kw_verify_reset(&job->patches[i]);
}

// `unit` is the part of all the work that one patch stands for.
static void make_tsplines(Job *job, int first, double unit) {
    for (int i = first; i < job->count; i++) {
        if (!is_member(job, first, i))
            continue;
        begin_stage(job, unit);
        if (wants_tspline(job, i) && !g_cancellable_is_cancelled(job->cancellable))
            make_tspline(job, i);
    }
}

// Thinning needs a finer start, and where it gains little the best tensor spaces are lighter.
static void thin_cluster(Job *job, int first, int members, double unit) {
    Job rival = *job;
    g_autofree KwSimplifyPatch *patches = g_memdup2(job->patches, job->count * sizeof *patches);
    rival.patches = patches;
    for (int i = 0; i < job->count; i++)
        patches[i].result = is_member(job, first, i) ? kw_spline_ref(patches[i].result) : NULL;
    find_tensors(&rival, first, BEFORE_THINNING * job->goal.tolerance, members * unit / 3);
    make_tsplines(&rival, first, unit * 2 / 3);
    job->done += members * unit;

    int saved = 0;
    for (int i = first; i < job->count; i++)
        if (is_member(job, first, i))
            saved += kw_spline_point_count(job->patches[i].result) -
                     kw_spline_point_count(patches[i].result);
    for (int i = first; saved > 0 && i < job->count; i++) {
        const KwSimplifyPatch given = job->patches[i];
        if (is_member(job, first, i)) {
            job->patches[i] = patches[i];
            patches[i] = given;
        }
    }
    kw_simplify_clear(patches, job->count);
    if (saved <= 0)
        make_tsplines(job, first, 0);
}

static void simplify_cluster(Job *job, int first, double unit) {
    int members = 0;
    bool thinned = false;
    for (int i = first; i < job->count; i++) {
        if (is_member(job, first, i) && !is_searchable(&job->patches[i], job->goal.tolerance))
            return;
        members += is_member(job, first, i);
        thinned |= is_member(job, first, i) && wants_tspline(job, i);
    }
    if (job->patches[first].original->space->tspline) {
        begin_stage(job, unit / 2);
        if (!job->links->shared[first])
            rebuild_tspline(job, first);
        make_tsplines(job, first, unit / 2);
        return;
    }
    find_tensors(job, first, job->goal.tolerance, members * unit / (thinned ? 4 : 1));
    if (thinned)
        thin_cluster(job, first, members, unit * 3 / 4);
}

static bool check(const KwSimplifyPatch *patches, int count, double tolerance, GError **error) {
    if (!(tolerance > 0 && isfinite(tolerance)))
        return kw_fail(error, KW_ERROR_REFUSED, "the tolerance must be a positive number");
    for (int i = 0; i < count; i++)
        if (!patches[i].fixed && !kw_space_check_knots(patches[i].original->space, error))
            return false;
    return true;
}

static void mark_held(KwSimplifyPatch *patches, const KwLinks *links) {
    for (guint i = 0; i < links->chains->len; i++) {
        const KwChain *chain = &g_array_index(links->chains, KwChain, i);
        for (guint k = 0; chain->frozen && k < chain->links->len; k++)
            patches[kw_chain_link(chain, k)->patch].held = true;
    }
}

bool kw_simplify(KwSimplifyPatch *patches, int count, KwSimplifyGoal goal,
                 KwSimplifyProgress *progress, GCancellable *cancellable, GError **error) {
    if (!check(patches, count, goal.tolerance, error))
        return false;
    g_autoptr(KwLinks) links = kw_links_new(patches, count);
    mark_held(patches, links);
    int chosen = 0;
    for (int i = 0; i < count; i++) {
        chosen += !patches[i].fixed;
        if (!patches[i].fixed)
            kw_verify_reset(&patches[i]);
    }
    if (progress)
        g_atomic_int_set(&progress->done, 0);
    Job job = {patches, count, goal, links, cancellable, progress, 0, 0};
    for (int i = 0; i < count && !g_cancellable_is_cancelled(cancellable); i++)
        if (!patches[i].fixed && is_member(&job, i, i))
            simplify_cluster(&job, i, 1.0 / chosen);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    if (progress)
        g_atomic_int_set(&progress->done, KW_SIMPLIFY_DONE);
    return true;
}

void kw_simplify_clear(KwSimplifyPatch *patches, int count) {
    for (int i = 0; i < count; i++)
        g_clear_pointer(&patches[i].result, kw_spline_unref);
}

bool kw_simplify_estimate(const KwSimplifyPatch *patches, int count, const double *tolerances,
                          int steps, int *points, GCancellable *cancellable, GError **error) {
    for (int k = 0; k < steps; k++) {
        points[k] = 0;
        if (!check(patches, count, tolerances[k], error))
            return false;
    }
    g_autoptr(KwLinks) links = kw_links_new(patches, count);
    for (int i = 0; i < count; i++) {
        if (patches[i].fixed || links->cluster[i] != i)
            continue;
        g_autoptr(KwCluster) cluster = kw_cluster_new(patches, links, i, cancellable);
        const int given = kw_spline_point_count(patches[i].original);
        int most = patches[i].original->space->tspline ? given : G_MAXINT;
        for (int k = 0; k < steps; k++) {
            const int found = cluster ? kw_cluster_estimate(cluster, tolerances[k]) : given;
            most = MIN(found, most);
            points[k] += most;
        }
    }
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
