// Edges go in batches, the cheapest first, and only where the mesh stays analysis-suitable. Each
// batch is fitted and sampled; edges near too large an error are put back and stay for good. One
// direction is finished before the other starts, because T-junctions of one direction never clash.
#include "core/edit/simplify/thin.h"

#include "core/base/vector.h"
#include "core/edit/simplify/cuts.h"
#include "core/edit/simplify/profile.h"
#include "core/edit/simplify/seams.h"
#include "core/edit/simplify/verify.h"
#include "core/project/convert.h"
#include "core/spline/sample.h"
#include "core/spline/tspline.h"

// Samples are held to this part of the tolerance, or to the error that they start with.
static const double SAMPLED = 0.96;
static const double START_SLACK = 1.002;

// The effort, in control points fitted.
static const double EFFORT = 1.5e5;

enum {
    ELEMENT_TICKS = 6,
    MOST_TICKS = 600,
    RETRIES = 6, // of one batch
    LEAST_FITS = 40,
    USUAL_BATCHES = 10, // after so many, progress is told as half
};

typedef struct {
    const KwSpline *start; // a T-spline, which stands in for the original when fitting
    KwProjectRules rules;
    KwListener listener;
    GCancellable *cancellable;
    GArray *ticks[2];
    KwLattice lattice;
    double *wanted, *limits; // for each sample
    KwTMesh *mesh;           // with the index lines of the start, even those that are empty by now
    KwSpline *current;
    GPtrArray *spaces; // that have passed, in order
    int fits;          // that may still be made
} Job;

static size_t sample_count(const Job *job) {
    return (size_t)job->lattice.count[0] * job->lattice.count[1];
}

static double *errors_of(const Job *job, const KwSpline *spline) {
    double *values = kw_spline_sample(spline, &job->lattice, KW_SAMPLE_POINTS);
    for (size_t i = 0; i < sample_count(job); i++)
        values[i] = kw_distance(values + 3 * i, job->wanted + 3 * i);
    return values;
}

static void sample_original(Job *job, const KwSpline *original, double tolerance) {
    for (int d = 0; d < 2; d++) {
        const KwKnots *knots = job->start->space->knots[d];
        job->ticks[d] = kw_profile_ticks(knots, MAX(ELEMENT_TICKS, 2 * knots->degree), MOST_TICKS);
        job->lattice.at[d] = &g_array_index(job->ticks[d], double, 0);
        job->lattice.count[d] = (int)job->ticks[d]->len;
    }
    job->wanted = kw_spline_sample(original, &job->lattice, KW_SAMPLE_POINTS);
    job->limits = errors_of(job, job->start);
    for (size_t i = 0; i < sample_count(job); i++)
        job->limits[i] = fmax(SAMPLED * tolerance, START_SLACK * job->limits[i]);
}

