#include "core/measure/closed.h"

#include "core/measure/measure-internal.h"
#include "core/spline/sample.h"

bool kw_spline_is_closed(const KwSpline *spline, int direction) {
    g_autoptr(KwSpline) start = kw_spline_face(spline, direction, 0);
    g_autoptr(KwSpline) end = kw_spline_face(spline, direction, 1);
    return kw_deviation_of(start, end, NULL).exact;
}
