// Visits every element of a spline, and evaluates a function at its Gauss points.
#pragma once

#include "core/project/function.h"

enum {
    KW_MOST_EXTRA_POINTS = 16,
    KW_MOST_NODES = KW_MAX_ORDER + KW_MOST_EXTRA_POINTS + 2,
};

typedef struct {
    int extra_points;  // per direction, beyond degree + 1
    bool borders;      // the element's ends are nodes too, without weight
    bool reconstructs; // as in kw_local_new()
} KwSurveyOptions;

typedef struct {
    const KwFunction *function;
    KwLocal *local;
    KwNodes nodes;
    KwSamples samples;
    double *values;  // of the function at the samples
    double *weights; // of the samples in the element's mean

    double at[KW_MAX_DIRECTIONS][KW_MOST_NODES];
    double *fitters[KW_MAX_DIRECTIONS]; // from samples to series: order × count
    double *work;
} KwSurvey;

// `function` and `spline` must outlive it.
KwSurvey *kw_survey_new(const KwFunction *function, const KwSpline *spline,
                        KwSurveyOptions options);
void kw_survey_free(KwSurvey *survey);

// Loads an element and evaluates the function. Fails once cancelled, and as kw_function_evaluate().
bool kw_survey_visit(KwSurvey *survey, int element, GCancellable *cancellable, GError **error);

// The series of the best fit to `values`, which has at most the function's width: terms × width.
// It is valid until the next call.
double *kw_survey_fit(const KwSurvey *survey, const double *values, int width);

// The same for the weight function times the function minus its value at the first sample, which
// is stored in `base`. Fitting differences keeps a constant exact. This uses up the values.
double *kw_survey_fit_relative(const KwSurvey *survey, double *base);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSurvey, kw_survey_free)
