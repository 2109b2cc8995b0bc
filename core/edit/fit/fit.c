#include "core/edit/fit/fit.h"

#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/base/vector.h"
#include "core/basis/breaks.h"
#include "core/edit/fit/interpolate.h"
#include "core/project/project.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

#include <string.h>

// A point repeats the one before it within this fraction of the length of the list.
static const double REPEAT = 1e-10;

// Spans with less than this share of the largest distance wait for a later round.
static const double URGENT = 0.5;

enum {
    USUAL_DEGREE = 3,
    NEWTON_STEPS = 4,
    // Spare knots are removed while knots times points stay below this, a second's work or less.
    PRUNING_BUDGET = 100000,
};

typedef struct {
    int dimension, count;
    double *points; // without repeats
    double *at;
    KwSpline *interpolant;
    KwFitOptions options;
    GCancellable *cancellable;
    bool *used; // for each element of the interpolant, whether the fit has a knot at its start
    double *distances; // of the latest trial
} Job;

static void clear_job(Job *job) {
    g_free(job->points);
    g_free(job->at);
    g_clear_pointer(&job->interpolant, kw_spline_unref);
    g_free(job->used);
    g_free(job->distances);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

static double gap_between(const double *a, const double *b, int dimension) {
    double gap = 0;
    for (int c = 0; c < dimension; c++)
        gap = hypot(gap, a[c] - b[c]);
    return gap;
}

static void take_points(Job *job, const double *points, int count) {
    const size_t width = job->dimension;
    double length = 0;
    for (int i = 1; i < count; i++)
        length += gap_between(points + i * width, points + (i - 1) * width, job->dimension);
    job->points = g_new0(double, count *width + 1);
    for (int i = 0; i < count; i++) {
        const double *point = points + i * width;
        if (i == 0 || gap_between(point, job->points + (job->count - 1) * width, job->dimension) >
                          REPEAT * length)
            job->count++;
        else if (i < count - 1)
            continue;
        memcpy(job->points + (job->count - 1) * width, point, width * sizeof *point);
    }
}

// Parameters advance by the gaps between the points, to the given power.
static void interpolate(Job *job, double power) {
    const size_t width = job->dimension;
    for (int i = 1; i < job->count; i++) {
        const double *point = job->points + i * width;
        job->at[i] = job->at[i - 1] + pow(gap_between(point, point - width, job->dimension), power);
    }
    for (int i = 1; i < job->count; i++)
        job->at[i] /= job->at[job->count - 1];
    g_clear_pointer(&job->interpolant, kw_spline_unref);
    job->interpolant = kw_curve_interpolate(job->points, job->dimension, job->at, job->count,
                                            MIN(job->options.degree, job->count - 1));
    memset(job->used, 0, job->count * sizeof *job->used);
}

// Each point looks for its foot between the parameters of its neighbours, so the order is kept.
static void measure(const Job *job, const KwSpline *curve, KwFitReport *report) {
    const int count = job->count;
    g_autofree double *at = g_memdup2(job->at, count * sizeof *at);
    g_autofree double *feet = g_memdup2(job->at, count * sizeof *at);
    const KwLattice lattice = {{at}, {count, 1, 1}};
    for (int step = 0; step < NEWTON_STEPS; step++) {
        g_autofree double *places = kw_spline_sample(curve, &lattice, KW_SAMPLE_POINTS);
        g_autofree double *tangents = kw_spline_sample(curve, &lattice, 0);
        for (int i = 0; i < count; i++) {
            double *gap = places + 3 * (size_t)i;
            const double *tangent = tangents + 3 * (size_t)i;
            for (int c = 0; c < job->dimension; c++)
                gap[c] -= job->points[(size_t)i * job->dimension + c];
            if (step == 0 || kw_length(gap) < job->distances[i]) {
                job->distances[i] = kw_length(gap);
                feet[i] = at[i];
            }
            const double next = at[i] - kw_dot(gap, tangent, 3) / kw_dot(tangent, tangent, 3);
            at[i] = fmin(fmax(next, job->at[MAX(i - 1, 0)]), job->at[MIN(i + 1, count - 1)]);
        }
    }
    *report = (KwFitReport){.method = report->method};
    for (int i = 0; i < count; i++) {
        report->rms += job->distances[i] * job->distances[i] / count;
        if (job->distances[i] > report->max) {
            report->max = job->distances[i];
            report->at = feet[i];
        }
    }
    report->rms = sqrt(report->rms);
}

static KwSpline *try_knots(const Job *job, KwFitReport *report, GError **error) {
    const KwKnots *all = job->interpolant->space->knots[0];
    g_autoptr(KwBreaks) breaks = kw_breaks_new(all->degree, 0, 1);
    for (int e = 1; e < all->elements; e++)
        if (job->used[e])
            kw_breaks_add(breaks, kw_knots_border(all, e), 1);
    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){kw_breaks_to_knots(breaks)});
    report->method = job->options.method == KW_METHOD_BEZIER ? KW_METHOD_BEZIER : KW_METHOD_L2;
    KwSpline *curve =
        kw_spline_project(job->interpolant, space, &(KwProjectOptions){.method = report->method},
                          NULL, job->cancellable, error);
    if (curve)
        measure(job, curve, report);
    return curve;
}

