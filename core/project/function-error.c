#include "core/project/function-error.h"

#include "core/base/vector.h"
#include "core/project/function-survey.h"
#include "core/spline/spline-private.h"

#include <string.h>

// Gauss points beyond degree + 1. The leading term of the squared error needs one; three give its
// integral to five digits on eight spans of a sine.
enum {
    USUAL_POINTS = 3,
    DENSE_POINTS = 9
};

// Returns false where the function has no direction.
static bool note_angle(const KwSurvey *survey, int i, const double *fitted,
                       KwFieldError *measured) {
    const size_t width = survey->function->width;
    double exact[3] = {0};
    memcpy(exact, survey->values + i * width, MIN(width, 3) * sizeof *exact);
    if (kw_dot(exact, exact, 3) == 0)
        return false;
    // An acute angle is less than its tangent, which saves most calls of atan2().
    double product[3];
    kw_cross(exact, fitted, product);
    const double limit = measured->angle * (G_PI / 180) * kw_dot(exact, fitted, 3);
    if (limit > 0 && kw_dot(product, product, 3) <= limit * limit)
        return true;
    const double angle = kw_angle(exact, fitted) * (180 / G_PI);
    if (angle > measured->angle) {
        measured->angle = angle;
        kw_samples_parameters(&survey->samples, i, measured->angle_at);
    }
    return true;
}

// Replaces the values by the errors, and returns the largest.
static double compare(const KwSurvey *survey, KwProbe *field, bool angles, KwFieldError *measured) {
    const int width = survey->function->width;
    const double *fitted = kw_probe_jet(field, KW_JET_POINTS);
    double largest = 0;
    int worst = 0;
    for (int i = 0; i < survey->samples.count; i++, fitted += field->stride) {
        if (angles && !note_angle(survey, i, fitted, measured))
            continue;
        double *value = survey->values + (size_t)i * width;
        for (int c = 0; c < width; c++)
            value[c] -= fitted[c];
        const double square = kw_dot(value, value, width);
        measured->rms += square * survey->weights[i] * survey->local->volume;
        if (square > largest) {
            largest = square;
            worst = i;
        }
    }
    if (sqrt(largest) > measured->max) {
        measured->max = sqrt(largest);
        kw_samples_parameters(&survey->samples, worst, measured->at);
    }
    return sqrt(largest);
}

static void find_changes(const KwSurvey *survey, double change[KW_MAX_DIRECTIONS]) {
    const int length = survey->samples.count * survey->function->width;
    for (int d = 0, step = survey->function->width; d < KW_MAX_DIRECTIONS; d++) {
        const int block = step * survey->nodes.count[d];
        for (int start = 0; start < length; start += block)
            for (int i = start + step; i < start + block; i++)
                change[d] = MAX(change[d], fabs(survey->values[i] - survey->values[i - step]));
        step = block;
    }
}

bool kw_function_measure(const KwFunction *function, const KwSpline *spline, const KwSpline *field,
                         const KwMeasureOptions *options, KwFieldError *measured,
                         GCancellable *cancellable, GError **error) {
    const KwMeasureOptions chosen = options ? *options : (KwMeasureOptions){0};
    KwSurveyOptions rule = {chosen.dense ? DENSE_POINTS : USUAL_POINTS, true, false};
    if (chosen.inner_points > 0)
        rule = (KwSurveyOptions){.extra_points = chosen.inner_points};
    g_autoptr(KwSurvey) survey = kw_survey_new(function, spline, rule);
    g_autoptr(KwProbe) probe = kw_probe_new(field);
    *measured = (KwFieldError){0};
    for (int d = 0; d < spline->space->directions; d++)
        measured->at[d] = measured->angle_at[d] = kw_knots_start(spline->space->knots[d]);

    double volume = 0;
    for (int e = 0; e < spline->space->elements; e++) {
        if (!kw_survey_visit(survey, e, cancellable, error))
            return false;
        kw_probe_load(probe, survey->local, &survey->nodes);
        const double largest = compare(survey, probe, chosen.angles, measured);
        volume += survey->local->volume;
        if (chosen.elements) {
            chosen.elements[e] = (KwElementError){.max = largest};
            find_changes(survey, chosen.elements[e].change);
        }
    }
    measured->rms = sqrt(measured->rms / volume);
    return true;
}
