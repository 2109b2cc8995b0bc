#include "core/edit/simplify/simplify.h"

#include "core/base/fail.h"
#include "core/base/parallel.h"
#include "core/body/sew.h"
#include "core/edit/simplify/by-shape.h"
#include "core/edit/simplify/cluster.h"
#include "core/edit/simplify/guard.h"
#include "core/edit/simplify/thin.h"
#include "core/edit/simplify/unstructured.h"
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

// The least parts to which the error of a direction is cut for the limits of a face.
static const double GENTLE_FACTOR = 0.3;
static const double HARSH_FACTOR = 0.02;

// Where a corrected result is beyond the tolerance, the next try aims at this part of it.
static const double CORRECTED_MARGIN = 0.85;

// By shape, this part of the work comes before the refitting, and as much after it.
static const double BEFORE_SHAPE = 0.1;

enum {
    REPAIRS = 10,
    REPAIRS_IN_PLACE = 5, // the later ones search anew
    GENTLE_TRIES = 4,     // for the limits of a face, which count on a correction
    TRIES_FOR_LIMITS = 7, // then the face stays as it is
    FINEST_PROGRESS = 1 << 24,
};

// The work on all groups.
typedef struct {
    KwSimplifyGoal goal;
    GCancellable *cancellable;
    KwSimplifyProgress *progress;
    GArray *groups;
    double unit; // the part of it that one patch stands for
    gint done;   // of FINEST_PROGRESS
    gint points; // of an estimate
} Work;

// That on one of them.
typedef struct {
    Work *work;
    KwSimplifyGoal goal;
    GCancellable *cancellable;
    double done, stage; // parts of all the work: what is finished, and what is running
    int told;           // of FINEST_PROGRESS
} Job;

static void raise_progress(KwSimplifyProgress *progress, int now) {
    for (int seen = 0; progress && now > (seen = g_atomic_int_get(&progress->done));)
        g_atomic_int_compare_and_exchange(&progress->done, seen, now);
}

static void advance(double part, gpointer data) {
    Job *job = data;
    const int more = MAX((int)((job->done + part * job->stage) * FINEST_PROGRESS) - job->told, 0);
    job->told += more;
    const gint64 all = g_atomic_int_add(&job->work->done, more) + more;
    raise_progress(job->work->progress,
                   (int)MIN(all * KW_SIMPLIFY_DONE / FINEST_PROGRESS, KW_SIMPLIFY_DONE));
}

