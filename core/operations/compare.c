// Selecting and comparing, which make no new shapes.
#include "core/operations/operations.h"

#include "core/base/fail.h"
#include "core/operations/operation.h"
#include "core/project/measure.h"
#include "core/spline/spline-private.h"

KwModel *kw_model_select(const KwModel *model, const KwOptions *options, KwReport *report,
                         GError **error) {
    g_return_val_if_fail(model, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, NULL);
    if (!kw_operation_choose(&op, error))
        return NULL;
    KwModel *selected = kw_model_new(kw_model_units(model));
    for (guint i = 0; i < op.chosen->len; i++) {
        const int index = kw_operation_chosen(&op, i);
        const KwObject *object = kw_model_object(op.model, index);
        kw_model_put(selected, object);
        kw_operation_enter(&op, index, (int)i, object->result, object->result);
    }
    kw_operation_finish(&op, selected, KW_FIGURE_OBJECT, NULL);
    return selected;
}

static KwShape shape_of(const KwModel *model, int index) {
    const KwObject *object = kw_model_object(model, index);
    return (KwShape){object->result, kw_object_trims(object)};
}

static bool measure(const KwOperation *op, KwShape a, KwShape b, KwDeviation *deviation, GError **error) {
    if (op->options->metric == KW_METRIC_SHAPE)
        return kw_shape_measure(a, b, 0, deviation, op->cancellable, error);
    g_autoptr(GError) refusal = NULL;
    if (MAX(a.spline->space->directions, b.spline->space->directions) <= 2 &&
        !kw_space_check_domain(a.spline->space, b.spline->space, &refusal))
        return kw_fail(error, refusal->code, "%s; --metric shape measures between any two shapes", refusal->message);
    return kw_spline_measure(a.spline, b.spline, deviation, op->cancellable, error);
}

bool kw_model_compare(const KwModel *model, const KwModel *other, const KwOptions *options,
                      KwReport *report, GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(model && other && report, false);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    g_autoptr(KwModel) second = kw_operation_convert(&op, other, error);
    if (!second || !kw_operation_choose(&op, error))
        return false;
    const bool parallel = kw_model_count(second) == kw_model_count(model);
    if (!parallel && kw_model_count(second) != (int)op.chosen->len)
        return kw_fail(error, KW_ERROR_REFUSED, "the files have %d and %d objects",
                       kw_model_count(model), kw_model_count(second));

    for (guint i = 0; i < op.chosen->len; i++) {
        const int index = kw_operation_chosen(&op, i);
        const int partner = parallel ? index : (int)i;
        const KwShape a = shape_of(model, index);
        const KwShape b = shape_of(second, partner);
        const gint64 start = g_get_monotonic_time();
        KwDeviation deviation;
        if (!measure(&op, a, b, &deviation, error))
            return kw_operation_blame(&op, index, error);
        const int entry = kw_operation_enter(&op, index, partner, a.spline, b.spline);
        kw_operation_enter_deviation(&op, entry, &deviation, b.spline);
        kw_report_set(report, entry, KW_FIGURE_PROJECT_SECONDS, 0);
        kw_report_set(report, entry, KW_FIGURE_MEASURE_SECONDS,
                      (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC);
        if (op.options->metric != KW_METRIC_SHAPE)
            continue;
        kw_operation_enter_angle(&op, entry, &deviation, a, b);
        if (!deviation.exact && deviation.bound > KW_SHAPE_CLOSENESS * deviation.max)
            kw_report_warn(report, "object %d (%s): the bound holds, but could not be narrowed to within 10%% of the largest distance found", index, kw_model_name(model, index));
    }
    return kw_operation_finish(&op, second, KW_FIGURE_OBJECT, error);
}
