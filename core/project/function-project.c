#include "core/project/function-project.h"

#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/measure/sampled.h"
#include "core/project/driver.h"
#include "core/spline/quadrature.h"
#include "core/spline/spline-private.h"

#include <string.h>

enum {
    USUAL_EXTRA_POINTS = 2
};

typedef struct {
    KwSource source;
    const KwSpline *spline;
    KwFunctionOptions options;
    KwQuadrature *quadrature;
    double *base, *stretch;
} Function;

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

// The local projection of the paper's section 3.1, by Gauss's rule. The Legendre basis makes the
// Gramian the identity.
static bool fit_element(KwSource *source, const KwLocal *element, KwLocalFit *fit, GError **error) {
    const Function *function = (Function *)source;
    KwQuadrature *quadrature = function->quadrature;
    if (!kw_quadrature_visit_loaded(quadrature, element, error))
        return false;
    if (function->options.averaging == KW_AVERAGE_PHYSICAL) {
        measure_stretch(&quadrature->samples, function->stretch);
        memcpy(function->stretch, kw_quadrature_fit(quadrature, function->stretch, 1),
               element->terms * sizeof(double));
    }
    double magnitude = source->magnitude;
    for (int i = 0; i < quadrature->samples.count * quadrature->function->width; i++)
        magnitude = MAX(magnitude, fabs(quadrature->values[i]));
    source->magnitude = magnitude;
    *fit = (KwLocalFit){function->base,
                        kw_quadrature_fit_relative(quadrature, function->base),
                        DBL_EPSILON,
                        {true, true, true},
                        function->stretch};
    return true;
}

static bool judge(const KwProblem *problem, KwWay way, KwScore *score, GError **error) {
    const Function *function = (Function *)problem->source;
    const KwMeasureOptions quick = {.inner_points = function->options.extra_points};
    KwFieldError measured = {0};
    if (!kw_function_measure(function->quadrature->function, function->spline, problem->values[way],
                             &quick, &measured, problem->cancellable, error))
        return false;
    *score = (KwScore){.rms = isfinite(measured.rms) ? measured.rms : INFINITY,
                       .flawless = measured.rms <= KW_RMS_ROUNDING * problem->source->magnitude};
    return true;
}

KwSpline *kw_function_project(const KwFunction *function, const KwSpline *spline,
                              const KwFunctionOptions *options, KwMethod *method,
                              GCancellable *cancellable, GError **error) {
    KwFunctionOptions chosen = options ? *options : (KwFunctionOptions){0};
    if (chosen.extra_points <= 0)
        chosen.extra_points = USUAL_EXTRA_POINTS;
    g_autoptr(KwQuadrature) quadrature = kw_quadrature_new(
        function, spline, (KwQuadratureRule){.extra_points = chosen.extra_points});
    g_autofree double *room = g_new0(double, function->width + quadrature->samples.count);
    Function source = {{fit_element, true, 0}, spline, chosen, quadrature, room,
                       room + function->width};

    const size_t count = kw_spline_point_count(spline);
    g_autoptr(KwSpline) averaged =
        kw_spline_take(spline->space, function->width, g_new0(double, count * function->width),
                       g_memdup2(spline->weights, count * sizeof(double)));
    g_autoptr(KwSpline) best = kw_spline_gather(averaged, spline->space, NULL);
    g_autofree bool *all = memset(g_new(bool, count), true, count * sizeof(bool));
    const KwProblem problem = {.source = &source.source,
                               .method = chosen.method,
                               .averaging = chosen.averaging,
                               .values = {averaged, best},
                               .unknown = {all, all},
                               .judge = judge,
                               .cancellable = cancellable};
    KwWay way = KW_BY_OPERATOR;
    if (!kw_project(&problem, &way, error))
        return NULL;
    if (!kw_spline_in_range(problem.values[way]))
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "the control values of this function are too large to be stored");
    if (method)
        *method = way == KW_BY_LEAST_SQUARES ? KW_METHOD_L2 : KW_METHOD_BEZIER;
    return kw_spline_ref(problem.values[way]);
}
