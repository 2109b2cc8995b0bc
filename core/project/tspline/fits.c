#include "core/project/tspline/fits.h"

#include "core/project/spline-source.h"
#include "core/project/tspline/reweight.h"
#include "core/spline/net.h"
#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

typedef struct {
    const KwSpline *source, *owner;
    KwTSplineFit *fits;
} Job;

void kw_tspline_fit_clear(KwTSplineFit *fit) {
    g_clear_pointer(&fit->spline, kw_spline_unref);
    g_clear_pointer(&fit->unknown, g_free);
    g_clear_pointer(&fit->elements, g_array_unref);
    g_clear_pointer(&fit->map, g_free);
}

// The driver fills in a polynomial spline itself.
static KwSpline *homogeneous(const KwSpline *spline) {
    if (!spline->weights)
        return kw_spline_ref(spline);
    const KwNet net = kw_net_of(spline);
    return kw_spline_take(spline->space, net.width, net.values, NULL);
}

static void finish_rational(const Job *job, const KwSpline *values, KwTSplineFit *fit,
                            GCancellable *cancellable) {
    KwSpline *result = fit->spline;
    const size_t width = result->dimension;
    const size_t count = kw_spline_point_count(result);
    for (size_t i = 0; i < count; i++) {
        if (!fit->unknown[i])
            continue;
        result->weights[i] = values->points[i * (width + 1) + width];
        for (size_t c = 0; c < width; c++)
            result->points[i * width + c] =
                values->points[i * (width + 1) + c] / result->weights[i];
    }
    fit->reweighted = job->owner ? !kw_same_weights(job->owner, result)
                                 : !kw_tspline_check_weights(job->source, fit->unknown, result);
    if (fit->reweighted && job->owner)
        memcpy(result->weights, job->owner->weights, count * sizeof(double));
    if (fit->reweighted)
        kw_tspline_fit_rational(job->source, fit->unknown, result, cancellable);
}

static void finish(const KwProblem *problem, KwWay way) {
    const Job *job = problem->data;
    KwTSplineFit *fit = &job->fits[way];
    fit->finished = true;
    if (fit->spline->weights)
        finish_rational(job, problem->values[way], fit, problem->cancellable);
    if (!kw_spline_in_range(fit->spline))
        g_clear_pointer(&fit->map, g_free);
    if (fit->map)
        kw_deviation_map_update(fit->map, job->source, fit->spline, fit->elements,
                                problem->cancellable);
}

static bool judge(const KwProblem *problem, KwWay way, KwScore *score, GError **error) {
    const Job *job = problem->data;
    KwTSplineFit *fit = &job->fits[way];
    finish(problem, way);
    const KwL2Estimate known = {fit->map ? kw_deviation_map_rms(fit->map, fit->spline->space) : 0,
                                INFINITY};
    *score = fit->score =
        kw_score_of(job->source, fit->spline, fit->map ? &known : NULL, problem->cancellable);
    return !g_cancellable_set_error_if_cancelled(problem->cancellable, error);
}

bool kw_tspline_fit(const KwSpline *source, const KwSpline *owner, KwMethod method,
                    double negligible, KwTSplineFit fits[KW_WAYS], KwWay *way,
                    GCancellable *cancellable, GError **error) {
    g_autoptr(KwSpline) averaged = homogeneous(fits[KW_BY_OPERATOR].spline);
    g_autoptr(KwSpline) best = homogeneous(fits[KW_BY_LEAST_SQUARES].spline);
    const KwProblem problem = {
        .source = kw_spline_source_new(source),
        .method = method,
        .negligible = negligible,
        .values = {averaged, best},
        .unknown = {fits[KW_BY_OPERATOR].unknown, fits[KW_BY_LEAST_SQUARES].unknown},
        .elements = fits[KW_BY_LEAST_SQUARES].elements,
        .judge = judge,
        .data = &(Job){source, owner, fits},
        .cancellable = cancellable,
    };
    const bool done = kw_project(&problem, way, error);
    kw_spline_source_free(problem.source);
    if (done && !fits[*way].finished)
        finish(&problem, *way);
    return done && !g_cancellable_set_error_if_cancelled(cancellable, error);
}
