#include "core/project/function-project.h"

#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/project/choice.h"
#include "core/project/function-error.h"
#include "core/project/function-fit.h"
#include "core/spline/spline-private.h"

#include <float.h>
#include <string.h>

enum {
    USUAL_EXTRA_POINTS = 2
};

// Samples have rounding errors, which reconstruction multiplies. An element with less than MINOR of
// a function's integral is left out of its average where it would add more than NOISY_VOTE times
// the size of the values. Any weights that sum to 1 give a projector.
static const double MINOR = 0.01;
static const double NOISY_VOTE = 1e-10;

// Where the remaining votes may add more than this, as at high degree, least squares is consulted.
static const double NOISY_RESULT = 1e-9;

// Sums over the elements of one function.
typedef struct {
    double mass, growth; // of the votes that count
    bool seen;           // on any element
} Tally;

typedef struct {
    const KwFunction *function;
    const KwSpline *spline;
    KwFunctionOptions options;
    GCancellable *cancellable;
    Tally *tallies;
    KwSpline *votes;  // the paper's operator
    KwSpline *starts; // a value from each support, from which votes and least squares are reckoned
    double magnitude;
} Job;

static void clear_job(Job *job) {
    g_free(job->tallies);
    kw_spline_unref(job->votes);
    kw_spline_unref(job->starts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

static KwSpline *zero_field(const KwSpline *spline, int width) {
    const size_t count = kw_spline_point_count(spline);
    return kw_spline_take(spline->space, width, g_new0(double, count *width),
                          g_memdup2(spline->weights, count * sizeof(double)));
}

// The length, area or volume in space per unit of the element's own box.
static void measure_stretch(const KwSamples *samples, double *stretch) {
    KwProbe *probe = samples->probe;
    const int directions = probe->spline->space->directions;
    for (int i = 0; i < samples->count; i++) {
        const size_t row = (size_t)i * probe->stride;
        const double *along = kw_probe_jet(probe, KW_JET_U) + row;
        double across[3] = {along[0], along[1], along[2]};
        if (directions > 1)
            kw_cross(along, kw_probe_jet(probe, KW_JET_V) + row, across);
        stretch[i] = directions > 2 ? fabs(kw_dot(across, kw_probe_jet(probe, KW_JET_W) + row, 3))
                                    : kw_length(across);
    }
}

// `stretch` is a series. Returns 0 for a vote that does not count.
static double mass_of(const Job *job, const KwLocal *local, int a, const double *stretch) {
    const double *series = local->series + (size_t)a * local->terms;
    if (!isfinite(local->growths[a]))
        return 0;
    if (job->options.averaging == KW_AVERAGE_EQUAL)
        return 1;
    if (local->shares[a] < MINOR && local->shares[a] * local->growths[a] * DBL_EPSILON > NOISY_VOTE)
        return 0;
    return job->options.averaging == KW_AVERAGE_PHYSICAL ? kw_dot(series, stretch, local->terms)
                                                         : series[0] * local->volume;
}

static void add_vote(Job *job, const KwLocal *local, int a, double mass, const double *base,
                     const double *fit) {
    const size_t width = job->function->width;
    const size_t function = local->functions[a];
    const double *dual = local->duals + (size_t)a * local->terms;
    const double weight = job->spline->weights ? job->spline->weights[function] : 1;
    Tally *tally = &job->tallies[function];
    double *start = job->starts->points + function * width;
    if (!tally->seen)
        memcpy(start, base, width * sizeof *start);
    tally->seen = true;
    if (!(mass > 0))
        return;
    tally->mass += mass;
    tally->growth += mass * local->growths[a];
    for (size_t c = 0; c < width; c++) {
        double sum = 0;
        for (int k = 0; k < local->terms; k++)
            sum += dual[k] * fit[k * width + c];
        job->votes->points[function * width + c] += mass * (base[c] - start[c] + sum / weight);
    }
}

static void average(const Job *job) {
    const size_t width = job->function->width;
    for (size_t i = 0; i < width * kw_spline_point_count(job->spline); i++)
        if (job->tallies[i / width].mass > 0)
            job->votes->points[i] =
                job->starts->points[i] + job->votes->points[i] / job->tallies[i / width].mass;
}

static bool collect_votes(Job *job, GError **error) {
    g_autoptr(KwSurvey) survey = kw_survey_new(
        job->function, job->spline, (KwSurveyOptions){job->options.extra_points, false, true});
    const KwLocal *local = survey->local;
    g_autofree double *base = g_new0(double, job->function->width);
    g_autofree double *stretch = g_new0(double, survey->samples.count);
    for (int e = 0; e < job->spline->space->elements; e++) {
        if (!kw_survey_visit(survey, e, job->cancellable, error))
            return false;
        if (job->options.averaging == KW_AVERAGE_PHYSICAL) {
            measure_stretch(&survey->samples, stretch);
            memcpy(stretch, kw_survey_fit(survey, stretch, 1), local->terms * sizeof *stretch);
        }
        for (int i = 0; i < survey->samples.count * job->function->width; i++)
            job->magnitude = MAX(job->magnitude, fabs(survey->values[i]));
        const double *fit = kw_survey_fit_relative(survey, base);
        for (int a = 0; a < local->element.functions; a++)
            add_vote(job, local, a, mass_of(job, local, a, stretch), base, fit);
    }
    average(job);
    return true;
}

// Fits all control values of `field`, or those without a vote, by least squares.
static bool complete(const Job *job, KwSpline *field, bool all, GError **error) {
    const int count = kw_spline_point_count(field);
    const size_t width = field->dimension;
    g_autofree bool *unknown = g_new0(bool, count);
    bool any = false;
    for (int i = 0; i < count; i++) {
        unknown[i] = job->tallies[i].seen && (all || job->tallies[i].mass == 0);
        any |= unknown[i];
        if (unknown[i])
            memmove(field->points + i * width, job->starts->points + i * width,
                    width * sizeof(double));
    }
    if (any && !kw_function_fit(job->function, job->spline, job->options.extra_points, unknown,
                                field, job->cancellable, error))
        return false;
    for (int i = 0; i < count; i++)
        if (!job->tallies[i].seen)
            memmove(field->points + i * width,
                    field->points + kw_space_wrap(field->space, i) * width, width * sizeof(double));
    return true;
}

// How far rounding may have moved a control value, relative to the size of the values.
static double noise_of(const Job *job) {
    double growth = 0;
    for (int i = 0; i < kw_spline_point_count(job->spline); i++)
        if (job->tallies[i].mass > 0)
            growth = MAX(growth, job->tallies[i].growth / job->tallies[i].mass);
    return growth * DBL_EPSILON;
}

static bool rms_of(const Job *job, const KwSpline *field, double *rms, GError **error) {
    KwFieldError measured = {0};
    const KwMeasureOptions quick = {.inner_points = job->options.extra_points};
    if (!kw_function_measure(job->function, job->spline, field, &quick, &measured, job->cancellable,
                             error))
        return false;
    *rms = isfinite(measured.rms) ? measured.rms : INFINITY;
    return true;
}

// Sets `l2` to whether least squares, which is then in `starts`, is to replace the operator. Under
// KW_METHOD_BEZIER it does so only where rounding can account for the operator's error.
static bool consult(const Job *job, bool *l2, GError **error) {
    const bool bezier = job->options.method == KW_METHOD_BEZIER;
    const double noise = noise_of(job);
    if (bezier && (noise <= NOISY_RESULT || job->options.averaging == KW_AVERAGE_EQUAL))
        return true;
    KwScore given = {0};
    KwScore best = {0};
    if (!rms_of(job, job->votes, &given.rms, error))
        return false;
    if (given.rms <= KW_RMS_ROUNDING * job->magnitude ||
        (bezier && isfinite(given.rms) && given.rms > noise * job->magnitude))
        return true;
    if (!complete(job, job->starts, true, error) || !rms_of(job, job->starts, &best.rms, error))
        return false;
    *l2 = kw_score_prefers(best, given, false);
    return true;
}

KwSpline *kw_function_project(const KwFunction *function, const KwSpline *spline,
                              const KwFunctionOptions *options, KwMethod *method,
                              GCancellable *cancellable, GError **error) {
    g_auto(Job) job = {.function = function,
                       .spline = spline,
                       .options = options ? *options : (KwFunctionOptions){0},
                       .cancellable = cancellable,
                       .tallies = g_new0(Tally, kw_spline_point_count(spline)),
                       .votes = zero_field(spline, function->width),
                       .starts = zero_field(spline, function->width)};
    if (job.options.extra_points <= 0)
        job.options.extra_points = USUAL_EXTRA_POINTS;
    bool l2 = job.options.method == KW_METHOD_L2;
    if (!collect_votes(&job, error) || !complete(&job, l2 ? job.starts : job.votes, l2, error) ||
        (!l2 && !consult(&job, &l2, error)))
        return NULL;

    const KwSpline *field = l2 ? job.starts : job.votes;
    if (!kw_spline_in_range(field))
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "the control values of this function are too large to be stored");
    if (method)
        *method = l2 ? KW_METHOD_L2 : KW_METHOD_BEZIER;
    return kw_spline_ref(field);
}
