// Selecting and comparing, which make no new shapes.
#include "core/operations/operations.h"

#include "core/base/fail.h"
#include "core/operations/operation.h"
#include "core/project/measure.h"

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
        const KwSpline *a = kw_model_spline(model, index);
        const KwSpline *b = kw_model_spline(second, partner);
        const gint64 start = g_get_monotonic_time();
        KwDeviation deviation;
        if (!kw_spline_measure(a, b, &deviation, cancellable, error))
            return kw_operation_blame(&op, index, error);
        const int entry = kw_operation_enter(&op, index, partner, a, b);
        kw_operation_enter_deviation(&op, entry, &deviation, b);
        kw_report_set(report, entry, KW_FIGURE_PROJECT_SECONDS, 0);
        kw_report_set(report, entry, KW_FIGURE_MEASURE_SECONDS,
                      (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC);
    }
    return kw_operation_finish(&op, second, KW_FIGURE_OBJECT, error);
}
