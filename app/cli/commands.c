// info, convert and compare.
#include "app/cli/commands.h"

#include "app/cli/report.h"
#include "core/base/fail.h"

// The picked objects of the first file, listed in `report`.
static KwModel *load_picked(KwRequest *request, KwReport *report, GError **error) {
    g_autoptr(KwModel) model = kw_cli_open(request, request->arguments[0], error);
    g_autoptr(GArray) picks = model ? kw_cli_pick(model, request, error) : NULL;
    if (!picks)
        return NULL;
    KwModel *picked = kw_model_new(kw_model_units(model));
    for (guint i = 0; i < picks->len; i++) {
        const int index = g_array_index(picks, int, i);
        kw_model_put(picked, kw_model_object(model, index));
        kw_report_add(report, index, kw_model_object(model, index));
    }
    return picked;
}

bool kw_command_info(KwRequest *request, GError **error) {
    g_autoptr(KwReport) report = kw_report_new(KW_REPORT_SPACES);
    g_autoptr(KwModel) model = load_picked(request, report, error);
    return model && kw_report_print(report, request, error);
}

bool kw_command_convert(KwRequest *request, GError **error) {
    g_autoptr(KwReport) report = kw_report_new(KW_REPORT_SPACES);
    g_autoptr(KwModel) model = load_picked(request, report, error);
    return model && kw_cli_save(model, request, 0, error) &&
           kw_report_print(report, request, error);
}

// The second spline as a result of the first.
static KwObject *compare(const KwObject *first, const KwSpline *second, GError **error) {
    g_autoptr(KwObject) pair = kw_object_new(first->name, second);
    kw_spline_unref(pair->original);
    pair->original = kw_spline_ref(first->result);
    pair->measured = false;
    return kw_object_measured(pair, NULL, error);
}

bool kw_command_compare(KwRequest *request, GError **error) {
    g_autoptr(KwModel) first = kw_cli_open(request, request->arguments[0], error);
    g_autoptr(KwModel) second =
        first ? kw_cli_open_beside(request, request->arguments[1], error) : NULL;
    g_autoptr(GArray) picks = second ? kw_cli_pick(first, request, error) : NULL;
    if (!picks)
        return false;
    // The second file may hold just the picked objects, as `convert --object` writes them.
    const bool parallel = kw_model_count(second) == kw_model_count(first);
    if (!parallel && kw_model_count(second) != (int)picks->len)
        return kw_fail(error, KW_ERROR_REFUSED, "the files have %d and %d objects",
                       kw_model_count(first), kw_model_count(second));

    g_autoptr(KwReport) report = kw_report_new(KW_REPORT_ERRORS);
    for (int i = 0; i < (int)picks->len; i++) {
        const int index = g_array_index(picks, int, i);
        g_autoptr(KwObject) pair = compare(kw_model_object(first, index),
                                           kw_model_spline(second, parallel ? index : i), error);
        if (!pair)
            return kw_cli_blame(first, index, error);
        kw_report_add(report, index, pair);
    }
    return kw_report_print(report, request, error);
}
