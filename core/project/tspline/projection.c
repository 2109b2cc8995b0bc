// The driver's two ways on a T-spline: from homogeneous values to splines with sound weights, and
// their errors.
#include "core/project/tspline/projection-private.h"

#include "core/project/spline-source.h"
#include "core/project/tspline/reweight.h"
#include "core/spline/net.h"

#include <math.h>
#include <string.h>

void kw_tspline_fit_clear(KwTSplineFit *fit) {
    g_clear_pointer(&fit->spline, kw_spline_unref);
    g_clear_pointer(&fit->unknown, g_free);
    g_clear_pointer(&fit->elements, g_array_unref);
    g_clear_pointer(&fit->map, g_free);
}

KwScore kw_tspline_fit_score(const KwTSplineFit *fit, const KwSpline *source,
                             GCancellable *cancellable) {
    const KwL2Estimate known = {fit->map ? kw_deviation_map_rms(fit->map, fit->spline->space) : 0,
                                INFINITY};
    return kw_score_of(source, fit->spline, fit->map ? &known : NULL, cancellable);
}

KwProjection *kw_projection_new(const KwSpline *source, const KwProjectRules *rules) {
    KwProjection *projection = g_atomic_rc_box_new0(KwProjection);
    projection->source = kw_spline_ref(source);
    projection->rules = *rules;
    return projection;
}

KwProjection *kw_projection_ref(const KwProjection *projection) {
    return g_atomic_rc_box_acquire((KwProjection *)projection);
}

static void finalize(gpointer data) {
    KwProjection *projection = data;
    kw_spline_unref(projection->source);
    g_free(projection->reached);
    for (int way = 0; way < KW_WAYS; way++)
        kw_tspline_fit_clear(&projection->fits[way]);
}

void kw_projection_unref(KwProjection *projection) {
    g_atomic_rc_box_release_full(projection, finalize);
}

void kw_projection_begin(KwProjection *projection, const KwSpline *start, const bool *unknown,
                         GArray *elements, bool mapped) {
    projection->doubt = 0;
    for (int way = 0; way < KW_WAYS; way++) {
        kw_tspline_fit_clear(&projection->fits[way]);
        projection->fits[way] = (KwTSplineFit){
            .spline = kw_spline_gather(start, start->space, NULL),
            .unknown = g_memdup2(unknown, kw_spline_point_count(start) * sizeof(bool)),
            .elements = g_array_ref(elements),
            .map = mapped ? g_new0(KwElementDeviation, start->space->elements) : NULL};
    }
}

bool *kw_projection_moving(const KwProjection *projection, int count) {
    bool *moving = g_new0(bool, count);
    for (int i = 0; i < count; i++)
        moving[i] = projection->reached[i] || projection->rules.method == KW_METHOD_L2;
    return moving;
}

// The driver fills in a polynomial spline itself.
static KwSpline *homogeneous(const KwSpline *spline) {
    if (!spline->weights)
        return kw_spline_ref(spline);
    const KwNet net = kw_net_of(spline);
    return kw_spline_take(spline->space, net.width, net.values, NULL);
}

static void finish_rational(const KwProjection *projection, const KwSpline *values,
                            KwTSplineFit *fit, GCancellable *cancellable) {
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
    fit->reweighted = projection->owner
                          ? !kw_same_weights(projection->owner, result)
                          : !kw_tspline_check_weights(projection->source, fit->unknown, result);
    if (fit->reweighted && projection->owner)
        memcpy(result->weights, projection->owner->weights, count * sizeof(double));
    if (fit->reweighted)
        kw_tspline_fit_rational(projection->source, fit->unknown, result, cancellable);
}

static void finish(const KwProblem *problem, KwWay way) {
    KwProjection *projection = problem->data;
    KwTSplineFit *fit = &projection->fits[way];
    fit->finished = true;
    if (fit->spline->weights)
        finish_rational(projection, problem->values[way], fit, problem->cancellable);
    if (!kw_spline_in_range(fit->spline))
        g_clear_pointer(&fit->map, g_free);
    if (fit->map)
        kw_deviation_map_update(fit->map, projection->source, fit->spline, fit->elements,
                                problem->cancellable);
}

static bool judge(const KwProblem *problem, KwWay way, KwScore *score, GError **error) {
    KwProjection *projection = problem->data;
    KwTSplineFit *fit = &projection->fits[way];
    finish(problem, way);
    *score = fit->score = kw_tspline_fit_score(fit, projection->source, problem->cancellable);
    return !g_cancellable_set_error_if_cancelled(problem->cancellable, error);
}

bool kw_projection_fit(KwProjection *projection, double negligible, GCancellable *cancellable,
                       GError **error) {
    const KwTSplineFit *fits = projection->fits;
    g_autoptr(KwSpline) averaged = homogeneous(fits[KW_BY_OPERATOR].spline);
    g_autoptr(KwSpline) best = homogeneous(fits[KW_BY_LEAST_SQUARES].spline);
    const KwProblem problem = {
        .source = kw_spline_source_new(projection->source),
        .method = projection->rules.method,
        .negligible = negligible,
        .values = {averaged, best},
        .unknown = {fits[KW_BY_OPERATOR].unknown, fits[KW_BY_LEAST_SQUARES].unknown},
        .elements = fits[KW_BY_LEAST_SQUARES].elements,
        .judge = judge,
        .data = projection,
        .cancellable = cancellable,
    };
    const bool done = kw_project(&problem, &projection->way, error);
    kw_spline_source_free(problem.source);
    if (done && !fits[projection->way].finished)
        finish(&problem, projection->way);
    return done && !g_cancellable_set_error_if_cancelled(cancellable, error);
}

bool kw_projection_measure(KwProjection *projection, KwDeviation *deviation,
                           GCancellable *cancellable, GError **error) {
    const KwTSplineFit *fit = &projection->fits[projection->way];
    *deviation = kw_deviation_map_close(fit->map, projection->source, fit->spline, cancellable);
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
