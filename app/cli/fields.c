#include "app/cli/commands.h"

#include "app/cli/each.h"
#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/edit/fields/formula.h"
#include "core/edit/fields/transfer.h"
#include "core/edit/offset/thicken.h"
#include "core/measure/measure-private.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

#include <math.h>

static bool run_on_input(KwRequest *request, KwSampledKind kind, KwTaskFunc *run, gpointer data,
                         GError **error) {
    g_autoptr(KwModel) model = kw_cli_open(request, request->arguments[0], error);
    return kw_run_on_each(request, model, kind, run, data, error);
}

static void store_field(KwTask *task, const char *name, const KwSpline *field) {
    g_autoptr(KwSpline) spline = kw_spline_with_field(task->source->result, name, field);
    g_ptr_array_add(task->results, kw_object_with_original(task->source, spline));
    task->sampled.exact = task->sampled.error.max <= kw_spline_exact_tolerance(field);
    task->sampled.seconds[1] = kw_task_lap(task);
}

static bool lift_normals(KwTask *task, GError **error) {
    const KwSpline *spline = task->source->result;
    KwSampled *sampled = &task->sampled;
    g_autoptr(KwSpline) lifted =
        kw_normals_lift(spline, &task->projection, &sampled->method, NULL, error);
    sampled->seconds[0] = kw_task_lap(task);
    if (!lifted || !kw_normals_measure(spline, lifted, &sampled->error, NULL, error) ||
        !kw_creases_find(spline, &sampled->creases, NULL, error))
        return false;
    if (sampled->creases.count > 0) {
        g_autofree char *creases = kw_creases_text(&sampled->creases, spline->space);
        g_ptr_array_add(task->warnings, g_strdup_printf("The normal jumps at %s.", creases));
    }
    store_field(task, KW_NORMAL_FIELD, lifted);
    return true;
}

bool kw_command_normals(KwRequest *request, GError **error) {
    return run_on_input(request, KW_SAMPLED_NORMALS, lift_normals, NULL, error);
}

// `field` may be NULL, after a refusal.
static bool measure_and_store(KwTask *task, const KwFunction *function, const KwSpline *field,
                              GError **error) {
    task->sampled.seconds[0] = kw_task_lap(task);
    if (!field || !kw_function_measure(function, task->source->result, field, NULL,
                                       &task->sampled.error, NULL, error))
        return false;
    store_field(task, task->request->name, field);
    return true;
}

static bool project_formula(KwTask *task, GError **error) {
    const KwFunction function = kw_formula_function(task->data);
    g_autoptr(KwSpline) field = kw_function_project(
        &function, task->source->result, &task->projection, &task->sampled.method, NULL, error);
    return measure_and_store(task, &function, field, error);
}

bool kw_command_project(KwRequest *request, GError **error) {
    g_autoptr(KwFormula) formula = kw_formula_new(request->function, NULL, error);
    return formula && run_on_input(request, KW_SAMPLED_FIELD, project_formula, formula, error);
}

static bool transfer_field(KwTask *task, GError **error) {
    const KwFunction function = kw_lookup_function(task->data);
    g_autoptr(KwSpline) field = kw_lookup_project(
        task->data, task->source->result, &task->projection, &task->sampled.method, NULL, error);
    const double outside = kw_lookup_outside(task->data);
    if (outside > 0)
        g_ptr_array_add(
            task->warnings,
            g_strdup_printf("%s%% of its samples lie outside the other patch, where the "
                            "field is taken as zero.",
                            kw_number_rounded(100 * outside, 3).text));
    return measure_and_store(task, &function, field, error);
}

static KwLookup *look_up(const KwModel *model, const char *name, GError **error) {
    const KwSpline *patch = NULL;
    int count = 0;
    for (int i = 0; i < kw_model_count(model); i++)
        if (kw_spline_find_field(kw_model_spline(model, i), name) >= 0) {
            patch = kw_model_spline(model, i);
            count++;
        }
    if (count != 1)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "one object of the first file must have the field “%s”, and %d have",
                            name, count);
    g_autoptr(KwSpline) field = kw_spline_of_field(patch, kw_spline_find_field(patch, name));
    return kw_lookup_new(patch, field, error);
}

bool kw_command_transfer(KwRequest *request, GError **error) {
    g_autoptr(KwModel) onto = kw_cli_open(request, request->arguments[1], error);
    g_autoptr(KwModel) from =
        onto ? kw_cli_open_beside(request, request->arguments[0], error) : NULL;
    g_autoptr(KwLookup) lookup = from ? look_up(from, request->name, error) : NULL;
    return lookup && kw_run_on_each(request, onto, KW_SAMPLED_FIELD, transfer_field, lookup, error);
}

// For offsets by distances from `from` to `to`.
static KwOffset *prepare_offset(KwTask *task, double from, double to, GError **error) {
    const KwRequest *request = task->request;
    const KwOffsetOptions options = {to, request->tolerance, task->projection, request->units};
    KwOffset *offset = NULL;
    // If it can, it leaves the facets their share.
    if (request->tolerance && !request->mesh_tolerance && kw_cli_writes_mesh(request)) {
        KwOffsetOptions closer = options;
        closer.tolerance *= 1 - KW_FACET_SHARE;
        offset = kw_offset_new(task->source->result, &closer, NULL, NULL);
    }
    if (!offset)
        offset = kw_offset_new(task->source->result, &options, NULL, error);
    if (!offset)
        return NULL;
    kw_offset_warn(offset, from, to, task->warnings);
    KwSampled *sampled = &task->sampled;
    sampled->seconds[0] = kw_task_lap(task);
    sampled->method = offset->method;
    sampled->creases = offset->creases;
    sampled->error = offset->error;
    sampled->error.rms *= fabs(to);
    sampled->error.max *= fabs(to);
    sampled->exact = sampled->error.max <= kw_spline_exact_tolerance(offset->spline);
    return offset;
}

static bool offset_object(KwTask *task, GError **error) {
    const double distance = task->request->distance;
    g_autoptr(KwOffset) offset = prepare_offset(task, distance, distance, error);
    g_autoptr(KwSpline) moved = offset ? kw_offset_at(offset, distance, error) : NULL;
    if (moved)
        g_ptr_array_add(task->results, kw_object_with_original(task->source, moved));
    return moved != NULL;
}

bool kw_command_offset(KwRequest *request, GError **error) {
    return run_on_input(request, KW_SAMPLED_OFFSET, offset_object, NULL, error);
}

static bool thicken_object(KwTask *task, GError **error) {
    const double thickness = task->request->thickness;
    g_autoptr(KwOffset) offset = prepare_offset(task, -thickness / 2, thickness / 2, error);
    g_autoptr(GArray) parts = offset ? kw_shell_new(offset, thickness, error) : NULL;
    if (task->source->trims)
        g_ptr_array_add(task->warnings, g_strdup("The shell is that of the untrimmed surface."));
    for (guint i = 0; parts && i < parts->len; i++) {
        const KwShellPart *part = &g_array_index(parts, KwShellPart, i);
        g_autofree char *name = g_strjoin(" ", task->source->name, part->role, NULL);
        KwObject *object = kw_object_new(name, part->spline);
        object->hidden = task->source->hidden;
        if (i == 0)
            object->id = task->source->id;
        g_ptr_array_add(task->results, object);
    }
    return parts != NULL;
}

bool kw_command_thicken(KwRequest *request, GError **error) {
    return run_on_input(request, KW_SAMPLED_OFFSET, thicken_object, NULL, error);
}
