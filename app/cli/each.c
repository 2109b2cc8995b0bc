#include "app/cli/each.h"

#include "core/edit/fields/normals.h"
#include "core/spline/spline-private.h"

double kw_task_lap(KwTask *task) {
    const gint64 start = task->lap_start;
    task->lap_start = g_get_monotonic_time();
    return (double)(task->lap_start - start) / G_USEC_PER_SEC;
}

static void drop_without_normals(const KwModel *model, GArray *picks) {
    g_autoptr(GArray) kept = g_array_new(false, false, sizeof(int));
    for (guint i = 0; i < picks->len; i++) {
        const int index = g_array_index(picks, int, i);
        if (kw_normals_of(kw_model_spline(model, index), &(KwNormals){0}, NULL))
            g_array_append_val(kept, index);
    }
    if (kept->len == 0 || kept->len == picks->len)
        return;
    kw_print_message("left as they are, for lack of normals: %u of %u objects",
                     picks->len - kept->len, picks->len);
    g_array_append_vals(g_array_set_size(picks, 0), kept->data, kept->len);
}

static bool run_on(KwModel *model, int index, KwTask task, KwTaskFunc *run, KwReport *report,
                   GError **error) {
    const KwObject *stored = kw_model_object(model, index);
    g_autoptr(KwObject) source = kw_object_with_original(stored, stored->result);
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    task.source = source;
    task.results = results;
    task.warnings = warnings;
    task.sampled = (KwSampled){.points_before = kw_spline_point_count(source->result),
                               .directions = source->result->space->directions};
    kw_task_lap(&task);
    if (!run(&task, error))
        return kw_cli_blame(model, index, error);

    kw_cli_warn(source->name, warnings);
    for (guint i = 0; i < results->len; i++) {
        kw_model_put(model, results->pdata[i]);
        kw_report_add_sampled(report, i == 0 ? index : kw_model_count(model) - 1, results->pdata[i],
                              &task.sampled);
    }
    return true;
}

bool kw_run_on_each(const KwRequest *request, KwModel *model, KwSampledKind kind, KwTaskFunc *run,
                    gpointer data, GError **error) {
    g_autoptr(GArray) picks = model ? kw_cli_pick(model, request, error) : NULL;
    if (!picks)
        return false;
    if (kind != KW_SAMPLED_FIELD && !request->objects)
        drop_without_normals(model, picks);

    const KwTask task = {.request = request,
                         .data = data,
                         .projection = {request->options.method, request->averaging, 0}};
    g_autoptr(KwReport) report = kw_report_new_sampled(kind);
    for (guint i = 0; i < picks->len; i++)
        if (!run_on(model, g_array_index(picks, int, i), task, run, report, error))
            return false;
    return kw_cli_save(model, request, kw_report_largest_error(report), error) &&
           kw_report_print(report, request, error);
}
