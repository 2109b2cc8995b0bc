#include "core/project/measure.h"

#include "core/measure/measure-internal.h"
#include "core/project/convert.h"
#include "core/spline/unstructured.h"

// `spline` in the kind that it can share with `other`.
static KwSpline *comparable(const KwSpline *spline, const KwSpline *other, const KwSpace *over,
                            GError **error) {
    if (kw_spaces_share_atlas(spline->space, other->space))
        return kw_spline_ref(spline);
    g_autoptr(KwSpline) plain =
        spline->space->extracted ? kw_extracted_to_strip(spline) : kw_spline_ref(spline);
    return other->space->tspline ? kw_spline_to_tspline(plain, over, error)
                                 : g_steal_pointer(&plain);
}

bool kw_spline_measure(const KwSpline *a, const KwSpline *b, KwDeviation *deviation,
                       GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(a && b && deviation, false);
    if (!kw_space_check_domain(a->space, b->space, error))
        return false;

    g_autoptr(KwSpline) first = comparable(a, b, b->space, error);
    g_autoptr(KwSpline) second = first ? comparable(b, a, b->space, error) : NULL;
    if (!second)
        return false;
    const KwDeviation found = kw_deviation_of(first, second, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    *deviation = found;
    deviation->exact = found.max <= kw_spline_exact_tolerance(a);
    return true;
}
