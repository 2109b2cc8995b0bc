#include "core/edit/simplify/by-shape.h"

#include "core/base/arrays.h"
#include "core/base/parallel.h"
#include "core/edit/refit/refit.h"
#include "core/edit/simplify/conic.h"
#include "core/edit/simplify/guard.h"
#include "core/edit/simplify/seams.h"
#include "core/edit/simplify/verify.h"
#include "core/spline/spline-private.h"

// The effort for a model, in multiplications, which its objects share by their control points. None
// gets less than the second.
static const double MODEL_EFFORT = 2.3e10;
static const double LEAST_EFFORT = 5e7;

// A bound at equal parameters below this part of the size is not narrowed.
static const double NEGLIGIBLE = 1e-7;

typedef struct {
    double weight; // first, for kw_ascending(): minus its control points
    KwSimplifyPatch *patch;
    const KwGuard *guard; // or NULL; it watches the edges that shared knots had kept shut too
    bool linked;          // by such knots
    double tolerance;
    KwSpline *found;
    KwDeviation deviation;
    GCancellable *cancellable;
} Task;

typedef struct {
    GPtrArray *tasks; // the heaviest first
    double points;    // of all
    gint next, done;
    KwListener listener;
} Job;

static bool can_refit(const KwSimplifyPatch *patch) {
    const KwSpace *space = patch->result->space;
    if (!kw_patch_may_change(patch) || space->kind != &KW_KIND_TENSOR || space->directions > 2 ||
        patch->options.boundary == KW_BOUNDARY_TANGENTS)
        return false;
    for (int d = 0; d < space->directions; d++)
        if ((patch->deviation.exact || space->directions == 1 || space->knots[d]->elements > 1) &&
            kw_spline_is_conic(patch->result, d))
            return false;
    return true;
}

static bool check(const KwSpline *spline, gpointer data) {
    Task *task = data;
    const KwSimplifyPatch *patch = task->patch;
    KwDeviation deviation;
    if ((task->guard && kw_guard_judge_slid(spline, task->guard).excess > 1) ||
        kw_refit_turns_back((KwShape){patch->original, patch->trims}, spline, task->tolerance) ||
        !kw_shape_measure((KwShape){patch->original, patch->trims}, (KwShape){spline, patch->trims},
                          task->tolerance, &deviation, task->cancellable, NULL) ||
        !(deviation.bound <= task->tolerance))
        return false;
    task->deviation = deviation;
    return true;
}

static void run_task(Task *task, double effort) {
    const KwSimplifyPatch *patch = task->patch;
    // Where its neighbours get other knots, what it has may no longer meet them.
    const bool alone =
        !task->linked || !task->guard || kw_guard_judge(patch->result, task->guard).excess <= 1;
    const KwSpline *rival = alone ? patch->result : patch->original;
    const KwShape shape = {patch->original, patch->trims};
    g_autoptr(KwTarget) target =
        can_refit(patch) ? kw_target_new(shape, task->tolerance, patch->result->space->size) : NULL;
    if (target && task->guard)
        kw_guard_add_samples(task->guard, target);
    if (target)
        task->found =
            kw_refit_lightest(target, shape, rival, effort, check, task, task->cancellable);
    if (!task->found)
        task->found = kw_spline_ref(rival);
}

// Each takes the next that is left, since they differ much in their work.
static void run_tasks(KwShare share, gpointer data) {
    Job *job = data;
    for (size_t i = share.from; i < share.to; i++) {
        Task *task = job->tasks->pdata[g_atomic_int_add(&job->next, 1)];
        const int points = kw_spline_point_count(task->patch->result);
        run_task(task, fmax(MODEL_EFFORT * points / fmax(job->points, 2 * points), LEAST_EFFORT));
        job->listener.advance((g_atomic_int_add(&job->done, points) + points) / job->points,
                              job->listener.data);
    }
}

// A group takes all that was found or nothing, which keeps its shared knots.
static void adopt(const KwPatchGroup *group, Task *tasks) {
    int saved = 0;
    bool mixed = false;
    for (int i = 0; i < group->count; i++) {
        saved +=
            kw_spline_point_count(group->patches[i].result) - kw_spline_point_count(tasks[i].found);
        mixed |= group->count > 1 && group->patches[i].original->space->directions != 2;
    }
    for (int i = 0; i < group->count; i++) {
        KwSimplifyPatch *patch = &group->patches[i];
        g_autoptr(KwSpline) found = g_steal_pointer(&tasks[i].found);
        if (saved <= 0 || mixed || found == patch->result)
            continue;
        kw_verify_reset(patch);
        if (found == patch->original)
            continue;
        kw_spline_unref(patch->result);
        tasks[i].found = patch->result = g_steal_pointer(&found);
        patch->report = (KwProjectReport){.method = KW_METHOD_L2};
        patch->deviation = tasks[i].deviation;
        patch->held = false;
    }
}

// The bound at equal parameters holds for the shapes too.
static void measure_tasks(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to; i++) {
        const Task *task = job->tasks->pdata[i];
        KwSimplifyPatch *patch = task->patch;
        KwDeviation deviation;
        if (task->found || patch->result->space->extracted ||
            patch->deviation.bound <= NEGLIGIBLE * kw_spline_size(patch->original) ||
            !kw_shape_measure((KwShape){patch->original, patch->trims},
                              (KwShape){patch->result, patch->trims}, task->tolerance, &deviation,
                              task->cancellable, NULL) ||
            isinf(deviation.bound))
            continue;
        deviation.bound = fmin(deviation.bound, patch->deviation.bound);
        patch->deviation = deviation;
    }
}

static int by_weight(gconstpointer a, gconstpointer b) {
    return kw_ascending(*(Task *const *)a, *(Task *const *)b);
}

void kw_simplify_by_shape(const GArray *groups, const KwSimplifyPatch *patches, int count,
                          const KwBrep *brep, KwSimplifyGoal goal, KwListener listener,
                          GCancellable *cancellable) {
    g_autofree bool *conforming = g_new0(bool, brep->join_count + 1);
    g_autoptr(GPtrArray) guards =
        kw_guards_new(patches, count, brep, conforming, goal, cancellable);
    g_autofree Task *tasks = g_new0(Task, count + 1);
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    Job job = {sorted, .listener = listener};
    const KwPatchGroup *all = (const KwPatchGroup *)groups->data;
    for (const KwPatchGroup *group = all; group < all + groups->len; group++)
        for (int i = 0; i < group->count && kw_patch_may_change(group->patches); i++) {
            const int points = kw_spline_point_count(group->patches[i].result);
            tasks[sorted->len] =
                (Task){-points,          &group->patches[i], guards->pdata[group->numbers[i]],
                       group->count > 1, goal.tolerance,     .cancellable = cancellable};
            g_ptr_array_add(sorted, &tasks[sorted->len]);
            job.points += points;
        }
    g_ptr_array_sort(sorted, by_weight);
    kw_parallel_for(sorted->len, KW_PIECE_WORK, run_tasks, &job);
    Task *next = tasks;
    for (const KwPatchGroup *group = all; group < all + groups->len; group++)
        if (kw_patch_may_change(group->patches)) {
            adopt(group, next);
            next += group->count;
        }
    kw_parallel_for(sorted->len, KW_PIECE_WORK, measure_tasks, &job);
}
