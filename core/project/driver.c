#include "core/project/driver.h"

#include "core/project/least-squares.h"
#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

// Where rounding may move the operator's control values by more than this fraction of their size,
// as at high degree, even KW_METHOD_BEZIER looks at least squares.
static const double NOISY_RESULT = 1e-9;

// One spline whose unknown values are being fitted.
typedef struct {
    KwSpline *values;
    const bool *unknown;
    bool *started;
} Target;

static Target target_of(KwSpline *values, const bool *unknown) {
    return (Target){values, unknown, g_new0(bool, kw_spline_point_count(values))};
}

static void clear_target(Target *target) {
    g_free(target->started);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Target, clear_target)

// An unknown value starts from one that the source has on its support. Returns whether the element
// has any.
static bool start_values(const Target *target, const KwLocal *element, const KwLocalFit *fit) {
    const size_t width = target->values->dimension;
    bool any = false;
    for (int a = 0; a < element->element.functions; a++) {
        const size_t function = element->functions[a];
        any |= target->unknown[function];
        if (target->unknown[function] && !target->started[function])
            memcpy(target->values->points + function * width, fit->base, width * sizeof(double));
        target->started[function] = true;
    }
    return any;
}

// Elements name the first of the functions that a periodic direction repeats.
static void repeat_wrapped(const Target *target) {
    const KwSpline *values = target->values;
    const size_t width = values->dimension;
    const int count = kw_spline_point_count(values);
    for (int i = 0; i < count; i++)
        if (target->unknown[i] && !target->started[i])
            memmove(values->points + i * width,
                    values->points + kw_space_wrap(values->space, i) * width,
                    width * sizeof(double));
}

// The paper's Algorithm 3.3, “Bézier projection onto a spline basis”. Least squares shares its
// first step. Either `average` or `system` may be NULL, and `targets` are theirs.
static bool visit_elements(const KwProblem *problem, const Target *const targets[KW_WAYS],
                           KwAverage *average, KwLeastSquares *system, GError **error) {
    const KwSpace *space = problem->values[KW_BY_OPERATOR]->space;
    g_autoptr(KwLocal) element = kw_local_new(space, true);
    const int count = problem->elements ? (int)problem->elements->len : space->elements;
    for (int e = 0; e < count; e++) {
        kw_local_load(element, problem->elements ? g_array_index(problem->elements, int, e) : e);

        // 1. The best polynomial on the element.
        KwLocalFit fit;
        if (g_cancellable_set_error_if_cancelled(problem->cancellable, error) ||
            !problem->source->fit(problem->source, element, &fit, error))
            return false;

        // 2. Its control values, by reconstruction; and 3. their weighted average.
        if (average && start_values(targets[KW_BY_OPERATOR], element, &fit))
            kw_average_add(average, element, &fit);

        if (system && start_values(targets[KW_BY_LEAST_SQUARES], element, &fit))
            kw_least_squares_add(system, element, &fit);
    }
    return true;
}

static bool solve(const KwProblem *problem, const Target *target, KwLeastSquares *system,
                  GError **error) {
    kw_least_squares_solve(system, problem->negligible, problem->cancellable);
    repeat_wrapped(target);
    return !g_cancellable_set_error_if_cancelled(problem->cancellable, error);
}

static bool fit_least_squares(const KwProblem *problem, const Target *target, GError **error) {
    g_autoptr(KwLeastSquares) system = kw_least_squares_new(target->values, target->unknown);
    return visit_elements(problem, (const Target *[]){NULL, target}, NULL, system, error) &&
           solve(problem, target, system, error);
}

// A control value that no element determines is fitted by least squares, with the others held.
static bool finish_average(const KwProblem *problem, const Target *target, KwAverage *average,
                           double *noise, GError **error) {
    const int count = kw_spline_point_count(target->values);
    g_autofree bool *undetermined = g_new0(bool, count);
    *noise = kw_average_finish(average, undetermined);
    bool any = false;
    for (int i = 0; i < count; i++)
        any |= undetermined[i] &= target->started[i];
    if (any && !fit_least_squares(problem, &(Target){target->values, undetermined, target->started},
                                  error))
        return false;
    repeat_wrapped(target);
    return true;
}

bool kw_project(const KwProblem *problem, KwWay *way, GError **error) {
    g_auto(Target) averaged =
        target_of(problem->values[KW_BY_OPERATOR], problem->unknown[KW_BY_OPERATOR]);
    g_auto(Target) best =
        target_of(problem->values[KW_BY_LEAST_SQUARES], problem->unknown[KW_BY_LEAST_SQUARES]);
    *way = problem->method == KW_METHOD_L2 ? KW_BY_LEAST_SQUARES : KW_BY_OPERATOR;
    if (*way == KW_BY_LEAST_SQUARES)
        return fit_least_squares(problem, &best, error);

    // Under KW_METHOD_BEZIER least squares only makes up for rounding. Of samples, the noise tells
    // beforehand whether that can be needed.
    const bool bezier = problem->method == KW_METHOD_BEZIER;
    const bool by_noise = bezier && problem->source->sampled;
    g_autoptr(KwAverage) average =
        kw_average_new(averaged.values, averaged.unknown, problem->averaging);
    g_autoptr(KwLeastSquares) system =
        by_noise ? NULL : kw_least_squares_new(best.values, best.unknown);
    double noise = 0;
    if (!visit_elements(problem, (const Target *[]){&averaged, &best}, average, system, error) ||
        !finish_average(problem, &averaged, average, &noise, error))
        return false;
    if (by_noise && (noise <= NOISY_RESULT || problem->averaging == KW_AVERAGE_EQUAL))
        return true;

    KwScore scores[KW_WAYS];
    if (!problem->judge(problem, KW_BY_OPERATOR, &scores[KW_BY_OPERATOR], error))
        return false;
    const double rms = scores[KW_BY_OPERATOR].rms;
    if (scores[KW_BY_OPERATOR].flawless ||
        (by_noise && isfinite(rms) && rms > noise * problem->source->magnitude))
        return true;
    if (!(system ? solve(problem, &best, system, error)
                 : fit_least_squares(problem, &best, error)) ||
        !problem->judge(problem, KW_BY_LEAST_SQUARES, &scores[KW_BY_LEAST_SQUARES], error))
        return false;
    if (kw_score_prefers(scores[KW_BY_LEAST_SQUARES], scores[KW_BY_OPERATOR], bezier && !by_noise))
        *way = KW_BY_LEAST_SQUARES;
    return true;
}
