#include "core/spline/raw.h"

#include "core/base/language.h"
#include "core/spline/spline-private.h"

void kw_raw_spline_clear(KwRawSpline *raw) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(raw->knots[d]);
    g_free(raw->points);
    g_free(raw->weights);
    *raw = (KwRawSpline){0};
}

void kw_raw_spline_divide(KwRawSpline *raw) {
    for (size_t i = 0; i < (size_t)raw->count * raw->dimension; i++)
        raw->points[i] /= raw->weights[i / raw->dimension];
}

KwSpline *kw_raw_spline_finish(const KwRawSpline *raw, GError **error) {
    g_autoptr(GPtrArray) knots = g_ptr_array_new_with_free_func((GDestroyNotify)kw_knots_unref);
    for (int d = 0; d < raw->directions; d++) {
        KwKnots *next = kw_knots_new(raw->degree[d], raw->knots[d], raw->length[d], false, error);
        if (!next) {
            g_prefix_error(error, _("direction %s: "), kw_direction_name(d));
            return NULL;
        }
        g_ptr_array_add(knots, next);
    }
    bool rational = false;
    for (int i = 0; raw->weights && i < raw->count; i++)
        rational |= raw->weights[i] != 1;
    g_autoptr(KwSpace) space =
        kw_space_new_tensor(raw->directions, (KwKnots *const *)knots->pdata, error);
    return space ? kw_spline_new(space, raw->dimension, raw->count, raw->points,
                                 rational ? raw->weights : NULL, error)
                 : NULL;
}
