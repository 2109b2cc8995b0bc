#include "app/cli/commands.h"

#include "app/cli/report.h"
#include "core/formats/points/points.h"
#include "core/measure/measure-private.h"
#include "core/spline/spline-private.h"

static KwSpline *fit_list(const KwRequest *request, const KwObject *polygon, KwSampled *sampled,
                          GError **error) {
    const gint64 start = g_get_monotonic_time();
    const KwFitOptions options = {request->tolerance, request->degree, request->options.method,
                                  request->units};
    const KwSpline *list = polygon->result;
    const int count = kw_spline_point_count(list);
    KwFitReport fit;
    KwSpline *curve =
        kw_curve_fit(list->points, list->dimension, count, &options, &fit, NULL, error);
    if (!curve)
        return NULL;
    *sampled = (KwSampled){.points_before = count,
                           .directions = 1,
                           .exact = fit.max <= kw_spline_exact_tolerance(curve),
                           .method = fit.method,
                           .error = {.rms = fit.rms, .max = fit.max, .at = {fit.at}},
                           .fit = fit,
                           .seconds = {(double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC}};
    const int degree = kw_space_degree(kw_spline_space(curve), 0);
    if (degree < request->degree)
        kw_print_message("the points of %s allow only degree %d", polygon->name, degree);
    return curve;
}

bool kw_command_fit(KwRequest *request, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(KwModel) polygons = kw_points_load_model(request->arguments[0], warnings, error);
    if (!polygons)
        return false;
    kw_cli_warn(request->arguments[0], warnings);
    g_autoptr(GArray) picks = kw_cli_pick(polygons, request, error);
    if (!picks || !kw_cli_adopt_units(request, kw_model_units(polygons), error))
        return false;

    g_autoptr(KwModel) model = kw_model_new(request->units);
    g_autoptr(KwReport) report = kw_report_new_sampled(KW_SAMPLED_FIT);
    for (int i = 0; i < (int)picks->len; i++) {
        const int index = g_array_index(picks, int, i);
        KwSampled sampled;
        g_autoptr(KwSpline) curve =
            fit_list(request, kw_model_object(polygons, index), &sampled, error);
        if (!curve)
            return kw_cli_blame(polygons, index, error);
        kw_model_add(model, kw_model_name(polygons, index), curve);
        kw_report_add_sampled(report, index, kw_model_object(model, i), &sampled);
    }
    return kw_cli_save(model, request, kw_report_largest_error(report), error) &&
           kw_report_print(report, request, error);
}
