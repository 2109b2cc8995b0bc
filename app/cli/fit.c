#include "app/cli/commands.h"

#include "app/cli/report.h"
#include "core/document/model-private.h"
#include "core/edit/fit/fit.h"
#include "core/formats/points/points.h"
#include "core/project/measure-private.h"

bool kw_command_fit(const KwRequest *request, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) lists = kw_points_load(request->arguments[0], warnings, error);
    if (!lists)
        return false;
    const KwPoints *list = lists->pdata[0];
    kw_cli_warn(request->arguments[0], warnings);

    const gint64 start = g_get_monotonic_time();
    const KwFitOptions options = {request->tolerance, request->degree, request->options.method};
    KwFitReport fit;
    g_autoptr(KwSpline) curve =
        kw_curve_fit(list->points, list->dimension, list->count, &options, &fit, NULL, error);
    if (!curve)
        return false;
    const KwSampled sampled = {
        .points_before = list->count,
        .directions = 1,
        .exact = fit.max <= kw_spline_exact_tolerance(curve),
        .method = fit.method,
        .error = {.rms = fit.rms, .max = fit.max, .at = {fit.at}},
        .seconds = {(double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC}};
    const int degree = kw_space_degree(kw_spline_space(curve), 0);
    if (degree < request->degree)
        kw_print_message("these points allow only degree %d", degree);

    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, list->name, curve);
    g_autoptr(GArray) picks = kw_cli_pick(model, request, error);
    g_autoptr(KwReport) report = kw_report_new_sampled(false);
    kw_report_add_sampled(report, 0, kw_model_object(model, 0), &sampled);
    return picks && kw_cli_save(model, request->output, error) &&
           kw_report_print(report, request->json, error);
}