static void clear_job(Job *job) {
    g_array_unref(job->ticks[0]);
    g_array_unref(job->ticks[1]);
    g_free(job->wanted);
    g_free(job->limits);
    kw_tmesh_free(job->mesh);
    kw_spline_unref(job->current);
    g_ptr_array_unref(job->spaces);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

static KwSpline *fit(Job *job, const KwTMesh *mesh) {
    job->fits--;
    KwTMesh *compact = kw_tmesh_copy(mesh);
    kw_tmesh_compact(compact);
    g_autoptr(KwSpace) space = kw_space_new_tspline(compact, NULL, NULL);
    return space
               ? kw_spline_project_by(job->start, space, &job->rules, NULL, job->cancellable, NULL)
               : NULL;
}

// Whether no neighbour of a sample has a larger error.
static bool is_peak(const Job *job, const double *excess, int i, int j) {
    const int *count = job->lattice.count;
    for (int l = MAX(j - 1, 0); l <= MIN(j + 1, count[1] - 1); l++)
        for (int k = MAX(i - 1, 0); k <= MIN(i + 1, count[0] - 1); k++)
            if (excess[l * count[0] + k] > excess[j * count[0] + i])
                return false;
    return true;
}

// Blames cuts for every peak of the error that is above its limit. Returns whether there is none.
static bool judge(const Job *job, const KwSpline *spline, GArray *cuts) {
    g_autofree double *excess = errors_of(job, spline);
    for (size_t i = 0; i < sample_count(job); i++)
        excess[i] /= job->limits[i];
    bool passed = true;
    for (int j = 0; j < job->lattice.count[1]; j++) {
        for (int i = 0; i < job->lattice.count[0]; i++) {
            if (excess[j * job->lattice.count[0] + i] <= 1 || !is_peak(job, excess, i, j))
                continue;
            kw_cuts_blame(cuts, (const double[]){job->lattice.at[0][i], job->lattice.at[1][j]});
            passed = false;
        }
    }
    return passed;
}

static void try_batch(Job *job, GArray *cuts, KwCutter *cutter) {
    for (int i = 0; i < RETRIES && cuts->len > 0; i++) {
        g_autoptr(KwTMesh) mesh = kw_cuts_apply(job->mesh, cuts);
        g_autoptr(KwSpline) spline = cuts->len > 0 ? fit(job, mesh) : NULL;
        if (!spline)
            break;
        if (judge(job, spline, cuts)) {
            kw_tmesh_free(job->mesh);
            job->mesh = g_steal_pointer(&mesh);
            kw_spline_unref(job->current);
            job->current = g_steal_pointer(&spline);
            g_ptr_array_add(job->spaces, kw_space_ref(job->current->space));
            return;
        }
        kw_cutter_spare(cutter, cuts, true);
    }
    kw_cutter_spare(cutter, cuts, false);
}

static void thin_direction(Job *job, int d, double tolerance, guint shared) {
    g_autoptr(KwCutter) cutter = kw_cutter_new(job->mesh, d, tolerance, shared);
    while (job->fits > 0 && !g_cancellable_is_cancelled(job->cancellable)) {
        g_autoptr(GArray) cuts = kw_cutter_choose(cutter, job->mesh, job->current);
        if (cuts->len == 0)
            return;
        try_batch(job, cuts, cutter);
        const double passed = job->spaces->len;
        job->listener.advance(passed / (passed + USUAL_BATCHES), job->listener.data);
    }
}

void kw_thin(KwSimplifyPatch *patch, const KwSpline *start, double tolerance, KwListener listener,
             GCancellable *cancellable) {
    g_autoptr(KwSpline) bare = kw_spline_gather(start, start->space, NULL);
    g_autoptr(KwSpline) tspline = kw_spline_to_tspline(bare, NULL, NULL);
    if (!tspline)
        return;
    g_auto(Job) job = {
        .start = tspline,
        .rules = kw_simplify_rules(patch->original, patch->options),
        .listener = listener,
        .cancellable = cancellable,
        .mesh = kw_tmesh_copy(kw_space_tmesh_basis(tspline->space)->tmesh),
        .current = kw_spline_ref(tspline),
        .spaces = g_ptr_array_new_with_free_func((GDestroyNotify)kw_space_unref),
        .fits = MAX(LEAST_FITS, (int)(EFFORT / kw_spline_point_count(tspline))),
    };
    sample_original(&job, patch->original, tolerance);
    const int first = start->space->knots[1]->count > start->space->knots[0]->count;
    thin_direction(&job, first, tolerance, patch->shared);
    thin_direction(&job, 1 - first, tolerance, patch->shared);

    // Where the samples have missed a peak, an earlier mesh has to do.
    for (int i = (int)job.spaces->len - 1, back = 1; i >= 0; i -= back, back *= 2) {
        const KwSpace *space = job.spaces->pdata[i];
        if (kw_space_function_count(space) >= kw_spline_point_count(patch->result) ||
            kw_verify_adopt(patch, space, tolerance, cancellable))
            return;
    }
}
