#include "core/tessellate/plan.h"

#include "core/base/parallel.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/refine.h"
#include "core/tessellate/stitch.h"

#include <math.h>

// Refining adds no more points by default. As STL they take 400 MB.
static const double MOST_POINTS = 4e6;

// Cutting along a line of a trim takes much longer than meshing a cell. The loops of a plan share
// this many lines, but each is allowed a number within this range.
static const double MOST_TRIM_LINES = 5e5;
static const double LINES_PER_LOOP[] = {1024, 32768};

// A patch, with the points that it had before refining.
typedef struct {
    KwMeshPatch *patch;
    double first_points;
    double measured_points; // when it was last refined
    bool due;
} Job;

typedef struct {
    GArray *plan;
    GArray *jobs;
    double allowance; // of points that refining may add to all patches together
    GCancellable *cancellable;
} Planner;

static Job *job_at(const Planner *planner, size_t index) {
    return &g_array_index(planner->jobs, Job, index);
}

static void refine_due(KwShare share, gpointer data) {
    const Planner *planner = data;
    for (size_t i = share.from; i < share.to; i++) {
        Job *job = job_at(planner, i);
        if (!job->due)
            continue;
        kw_mesh_patch_refine(job->patch, planner->cancellable);
        job->measured_points = kw_mesh_patch_points(job->patch);
        job->due = false;
    }
}

static bool is_unfinished(const Job *job) {
    return job->due || job->patch->wanted_points > 0;
}

static double added_points(const Planner *planner, bool of_finished) {
    double sum = 0;
    for (guint i = 0; i < planner->jobs->len; i++) {
        const Job *job = job_at(planner, i);
        if (!of_finished || !is_unfinished(job))
            sum += kw_mesh_patch_points(job->patch) - job->first_points;
    }
    return sum;
}

// The unfinished patches get equal shares of what the others leave, until none can use its share.
static void refine_all(Planner *planner) {
    for (bool any = true; any;) {
        int unfinished = 0;
        for (guint i = 0; i < planner->jobs->len; i++)
            unfinished += is_unfinished(job_at(planner, i));
        const double share =
            (planner->allowance - added_points(planner, true)) / MAX(unfinished, 1);
        any = false;
        for (guint i = 0; i < planner->jobs->len; i++) {
            Job *job = job_at(planner, i);
            if (!is_unfinished(job))
                continue;
            job->patch->most_points = job->first_points + share;
            job->due |= job->patch->wanted_points <= job->patch->most_points;
            any |= job->due;
        }
        kw_parallel_for(planner->jobs->len, KW_PIECE_WORK, refine_due, planner);
    }
}

static void stitch(const GArray *plan) {
    for (guint i = 0; i < plan->len; i++) {
        const KwMeshLayout *layout = kw_mesh_plan_layout(plan, i);
        if (kw_space_is_extracted(layout->subject.spline->space))
            kw_mesh_stitch_elements(layout->patches);
    }
}

// A neighbour's lines make new cells, which need not be closer to the shape than the old ones.
// False if they take far more than the allowance.
static bool refine_and_stitch(Planner *planner, double most_points) {
    for (bool changed = true; changed && !g_cancellable_is_cancelled(planner->cancellable);) {
        refine_all(planner);
        stitch(planner->plan);
        if (added_points(planner, false) > most_points)
            return false;
        changed = false;
        for (guint i = 0; i < planner->jobs->len; i++) {
            Job *job = job_at(planner, i);
            job->due = kw_mesh_patch_points(job->patch) > job->measured_points;
            changed |= job->due;
        }
    }
    return true;
}

static void share_rest(const Planner *planner) {
    double *rest = g_rc_box_new(double);
    *rest = planner->allowance - added_points(planner, false);
    for (guint i = 0; i < planner->plan->len; i++)
        kw_mesh_plan_layout(planner->plan, i)->spare_points = g_rc_box_acquire(rest);
    g_rc_box_release(rest);
}

static double lines_per_loop(const KwMeshSubject *subjects, int count) {
    double loops = 1;
    for (int i = 0; i < count; i++)
        loops += subjects[i].trims ? subjects[i].trims->count : 0;
    return CLAMP(MOST_TRIM_LINES / loops, LINES_PER_LOOP[0], LINES_PER_LOOP[1]);
}

static GArray *lay_out(const KwMeshSubject *subjects, int count, const KwMeshOptions *options,
                       GCancellable *cancellable) {
    const double most_lines = lines_per_loop(subjects, count);
    GArray *plan = g_array_new(false, false, sizeof(KwMeshLayout));
    g_array_set_clear_func(plan, (GDestroyNotify)kw_mesh_layout_clear);
    for (int i = 0; i < count && !g_cancellable_is_cancelled(cancellable); i++)
        g_array_append_vals(
            plan, (KwMeshLayout[]){kw_mesh_layout_of(&subjects[i], options, most_lines)}, 1);
    return plan;
}

static GArray *jobs_of(const GArray *plan) {
    GArray *jobs = g_array_new(false, false, sizeof(Job));
    for (guint i = 0; i < plan->len; i++) {
        const KwMeshLayout *layout = kw_mesh_plan_layout(plan, i);
        for (guint k = 0; k < layout->patches->len; k++) {
            KwMeshPatch *patch = kw_mesh_layout_patch(layout, k);
            g_array_append_vals(jobs, (&(Job){patch, kw_mesh_patch_points(patch), 0, true}), 1);
        }
    }
    return jobs;
}

GArray *kw_mesh_plan(const KwMeshSubject *subjects, int count, const KwMeshOptions *options,
                     GCancellable *cancellable, GError **error) {
    const double most = options->most_points > 0 ? options->most_points : MOST_POINTS;
    // Stitching can multiply the points, and then refining starts anew with fewer. What it makes of
    // the knots alone always stands.
    for (int attempt = 0;; attempt++) {
        g_autoptr(GArray) plan = lay_out(subjects, count, options, cancellable);
        g_autoptr(GArray) jobs = jobs_of(plan);
        Planner planner = {plan, jobs, ldexp(most, -attempt * attempt), cancellable};
        const bool fits =
            refine_and_stitch(&planner, planner.allowance < 1 ? INFINITY : 1.5 * most);
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return NULL;
        if (fits) {
            share_rest(&planner);
            return g_steal_pointer(&plan);
        }
    }
}
