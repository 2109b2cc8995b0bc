#include "core/project/choice.h"

#include "core/base/fail.h"
#include "core/measure/measure-internal.h"
#include "core/spline/spline-private.h"

#include <math.h>

// KW_METHOD_AUTO takes least squares where that divides the L2 error by more than this.
static const double WORTHWHILE = 2;

// Weights that agree to this fraction give the same rational basis.
static const double SAME_WEIGHT = 1e-13;

// Up to three coordinates, from `first` on.
static KwSpline *coordinates_of(const KwSpline *spline, int first) {
    if (spline->dimension <= 3)
        return kw_spline_ref(spline);
    const size_t count = kw_spline_point_count(spline);
    const size_t width = MIN(spline->dimension - first, 3);
    double *points = g_new(double, count *width);
    for (size_t i = 0; i < count * width; i++)
        points[i] = spline->points[i / width * spline->dimension + first + i % width];
    return kw_spline_take(spline->space, (int)width, points,
                          g_memdup2(spline->weights, count * sizeof(double)));
}

// A small L2 error can hide a large one on a short span, so exactness takes a search of its own.
KwScore kw_score_of(const KwSpline *original, const KwSpline *result, const KwL2Estimate *known,
                    GCancellable *cancellable) {
    if (!kw_spline_in_range(result))
        return (KwScore){.rms = INFINITY};
    const double tolerance = kw_spline_exact_tolerance(original);
    KwScore score = {.rms = known ? known->rms : 0, .exact = true};
    for (int c = 0; c < original->dimension; c += 3) {
        g_autoptr(KwSpline) a = coordinates_of(original, c);
        g_autoptr(KwSpline) b = coordinates_of(result, c);
        if (!known)
            score.rms = hypot(score.rms, kw_spline_rms(a, b, cancellable));
        score.exact =
            score.exact &&
            ((known && known->bound <= tolerance / 2) ||
             (score.rms <= tolerance && kw_deviation_of(a, b, cancellable).max <= tolerance));
    }
    score.flawless = score.exact && score.rms <= KW_RMS_ROUNDING * kw_spline_magnitude(original);
    return score;
}

bool kw_score_prefers(KwScore l2, KwScore bezier, bool only_lossless) {
    if (bezier.flawless)
        return false;
    if (l2.exact != bezier.exact)
        return l2.exact;
    return WORTHWHILE * l2.rms < bezier.rms && (l2.exact || !only_lossless);
}

bool kw_score_is_clear(KwScore l2, KwScore bezier, double doubt, bool only_lossless) {
    return bezier.flawless || (!l2.exact && !bezier.exact && l2.rms > 2 * doubt &&
                               (only_lossless || WORTHWHILE * (l2.rms - doubt) > bezier.rms));
}

bool kw_same_weights(const KwSpline *a, const KwSpline *b) {
    for (int i = 0; a->weights && i < kw_spline_point_count(a); i++)
        if (!(fabs(a->weights[i] - b->weights[i]) <= SAME_WEIGHT * a->weights[i]))
            return false;
    return true;
}

bool kw_check_result(const KwSpline *result, GError **error) {
    return kw_spline_in_range(result) ||
           kw_fail(error, KW_ERROR_REFUSED,
                   "the projection throws control points or weights out of range at this degree "
                   "and these knots; least squares with held ends is the stablest");
}
