#include "core/edit/simplify/simplify.h"

#include "core/base/fail.h"
#include "core/edit/simplify/cluster.h"
#include "core/edit/simplify/thin.h"
#include "core/edit/simplify/verify.h"
#include "core/project/convert.h"
#include "core/spline/tspline.h"

#include <float.h>
#include <math.h>
#include <string.h>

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
    KwSimplifyGoal goal;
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

static bool wants_tspline(const Job *job, const KwSimplifyPatch *patch) {
    const KwSpace *space = patch->original->space;
    return kw_space_tmesh_basis(space) ||
           (job->goal.tspline && space->directions == 2 && !space->knots[0]->periodic &&
            !space->knots[1]->periodic);
}

// Projects and measures every patch, and tightens those that fail. Returns whether none does.
// `kinked` is set if one does for its seam.
static bool verify(const Job *job, const KwPatchGroup *group, KwCluster *cluster, double tolerance,
                   int round, bool *kinked) {
    bool passed = true;
    *kinked = false;
    for (int i = 0; i < group->count; i++) {
        g_autoptr(KwSpace) space = kw_cluster_space(cluster, i);
        const double bound = kw_verify_project(&group->patches[i], space, job->cancellable);
        const int kink = bound <= tolerance ? kw_verify_kink(&group->patches[i]) : -1;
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
static bool search_tensor(Job *job, const KwPatchGroup *group, double tolerance) {
    g_autoptr(KwCluster) cluster = kw_cluster_new(group, job->cancellable);
    if (!cluster)
        return false;
    kw_cluster_search(cluster, tolerance, (KwListener){advance, job});
    bool kinked = false;
    for (int round = 0, kinks = 0; !verify(job, group, cluster, tolerance, round, &kinked);) {
        if (round == REPAIRS || g_cancellable_is_cancelled(job->cancellable))
            return false;
        kw_cluster_repair(cluster, round >= REPAIRS_IN_PLACE);
        // The retreats from a kink do not use up the repairs.
        round += !kinked || ++kinks > KW_SEAM_RETREATS;
    }
    return true;
}

// A T-spline is alone in its group. Its tensor form may well have more control points than it has,
// and still thin out to fewer.
static void rebuild_tspline(Job *job, const KwPatchGroup *group) {
    KwSimplifyPatch *patch = group->patches;
    const KwSimplifyPatch given = *patch;
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(given.original, NULL);
    if (!tensor)
        return;
    patch->original = tensor;
    patch->result = kw_spline_ref(tensor);
    const bool found = search_tensor(job, group, BEFORE_THINNING * job->goal.tolerance);
    g_autoptr(KwSpline) start = patch->result;
    *patch = given;
    if (!found)
        return;
    g_autoptr(KwSpace) space = kw_space_to_tspline(start->space, NULL, NULL);
    if (space && kw_space_function_count(space) < kw_spline_point_count(patch->result))
        kw_verify_adopt(patch, space, job->goal.tolerance, job->cancellable);
    kw_thin(patch, start, job->goal.tolerance, (KwListener){advance, job}, job->cancellable);
}

static void make_tspline(Job *job, KwSimplifyPatch *patch) {
    g_autoptr(KwSpline) start = kw_spline_ref(
        kw_space_tmesh_basis(patch->original->space) ? patch->original : patch->result);
    kw_thin(patch, start, job->goal.tolerance, (KwListener){advance, job}, job->cancellable);
    if (kw_space_tmesh_basis(patch->result->space))
        return;
    g_autoptr(KwSpace) space = kw_space_to_tspline(patch->result->space, NULL, NULL);
    if (space)
        kw_verify_adopt(patch, space, job->goal.tolerance, job->cancellable);
}

// `unit` is the part of all the work that one patch stands for.
static void find_tensors(Job *job, const KwPatchGroup *group, double tolerance, double unit) {
    begin_stage(job, group->count * unit);
    if (!search_tensor(job, group, tolerance))
        for (int i = 0; i < group->count; i++)
            kw_verify_reset(&group->patches[i]);
}

static void make_tsplines(Job *job, const KwPatchGroup *group, double unit) {
    for (int i = 0; i < group->count; i++) {
        begin_stage(job, unit);
        if (wants_tspline(job, &group->patches[i]) && !g_cancellable_is_cancelled(job->cancellable))
            make_tspline(job, &group->patches[i]);
    }
}

// Thinning needs a finer start, and where it gains little the best tensor spaces are lighter.
static void thin_group(Job *job, const KwPatchGroup *group, double unit) {
    const size_t bytes = group->count * sizeof *group->patches;
    g_autofree KwSimplifyPatch *tensors = g_memdup2(group->patches, bytes);
    for (int i = 0; i < group->count; i++)
        kw_spline_ref(tensors[i].result);
    find_tensors(job, group, BEFORE_THINNING * job->goal.tolerance, unit / 3);
    make_tsplines(job, group, unit * 2 / 3);

    int saved = 0;
    for (int i = 0; i < group->count; i++)
        saved += kw_spline_point_count(tensors[i].result) -
                 kw_spline_point_count(group->patches[i].result);
    kw_simplify_clear(saved > 0 ? tensors : group->patches, group->count);
    if (saved > 0)
        return;
    memcpy(group->patches, tensors, bytes);
    make_tsplines(job, group, 0);
}

static void simplify_group(Job *job, const KwPatchGroup *group, double unit) {
    bool thinned = false;
    for (int i = 0; i < group->count; i++) {
        const KwSimplifyPatch *patch = &group->patches[i];
        if (patch->fixed ||
            job->goal.tolerance <= LEAST_TOLERANCE * kw_spline_magnitude(patch->original))
            return;
        thinned |= wants_tspline(job, patch);
    }
    if (kw_space_tmesh_basis(group->patches->original->space)) {
        begin_stage(job, unit / 2);
        if (!group->patches->shared)
            rebuild_tspline(job, group);
        make_tsplines(job, group, unit / 2);
        return;
    }
    find_tensors(job, group, job->goal.tolerance, thinned ? unit / 4 : unit);
    if (thinned)
        thin_group(job, group, unit * 3 / 4);
}

static bool check(const KwSimplifyPatch *patches, int count, double tolerance, GError **error) {
    if (!(tolerance > 0 && isfinite(tolerance)))
        return kw_fail(error, KW_ERROR_REFUSED, "the tolerance must be a positive number");
    for (int i = 0; i < count; i++)
        if (!patches[i].fixed && !kw_space_check_knots(patches[i].original->space, error))
            return false;
    return true;
}

bool kw_simplify(KwSimplifyPatch *patches, int count, KwSimplifyGoal goal,
                 KwSimplifyProgress *progress, GCancellable *cancellable, GError **error) {
    if (!check(patches, count, goal.tolerance, error))
        return false;
    int chosen = 0;
    for (int i = 0; i < count; i++) {
        chosen += !patches[i].fixed;
        if (!patches[i].fixed)
            kw_verify_reset(&patches[i]);
    }
    if (progress)
        g_atomic_int_set(&progress->done, 0);
    Job job = {goal, cancellable, progress, 0, 0};
    g_autoptr(GArray) groups = kw_patch_groups(patches, count);
    for (guint i = 0; i < groups->len && !g_cancellable_is_cancelled(cancellable); i++) {
        const KwPatchGroup *group = &g_array_index(groups, KwPatchGroup, i);
        simplify_group(&job, group, 1.0 / MAX(chosen, 1));
        for (int k = 0; k < group->count; k++)
            patches[group->numbers[k]] = group->patches[k];
    }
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
    g_autoptr(GArray) groups = kw_patch_groups(patches, count);
    for (guint i = 0; i < groups->len; i++) {
        const KwPatchGroup *group = &g_array_index(groups, KwPatchGroup, i);
        if (group->patches->fixed)
            continue;
        g_autoptr(KwCluster) cluster = kw_cluster_new(group, cancellable);
        const int given = kw_spline_point_count(group->patches->original);
        int most = kw_space_tmesh_basis(group->patches->original->space) ? given : G_MAXINT;
        for (int k = 0; k < steps; k++) {
            const int found = cluster ? kw_cluster_estimate(cluster, tolerances[k]) : given;
            most = MIN(found, most);
            points[k] += most;
        }
    }
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