// Takes the free knot that is nearest to `middle`. Returns false if there is none.
static bool use_near(const Job *job, int middle) {
    const int elements = job->interpolant->space->elements;
    for (int k = 0; k < 2 * elements; k++) {
        const int e = middle + (k % 2 ? k / 2 + 1 : -k / 2);
        if (e > 0 && e < elements && !job->used[e])
            return job->used[e] = true;
    }
    return false;
}

// Halves each span with a point beyond `limit`. Returns false if no knot was left for any.
static bool add_knots(const Job *job, double limit) {
    const KwKnots *all = job->interpolant->space->knots[0];
    g_autoptr(GArray) middles = kw_found_new();
    for (int start = 0, end = 1, i = 0; start < all->elements; start = end++) {
        while (end < all->elements && !job->used[end])
            end++;
        double worst = 0;
        for (; i < job->count && job->at[i] <= kw_knots_border(all, end); i++)
            worst = MAX(worst, job->distances[i]);
        if (worst > limit)
            g_array_append_vals(middles, (int[]){(start + end) / 2}, 1);
    }
    bool any = false;
    for (guint k = 0; k < middles->len; k++)
        any |= use_near(job, kw_found_at(middles, k));
    return any;
}

static void prune(const Job *job, KwSpline **curve, KwFitReport *report) {
    if ((gint64)(*curve)->space->elements * job->count > PRUNING_BUDGET)
        return;
    for (int e = 1; e < job->interpolant->space->elements; e++) {
        if (!job->used[e])
            continue;
        job->used[e] = false;
        KwFitReport trial = {0};
        g_autoptr(KwSpline) fewer = try_knots(job, &trial, NULL);
        job->used[e] = !fewer || trial.max > job->options.tolerance;
        if (!job->used[e]) {
            kw_spline_unref(*curve);
            *curve = g_steal_pointer(&fewer);
            *report = trial;
        }
    }
}

static KwSpline *fit_with(Job *job, double power, KwFitReport *report, GError **error) {
    interpolate(job, power);
    if (!kw_spline_check(job->interpolant, error))
        return NULL;
    for (;;) {
        g_autoptr(KwSpline) curve = try_knots(job, report, error);
        if (!curve)
            return NULL;
        if (report->max <= job->options.tolerance) {
            prune(job, &curve, report);
            return g_steal_pointer(&curve);
        }
        if (!add_knots(job, MAX(job->options.tolerance, URGENT * report->max)))
            return kw_fail_null(error, KW_ERROR_REFUSED,
                                "the tolerance %s is below the rounding error of these points, %s",
                                kw_number(job->options.tolerance).text,
                                kw_number_rounded_up(report->max, 2).text);
    }
}

KwSpline *kw_curve_fit(const double *points, int dimension, int count, const KwFitOptions *options,
                       KwFitReport *report, GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(dimension >= 1 && dimension <= 3, NULL);
    g_auto(Job) job = {.dimension = dimension, .options = *options, .cancellable = cancellable};
    job.options.degree = options->degree ? options->degree : USUAL_DEGREE;
    if (!(options->tolerance > 0))
        return kw_fail_null(error, KW_ERROR_REFUSED, "a tolerance must be positive");
    if (job.options.degree < 1 || job.options.degree > KW_MAX_DEGREE)
        return kw_fail_null(error, KW_ERROR_REFUSED, "the degree must be from 1 to %d",
                            KW_MAX_DEGREE);
    take_points(&job, points, count);
    if (job.count < 2)
        return kw_fail_null(error, KW_ERROR_REFUSED, "a curve needs two different points");
    job.at = g_new0(double, job.count);
    job.used = g_new0(bool, job.count);
    job.distances = g_new0(double, job.count);

    // Centripetal parameters overshoot least. Those by chord length are taken if they save points.
    g_autoptr(KwSpline) centripetal = fit_with(&job, 0.5, report, error);
    KwFitReport second = {0};
    g_autoptr(KwSpline) chordal = centripetal ? fit_with(&job, 1, &second, NULL) : NULL;
    if (!centripetal || g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (!chordal || kw_spline_point_count(chordal) >= kw_spline_point_count(centripetal))
        return g_steal_pointer(&centripetal);
    *report = second;
    return g_steal_pointer(&chordal);
}
