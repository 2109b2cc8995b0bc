#include "app/cli/commands.h"

#include "app/cli/print.h"
#include "app/cli/report.h"

static bool open_input(KwRequest *request, GError **error) {
    return kw_request_open(request, kw_model_load, request->arguments[0], error);
}

// Prints the operation's warnings. Then saves and reports `result`, which it takes, unless that is
// NULL after a refusal.
static bool conclude(const KwRequest *request, KwModel *result, KwColumns columns, GError **error) {
    g_autoptr(KwModel) taken = result;
    for (const char *const *warning = kw_report_warnings(request->report); *warning; warning++)
        kw_print_message("%s", *warning);
    return taken && (!request->output || kw_request_save(request, taken, error)) &&
           kw_print_report(request, taken, columns, error);
}

bool kw_command_select(KwRequest *request, GError **error) {
    if (!open_input(request, error))
        return false;
    KwModel *result = kw_model_select(request->model, request->options, request->report, error);
    return conclude(request, result, KW_NUMBERS_OF_SOURCES, error);
}

static KwColumns columns_of_metric(const KwRequest *request) {
    return KW_COLUMNS_LENGTHS | KW_COLUMNS_BOUND | KW_NAME_OF_METRIC |
           (request->metric == KW_METRIC_SHAPE ? KW_COLUMNS_ANGLE : 0);
}

bool kw_command_compare(KwRequest *request, GError **error) {
    g_autoptr(KwModel) other = open_input(request, error)
                                   ? kw_request_open_beside(request, request->arguments[1], error)
                                   : NULL;
    if (!other)
        return false;
    const bool measured =
        kw_model_compare(request->model, other, request->options, request->report, NULL, error);
    return conclude(request, measured ? kw_model_ref(other) : NULL,
                    KW_NUMBERS_OF_SOURCES | columns_of_metric(request), error);
}

bool kw_command_apply(KwRequest *request, GError **error) {
    if (!open_input(request, error))
        return false;
    KwModel *result = kw_model_apply(request->model, (const char *const *)request->arguments + 1,
                                     request->options, request->report, NULL, error);
    return conclude(request, result, KW_COLUMNS_LENGTHS | KW_COLUMNS_BOUND | KW_COLUMNS_METHOD,
                    error);
}

bool kw_command_simplify(KwRequest *request, GError **error) {
    if (!open_input(request, error))
        return false;
    KwModel *result = kw_model_simplify(request->model, request->tolerance.value, request->options,
                                        request->report, NULL, error);
    return conclude(request, result, columns_of_metric(request) | KW_COLUMNS_METHOD, error);
}

static const KwColumns NORMAL_COLUMNS =
    KW_COLUMNS_BOUND | KW_COLUMNS_ANGLE | KW_COLUMNS_METHOD | KW_OF_NORMALS;

bool kw_command_normals(KwRequest *request, GError **error) {
    if (!open_input(request, error))
        return false;
    KwModel *result =
        kw_model_lift_normals(request->model, request->options, request->report, NULL, error);
    return conclude(request, result, NORMAL_COLUMNS, error);
}

bool kw_command_offset(KwRequest *request, GError **error) {
    if (!open_input(request, error))
        return false;
    KwModel *result =
        kw_model_offset(request->model, request->distance.value, request->tolerance.value,
                        request->options, request->report, NULL, error);
    return conclude(request, result, KW_COLUMNS_LENGTHS | NORMAL_COLUMNS, error);
}

bool kw_command_thicken(KwRequest *request, GError **error) {
    if (!open_input(request, error))
        return false;
    KwModel *result =
        kw_model_thicken(request->model, request->thickness.value, request->tolerance.value,
                         request->options, request->report, NULL, error);
    return conclude(request, result, KW_COLUMNS_LENGTHS | NORMAL_COLUMNS, error);
}

bool kw_command_project(KwRequest *request, GError **error) {
    if (!kw_formula_check(request->function, error) || !open_input(request, error))
        return false;
    KwModel *result = kw_model_project_formula(request->model, request->name, request->function,
                                               request->options, request->report, NULL, error);
    return conclude(request, result, KW_COLUMNS_METHOD, error);
}

bool kw_command_transfer(KwRequest *request, GError **error) {
    g_autoptr(KwModel) from = kw_request_open(request, kw_model_load, request->arguments[1], error)
                                  ? kw_request_open_beside(request, request->arguments[0], error)
                                  : NULL;
    if (!from)
        return false;
    KwModel *result = kw_model_transfer_field(request->model, request->name, from, request->options,
                                              request->report, NULL, error);
    return conclude(request, result, KW_COLUMNS_METHOD, error);
}

bool kw_command_fit(KwRequest *request, GError **error) {
    if (!kw_request_open(request, kw_model_load_points, request->arguments[0], error))
        return false;
    KwModel *result = kw_model_fit(request->model, request->tolerance.value, request->options,
                                   request->report, NULL, error);
    return conclude(request, result,
                    KW_NUMBERS_OF_SOURCES | KW_COLUMNS_LENGTHS | KW_COLUMNS_FIT | KW_COLUMNS_METHOD,
                    error);
}
