#include "core/project/function-survey.h"

#include "core/basis/legendre.h"
#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

static void set_rule(KwSurvey *survey, int d, KwSurveyOptions options, double *weights) {
    const int order = survey->local->order[d];
    double at[KW_MOST_NODES] = {0};
    int count = 1;
    weights[0] = 1;
    if (d < survey->local->space->directions) {
        const int points = order + CLAMP(options.extra_points, 0, KW_MOST_EXTRA_POINTS);
        count = points + 2 * options.borders;
        at[count - 1] = 1;
        weights[0] = weights[count - 1] = 0;
        kw_legendre_gauss(points, at + options.borders, weights + options.borders);
    }
    kw_nodes_set(&survey->nodes, d, order, at, count);
    survey->samples.lattice.at[d] = survey->at[d];
    survey->samples.lattice.count[d] = count;
    survey->fitters[d] = g_new(double, (size_t)order *count);
    for (int k = 0; k < order; k++)
        for (int g = 0; g < count; g++)
            survey->fitters[d][k * count + g] =
                weights[g] * survey->nodes.tables[d][0][g * order + k];
}

KwSurvey *kw_survey_new(const KwFunction *function, const KwSpline *spline,
                        KwSurveyOptions options) {
    KwSurvey *survey = g_new0(KwSurvey, 1);
    survey->function = function;
    survey->local = kw_local_new(spline->space, options.reconstructs);
    survey->samples.probe = kw_probe_new(spline);
    double weights[KW_MAX_DIRECTIONS][KW_MOST_NODES];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        set_rule(survey, d, options, weights[d]);

    const size_t count = survey->samples.count = kw_grid_count(survey->nodes.count);
    survey->values = g_new0(double, count * function->width);
    survey->work = g_new0(double, 2 * count * function->width);
    survey->weights = g_new0(double, count);
    for (int i = 0; i < survey->samples.count; i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(survey->nodes.count, i, place);
        survey->weights[i] = weights[0][place[0]] * weights[1][place[1]] * weights[2][place[2]];
    }
    return survey;
}

void kw_survey_free(KwSurvey *survey) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(survey->fitters[d]);
    kw_probe_free(survey->samples.probe);
    kw_local_free(survey->local);
    kw_nodes_clear(&survey->nodes);
    g_free(survey->values);
    g_free(survey->weights);
    g_free(survey->work);
    g_free(survey);
}

bool kw_survey_visit(KwSurvey *survey, int element, GCancellable *cancellable, GError **error) {
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    const KwSpace *space = survey->local->space;
    kw_local_load(survey->local, element);
    kw_probe_load(survey->samples.probe, survey->local, &survey->nodes);
    survey->samples.element = element;
    for (int d = 0; d < space->directions; d++) {
        const double from = survey->local->element.from[d];
        const double to = survey->local->element.to[d];
        // The end of an element belongs to the next.
        const double last = to < kw_knots_end(space->knots[d]) ? nextafter(to, from) : to;
        for (int g = 0; g < survey->nodes.count[d]; g++)
            survey->at[d][g] = MIN(from + (to - from) * survey->nodes.at[d][g], last);
    }
    return kw_function_evaluate(survey->function, &survey->samples, survey->values, error);
}

double *kw_survey_fit(const KwSurvey *survey, const double *values, int width) {
    const int *count = survey->nodes.count;
    const size_t half = (size_t)survey->samples.count * survey->function->width;
    KwNet net = {{count[0], count[1], count[2]}, width, false, true, (double *)values};
    for (int d = survey->local->space->directions - 1; d >= 0; d--)
        kw_net_multiply(&net, d, survey->fitters[d], survey->local->order[d],
                        survey->work + d % 2 * half);
    return net.values;
}

double *kw_survey_fit_relative(const KwSurvey *survey, double *base) {
    const int width = survey->function->width;
    const double *weights = kw_probe_weights(survey->samples.probe);
    memcpy(base, survey->values, width * sizeof *base);
    for (int i = 0; i < survey->samples.count; i++)
        for (int c = 0; c < width; c++)
            survey->values[i * width + c] =
                (survey->values[i * width + c] - base[c]) * (weights ? weights[i] : 1);
    return kw_survey_fit(survey, survey->values, width);
}