static void advance_by_shape(double part, gpointer progress) {
    raise_progress(progress,
                   (int)((BEFORE_SHAPE + part * (1 - 2 * BEFORE_SHAPE)) * (int)KW_SIMPLIFY_DONE));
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

// What a round of verifying has found.
typedef struct {
    bool failed;
    bool missed; // a bound is beyond the tolerance
    bool kinked; // at a seam
    bool far;    // so far beyond its limits that adding a few knots will not do
} Round;

static void hold_tangents(KwSimplifyPatch *patch, KwCluster *cluster, int index) {
    patch->firm = patch->smooth;
    kw_verify_reset(patch);
    kw_cluster_hold_tangents(cluster, index, patch->firm);
}

static void verify_limits(const Job *job, KwSimplifyPatch *patch, KwCluster *cluster, int index,
                          double tolerance, int *tries, Round *round) {
    const KwVerdict verdict = kw_verify_limits(patch);
    const double bound = verdict.excess > 1 ? kw_verify_correct(patch, job->cancellable) : 0;
    if (bound <= tolerance && kw_verify_kink(patch) < 0)
        return;
    patch->restraint = verdict.restraint;
    if (++*tries > TRIES_FOR_LIMITS)
        kw_cluster_give_up(cluster, index);
    else if (verdict.restraint == KW_RESTRAINT_ANGLE && patch->firm != patch->smooth)
        hold_tangents(patch, cluster, index);
    else if (isfinite(bound) && bound > tolerance)
        kw_cluster_tighten(cluster, index, fmax(CORRECTED_MARGIN * tolerance / bound, 0.5));
    else
        kw_cluster_restrain(cluster, index, patch,
                            *tries <= GENTLE_TRIES ? GENTLE_FACTOR : HARSH_FACTOR);
    round->failed = round->far = true;
}

// Projects and measures every patch, and tightens those that fail. `tries` counts for each how
// often it has passed its limits.
static Round verify(const Job *job, const KwPatchGroup *group, KwCluster *cluster, double tolerance,
                    int repairs, int *tries) {
    Round round = {0};
    for (int i = 0; i < group->count; i++) {
        KwSimplifyPatch *patch = &group->patches[i];
        g_autoptr(KwSpace) space = kw_cluster_space(cluster, i);
        const double bound = kw_verify_project(patch, space, job->cancellable);
        const int kink = bound <= tolerance ? kw_verify_kink(patch) : -1;
        if (kink >= 0)
            kw_cluster_spare_seam(cluster, i, kink, bound);
        else if (bound > tolerance)
            kw_cluster_tighten(
                cluster, i,
                fmax(tolerance / bound / (1 + ldexp(FIRST_MARGIN, repairs)), LEAST_FACTOR));
        else
            verify_limits(job, patch, cluster, i, tolerance, &tries[i], &round);
        round.missed |= bound > tolerance;
        round.kinked |= kink >= 0;
    }
    round.failed |= round.missed || round.kinked;
    return round;
}

// Returns false where the results are not to be used.
static bool search_tensor(Job *job, const KwPatchGroup *group, double tolerance) {
    g_autoptr(KwCluster) cluster = kw_cluster_new(group, job->cancellable);
    if (!cluster)
        return false;
    for (int i = 0; i < group->count; i++)
        if (kw_cluster_is_conic(cluster, i))
            group->patches[i].restraint = KW_RESTRAINT_CONIC;
    kw_cluster_search(cluster, tolerance, (KwListener){advance, job});
    g_autofree int *tries = g_new0(int, group->count);
    for (int repairs = 0, kinks = 0, rounds = 0;; rounds++) {
        const Round round = verify(job, group, cluster, tolerance, repairs, tries);
        if (!round.failed)
            return true;
        if (repairs == REPAIRS || g_cancellable_is_cancelled(job->cancellable) ||
            rounds > REPAIRS + KW_SEAM_RETREATS + (TRIES_FOR_LIMITS + 1) * group->count)
            return false;
        kw_cluster_repair(cluster, round.far || repairs >= REPAIRS_IN_PLACE);
        // The retreats from a kink do not use up the repairs, nor do the tries for limits.
        repairs += round.kinked ? ++kinks > KW_SEAM_RETREATS : round.missed && !round.far;
    }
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
        if (!kw_patch_may_change(patch) ||
            job->goal.tolerance <= LEAST_TOLERANCE * kw_spline_magnitude(patch->original))
            return;
        thinned |= wants_tspline(job, patch);
    }
    if (kw_space_is_extracted(group->patches->original->space)) {
        begin_stage(job, unit);
        kw_simplify_unstructured(group->patches, job->goal.tolerance, false, job->cancellable);
        return;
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

static void simplify_groups(KwShare share, gpointer data) {
    Work *work = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(work->cancellable);
         i++) {
        Job job = {work, work->goal, work->cancellable, 0, 0, 0};
        simplify_group(&job, &g_array_index(work->groups, KwPatchGroup, i), work->unit);
        begin_stage(&job, 0);
    }
}

// Copies of patches, with what the search needs.
typedef struct {
    KwSimplifyPatch *patches;
    GPtrArray *sewn; // the joins that were found for them
    KwBrep *brep;
    bool *conforming;
} Setting;

static Setting setting_of(const KwSimplifyPatch *given, int count) {
    Setting setting = {.patches = g_memdup2(given, count * sizeof *given),
                       .sewn = g_ptr_array_new_with_free_func((GDestroyNotify)kw_joins_unref)};
    g_autofree KwLoosePiece *pieces = g_new0(KwLoosePiece, count + 1);
    bool loose = true;
    for (int i = 0; i < count; i++) {
        pieces[i] = (KwLoosePiece){given[i].original, given[i].trims, NULL};
        loose &= !given[i].joins && !given[i].judge;
    }
    if (loose)
        kw_sew(pieces, count);
    for (int i = 0; i < count; i++)
        if (pieces[i].joins) {
            setting.patches[i].joins = pieces[i].joins;
            g_ptr_array_add(setting.sewn, pieces[i].joins);
        }
    setting.brep = kw_patches_brep(setting.patches, count);
    setting.conforming = g_new0(bool, setting.brep->join_count + 1);
    return setting;
}

static void clear_setting(Setting *setting) {
    g_free(setting->patches);
    g_ptr_array_unref(setting->sewn);
    kw_brep_free(setting->brep);
    g_free(setting->conforming);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Setting, clear_setting)

static void hand_out_guards(const GArray *groups, const GPtrArray *guards) {
    for (guint i = 0; i < groups->len; i++) {
        const KwPatchGroup *group = &g_array_index(groups, KwPatchGroup, i);
        for (int k = 0; k < group->count; k++)
            if (guards->pdata[group->numbers[k]]) {
                group->patches[k].judge = kw_guard_judge;
                group->patches[k].smooth =
                    group->count == 1 && !group->patches->shared
                        ? kw_guard_smooth_ends(guards->pdata[group->numbers[k]])
                        : 0;
                group->patches[k].correct = kw_guard_correct;
                group->patches[k].limits = guards->pdata[group->numbers[k]];
            }
    }
}

static void hand_back(KwSimplifyPatch *patch, KwSimplifyPatch found) {
    found.joins = patch->joins;
    found.judge = patch->judge;
    found.correct = patch->correct;
    found.limits = patch->limits;
    if (found.analytic)
        found.restraint = KW_RESTRAINT_ANALYTIC;
    else if (!found.result ||
             kw_spline_point_count(found.result) < kw_spline_point_count(found.original))
        found.restraint = KW_RESTRAINT_NONE;
    *patch = found;
}

bool kw_simplify(KwSimplifyPatch *patches, int count, KwSimplifyGoal goal,
                 KwSimplifyProgress *progress, GCancellable *cancellable, GError **error) {
    if (!check(patches, count, goal.tolerance, error))
        return false;
    int chosen = 0;
    for (int i = 0; i < count; i++) {
        chosen += kw_patch_may_change(&patches[i]);
        if (!patches[i].fixed)
            kw_verify_reset(&patches[i]);
    }
    if (progress)
        g_atomic_int_set(&progress->done, 0);
    g_auto(Setting) setting = setting_of(patches, count);
    g_autoptr(GArray) groups =
        kw_patch_groups(setting.patches, count, setting.brep, setting.conforming);
    g_autoptr(GPtrArray) guards =
        kw_guards_new(setting.patches, count, setting.brep, setting.conforming, goal, cancellable);
    hand_out_guards(groups, guards);
    const bool shape = goal.metric == KW_METRIC_SHAPE;
    Work work = {
        goal, cancellable, progress, groups, (shape ? BEFORE_SHAPE : 1) / MAX(chosen, 1), 0, 0};
    kw_parallel_for(groups->len, KW_PIECE_WORK, simplify_groups, &work);
    if (shape)
        kw_simplify_by_shape(groups, setting.patches, count, setting.brep, goal,
                             (KwListener){advance_by_shape, progress}, cancellable);
    for (guint i = 0; i < groups->len; i++) {
        const KwPatchGroup *group = &g_array_index(groups, KwPatchGroup, i);
        for (int k = 0; k < group->count; k++)
            hand_back(&patches[group->numbers[k]], group->patches[k]);
    }
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    if (progress)
        g_atomic_int_set(&progress->done, KW_SIMPLIFY_DONE);
    return true;
}

void kw_simplify_clear(KwSimplifyPatch *patches, int count) {
    for (int i = 0; i < count; i++) {
        g_clear_pointer(&patches[i].result, kw_spline_unref);
        g_clear_pointer(&patches[i].lightened, kw_joins_unref);
    }
}

// Where faces are held to edges, only a search with its checks tells what can be had.
static int estimate_group(Work *work, const KwPatchGroup *group) {
    bool guarded = false;
    int given = 0;
    for (int i = 0; i < group->count; i++) {
        guarded |= kw_guard_has_edges(group->patches[i].limits);
        given += kw_spline_point_count(group->patches[i].original);
    }
    if (group->patches->analytic)
        return given;
    if (kw_space_is_extracted(group->patches->original->space)) {
        kw_verify_reset(group->patches);
        kw_simplify_unstructured(group->patches, work->goal.tolerance, true, work->cancellable);
        given = kw_spline_point_count(group->patches->result);
        kw_simplify_clear(group->patches, 1);
        return given;
    }
    if (!guarded || kw_space_tmesh_basis(group->patches->original->space)) {
        g_autoptr(KwCluster) cluster = kw_cluster_new(group, work->cancellable);
        return cluster ? MIN(kw_cluster_estimate(cluster, work->goal.tolerance), given) : given;
    }
    for (int i = 0; i < group->count; i++) {
        group->patches[i].brief = true;
        kw_verify_reset(&group->patches[i]);
    }
    find_tensors(&(Job){work, work->goal, work->cancellable, 0, 0, 0}, group, work->goal.tolerance,
                 0);
    int points = 0;
    for (int i = 0; i < group->count; i++)
        points += kw_spline_point_count(group->patches[i].result);
    kw_simplify_clear(group->patches, group->count);
    return points;
}

static void estimate_groups(KwShare share, gpointer data) {
    Work *work = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(work->cancellable);
         i++) {
        const KwPatchGroup *group = &g_array_index(work->groups, KwPatchGroup, i);
        if (!group->patches->fixed)
            g_atomic_int_add(&work->points, estimate_group(work, group));
    }
}

bool kw_simplify_estimate(const KwSimplifyPatch *patches, int count, const double *tolerances,
                          int steps, int *points, GCancellable *cancellable, GError **error) {
    g_auto(Setting) setting = setting_of(patches, count);
    for (int k = 0; k < steps; k++) {
        if (!check(patches, count, tolerances[k], error))
            return false;
        g_autoptr(GArray) groups =
            kw_patch_groups(setting.patches, count, setting.brep, setting.conforming);
        Work work = {{.tolerance = tolerances[k]}, cancellable, .groups = groups};
        g_autoptr(GPtrArray) guards = kw_guards_new(setting.patches, count, setting.brep,
                                                    setting.conforming, work.goal, cancellable);
        hand_out_guards(groups, guards);
        kw_parallel_for(groups->len, KW_PIECE_WORK, estimate_groups, &work);
        points[k] = k > 0 ? MIN(work.points, points[k - 1]) : work.points;
    }
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
