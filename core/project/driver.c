// The paper's Algorithm 3.3, “Bézier projection onto a spline basis”: fit each element, reconstruct
// its control values, and average them. Least squares shares the first step.
#include "core/project/driver.h"

#include "core/base/vector.h"
#include "core/project/least-squares.h"
#include "core/spline/spline-private.h"

#include <string.h>

// Reconstruction from a very short element multiplies the rounding errors of its fit. Where that
// would add more than NOISE to a control value, and the element has less than MINOR of the weight,
// it is left out. Any weights that sum to 1 give a projector (the paper's Lemma 3.2).
static const long double NOISE = 1e-10L;
static const long double MINOR = 0.01L;

// Where rounding may move the operator's control values by more than this fraction of their size,
// as at high degree, even KW_METHOD_BEZIER looks at least squares.
static const double NOISY_RESULT = 1e-9;

// Over the elements of one function, each with its weight.
typedef struct {
    double weight, noise;
} Sum;

// One spline whose unknown values are being fitted, in one of the two ways.
typedef struct {
    KwSpline *values;
    const bool *unknown;
    bool *started;

    // For the operator. It averages moves from the starts, which keeps a constant exact.
    Sum *sums;
    double *moves;

    KwLeastSquares *system; // for least squares
} Target;

static Target target_of(KwSpline *values, const bool *unknown) {
    return (Target){values, unknown, .started = g_new0(bool, kw_spline_point_count(values))};
}

static void clear_target(Target *target) {
    g_free(target->started);
    g_free(target->sums);
    g_free(target->moves);
    g_clear_pointer(&target->system, kw_least_squares_free);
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

bool kw_average_omits(long double share, long double noise) {
    return share < MINOR && share * noise > NOISE;
}

// The weights of section 3.1.1, “Bézier projection weighting scheme”, before they are divided by
// their sum; 0 for an element that does not count.
static double averaging_weight(KwAveraging averaging, const KwLocal *element, int a,
                               const KwLocalFit *fit, double noise) {
    const double *series = element->series + (size_t)a * element->terms;
    if (!isfinite(element->growths[a][0]) || !isfinite(noise))
        return 0;
    if (averaging == KW_AVERAGE_EQUAL)
        return 1;
    if (kw_average_omits(element->weights[a], noise))
        return 0;
    return averaging == KW_AVERAGE_PHYSICAL ? kw_dot(series, fit->stretch, element->terms)
                                            : series[0] * element->volume;
}

// Component c of control value a, from Rᵀ times the fit.
static double reconstruct(const KwLocal *element, int a, const KwLocalFit *fit, size_t c,
                          size_t width) {
    const double *row = element->reconstruction + (size_t)a * element->terms;
    double value = 0;
    for (int k = 0; k < element->terms; k++)
        value += row[k] * fit->series[k * width + c];
    return value;
}

static void add_to_average(const Target *target, KwAveraging averaging, const KwLocal *element,
                           const KwLocalFit *fit) {
    const KwSpline *values = target->values;
    const size_t width = values->dimension;
    for (int a = 0; a < element->element.functions; a++) {
        const size_t function = element->functions[a];
        if (!target->unknown[function])
            continue;
        double noise = fit->rounding;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            noise *= fit->noisy[d] ? element->growths[a][d] : 1;
        const double weight = averaging_weight(averaging, element, a, fit, noise);
        if (!(weight > 0))
            continue;
        target->sums[function].weight += weight;
        target->sums[function].noise += weight * noise;
        const double own = values->weights ? values->weights[function] : 1;
        for (size_t c = 0; c < width; c++)
            target->moves[function * width + c] +=
                weight * (fit->base[c] - values->points[function * width + c] +
                          reconstruct(element, a, fit, c, width) / own);
    }
}

// Either target may be NULL.
static bool visit_elements(const KwProblem *problem, Target *averaged, Target *best,
                           GError **error) {
    const KwSpline *shape = problem->values[KW_BY_OPERATOR];
    if (averaged) {
        averaged->sums = g_new0(Sum, kw_spline_point_count(shape));
        averaged->moves = g_new0(double, (size_t)kw_spline_point_count(shape) * shape->dimension);
    }
    if (best)
        best->system = kw_least_squares_new(best->values, best->unknown);
    g_autoptr(KwLocal) element = kw_local_new(shape->space, true);
    const int count = problem->elements ? (int)problem->elements->len : shape->space->elements;
    for (int e = 0; e < count; e++) {
        kw_local_load(element, problem->elements ? g_array_index(problem->elements, int, e) : e);

        // 1. The best polynomial on the element.
        KwLocalFit fit;
        if (g_cancellable_set_error_if_cancelled(problem->cancellable, error) ||
            !problem->source->fit(problem->source, element, &fit, error))
            return false;

        // 2. Its control values, by reconstruction; and 3. their weighted average.
        if (averaged && start_values(averaged, element, &fit))
            add_to_average(averaged, problem->averaging, element, &fit);

        if (best && start_values(best, element, &fit))
            kw_least_squares_add(best->system, element, &fit);
    }
    return true;
}

// Visits the elements, unless that has been done along with the operator.
static bool fit_least_squares(const KwProblem *problem, Target *target, GError **error) {
    if (!target->system && !visit_elements(problem, NULL, target, error))
        return false;
    kw_least_squares_solve(target->system, problem->negligible, problem->cancellable);
    repeat_wrapped(target);
    return !g_cancellable_set_error_if_cancelled(problem->cancellable, error);
}

// Raises `noise` to how far rounding may have moved an average, relative to the size of the values.
// A control value that no element determines is fitted by least squares, with the others held.
static bool finish_average(const KwProblem *problem, const Target *target, double *noise,
                           GError **error) {
    const size_t width = target->values->dimension;
    const size_t count = kw_spline_point_count(target->values);
    g_autofree bool *undetermined = g_new0(bool, count);
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        const Sum sum = target->sums[i];
        any |= undetermined[i] = target->unknown[i] && target->started[i] && sum.weight == 0;
        for (size_t c = 0; sum.weight > 0 && c < width; c++)
            target->values->points[i * width + c] += target->moves[i * width + c] / sum.weight;
        if (sum.weight > 0)
            *noise = MAX(*noise, sum.noise / sum.weight);
    }
    g_auto(Target) rest = target_of(target->values, undetermined);
    KwProblem exactly = *problem;
    exactly.negligible = 0;
    if (any && !fit_least_squares(&exactly, &rest, error))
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
    double noise = 0;
    if (!visit_elements(problem, &averaged, by_noise ? NULL : &best, error) ||
        !finish_average(problem, &averaged, &noise, error))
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
    if (!fit_least_squares(problem, &best, error) ||
        !problem->judge(problem, KW_BY_LEAST_SQUARES, &scores[KW_BY_LEAST_SQUARES], error))
        return false;
    if (kw_score_prefers(scores[KW_BY_LEAST_SQUARES], scores[KW_BY_OPERATOR], bezier && !by_noise))
        *way = KW_BY_LEAST_SQUARES;
    return true;
}
