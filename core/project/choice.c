#include "core/project/choice.h"

#include "core/base/fail.h"
#include "core/measure/measure-private.h"
#include "core/spline/spline-private.h"

#include <math.h>

// KW_METHOD_AUTO takes least squares where that divides the L2 error by more than this.
static const double WORTHWHILE = 2;

// Weights that agree to this fraction give the same rational basis.
static const double SAME_WEIGHT = 1e-13;

// A small L2 error can hide a large one on a short span, so exactness takes a search of its own.
KwScore kw_score_of(const KwSpline *original, const KwSpline *result, const KwGauge *const *gauges,
                    GCancellable *cancellable) {
    if (!kw_spline_in_range(result))
        return (KwScore){.rms = INFINITY};
    const KwGauged found = gauges
                               ? kw_gauges_read(gauges, original, result)
                               : (KwGauged){kw_spline_rms(original, result, cancellable), INFINITY};
    const double tolerance = kw_spline_exact_tolerance(original);
    KwDeviation deviation = {.exact = found.bound <= tolerance / 2};
    if (!deviation.exact && found.rms <= tolerance)
        kw_spline_measure(original, result, &deviation, cancellable, NULL);
    return (KwScore){found.rms, deviation.exact,
                     deviation.exact &&
                         found.rms <= KW_RMS_ROUNDING * kw_spline_magnitude(original)};
}

bool kw_score_prefers(KwScore l2, KwScore bezier, bool only_lossless) {
    if (bezier.flawless)
        return false;
    if (l2.exact != bezier.exact)
        return l2.exact;
    return WORTHWHILE * l2.rms < bezier.rms && (l2.exact || !only_lossless);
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
