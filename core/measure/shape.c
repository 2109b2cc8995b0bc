#include "core/base/fail.h"
#include "core/measure/measure-internal.h"
#include "core/measure/shape-samples.h"
#include "core/spline/spline-private.h"

bool kw_shape_measure(KwShape a, KwShape b, double limit, KwDeviation *deviation,
                      GCancellable *cancellable, GError **error) {
    if (a.spline->space->directions > 2 || b.spline->space->directions > 2)
        return kw_fail(error, KW_ERROR_INVALID, "volumes cannot be measured by shape");
    g_autoptr(KwLocator) first = kw_locator_new(a);
    g_autoptr(KwLocator) second = kw_locator_new(b);
    const KwShapeSamples back = kw_shape_sample(second, first, cancellable);
    const double max = fmax(back.max, kw_shape_sample(first, second, cancellable).max);
    *deviation = (KwDeviation){.rms = back.rms,
                               .max = max,
                               .bound = 1.08 * max,
                               .exact = max <= kw_spline_exact_tolerance(a.spline)};
    if (limit > 0 && deviation->bound > limit)
        deviation->bound = INFINITY;
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
