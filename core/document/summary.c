#include "core/document/summary.h"

#include <math.h>

KwSummary kw_summary_of(const GPtrArray *objects) {
    KwSummary summary = {0};
    for (guint i = 0; i < objects->len; i++) {
        const KwObject *object = g_ptr_array_index(objects, i);
        summary.points_before += kw_spline_point_count(object->original);
        summary.points += kw_spline_point_count(object->result);
        summary.edited += kw_object_is_edited(object);
        if (object->deviation.exact)
            continue;
        if (!summary.worst || object->deviation.max > summary.worst->deviation.max)
            summary.worst = object;
        summary.bound = fmax(summary.bound, object->deviation.bound);
        summary.rms = hypot(summary.rms, object->deviation.rms);
        summary.fitted++;
        summary.with_l2 += object->report.method == KW_METHOD_L2;
        summary.reweighted |= object->report.reweighted;
    }
    summary.rms /= sqrt(MAX(summary.fitted, 1));
    return summary;
}
