#include "core/measure/closed.h"

#include "core/measure/measure.h"
#include "core/spline/sample.h"

bool kw_spline_is_closed(const KwSpline *spline, int direction) {
    g_autoptr(KwSpline) start = kw_spline_face(spline, direction, 0);
    g_autoptr(KwSpline) end = kw_spline_face(spline, direction, 1);
    KwDeviation gap = {0};
    return kw_spline_measure(start, end, &gap, NULL, NULL) && gap.exact;
}
