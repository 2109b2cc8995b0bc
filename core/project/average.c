#include "core/project/average.h"

#include "core/base/vector.h"
#include "core/spline/spline-private.h"

// Reconstruction from a very short element multiplies the rounding errors of its fit. Where that
// would add more than NOISE to a control value, and the element has less than MINOR of the weight,
// it is left out. Any weights that sum to 1 give a projector (the paper's Lemma 3.2).
static const long double NOISE = 1e-10L;
static const long double MINOR = 0.01L;

// Over the elements of one function, each with its weight.
typedef struct {
    double weight, noise;
} Sum;

struct KwAverage {
    KwSpline *values;
    const bool *unknown;
    KwAveraging averaging;
    Sum *sums;
    double *moves; // from the starts, which keeps a constant exact
};

bool kw_average_omits(long double share, long double noise) {
    return share < MINOR && share * noise > NOISE;
}

KwAverage *kw_average_new(KwSpline *values, const bool *unknown, KwAveraging averaging) {
    const size_t count = kw_spline_point_count(values);
    KwAverage *average = g_new(KwAverage, 1);
    *average = (KwAverage){values, unknown, averaging, g_new0(Sum, count),
                           g_new0(double, count * values->dimension)};
    return average;
}

void kw_average_free(KwAverage *average) {
    g_free(average->sums);
    g_free(average->moves);
    g_free(average);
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

void kw_average_add(KwAverage *average, const KwLocal *element, const KwLocalFit *fit) {
    const KwSpline *values = average->values;
    const size_t width = values->dimension;
    for (int a = 0; a < element->element.functions; a++) {
        const size_t function = element->functions[a];
        if (!average->unknown[function])
            continue;
        double noise = fit->rounding;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            noise *= fit->noisy[d] ? element->growths[a][d] : 1;
        const double weight = averaging_weight(average->averaging, element, a, fit, noise);
        if (!(weight > 0))
            continue;
        average->sums[function].weight += weight;
        average->sums[function].noise += weight * noise;
        const double own = values->weights ? values->weights[function] : 1;
        for (size_t c = 0; c < width; c++)
            average->moves[function * width + c] +=
                weight * (fit->base[c] - values->points[function * width + c] +
                          reconstruct(element, a, fit, c, width) / own);
    }
}

double kw_average_finish(KwAverage *average, bool *undetermined) {
    const size_t width = average->values->dimension;
    const size_t count = kw_spline_point_count(average->values);
    double noise = 0;
    for (size_t i = 0; i < count; i++) {
        const Sum sum = average->sums[i];
        undetermined[i] = average->unknown[i] && sum.weight == 0;
        for (size_t c = 0; sum.weight > 0 && c < width; c++)
            average->values->points[i * width + c] += average->moves[i * width + c] / sum.weight;
        if (sum.weight > 0)
            noise = MAX(noise, sum.noise / sum.weight);
    }
    return noise;
}
