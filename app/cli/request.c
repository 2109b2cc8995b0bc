#include "app/cli/request.h"

#include "app/cli/report.h"
#include "core/base/fail.h"
#include "core/formats/formats-internal.h"
#include "core/spline/spline-private.h"

void kw_cli_warn(const char *path, const GPtrArray *warnings) {
    g_autofree char *name = g_filename_display_name(path);
    for (guint i = 0; i < warnings->len; i++)
        kw_print_message("%s: %s", name, (const char *)g_ptr_array_index(warnings, i));
}

static KwModel *load(const char *path, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    KwModel *model = kw_model_load(path, warnings, error);
    if (model)
        kw_cli_warn(path, warnings);
    return model;
}

bool kw_cli_adopt_units(KwRequest *request, const char *units, GError **error) {
    request->units = g_intern_string(units);
    return kw_length_in(request->typed.tolerance, units, &request->tolerance, error) &&
           kw_length_in(request->typed.distance, units, &request->distance, error) &&
           kw_length_in(request->typed.thickness, units, &request->thickness, error) &&
           kw_length_in(request->typed.mesh_tolerance, units, &request->mesh_tolerance, error);
}

KwModel *kw_cli_open(KwRequest *request, const char *path, GError **error) {
    g_autoptr(KwModel) model = load(path, error);
    return model && kw_cli_adopt_units(request, kw_model_units(model), error)
               ? g_steal_pointer(&model)
               : NULL;
}

static KwModel *scaled(const KwModel *model, double factor, const char *units, GError **error) {
    g_autoptr(KwModel) converted = kw_model_new(units);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *stored = kw_model_object(model, i);
        g_autoptr(KwSpline) spline = kw_spline_relabel(stored->result, stored->result->space);
        for (size_t k = 0; k < (size_t)kw_spline_point_count(spline) * spline->dimension; k++)
            spline->points[k] *= factor;
        if (!kw_spline_check(spline, error))
            return NULL;
        g_autoptr(KwObject) object = kw_object_with_original(stored, spline);
        kw_model_put(converted, object);
    }
    return g_steal_pointer(&converted);
}

KwModel *kw_cli_open_beside(const KwRequest *request, const char *path, GError **error) {
    g_autoptr(KwModel) model = load(path, error);
    const char *units = model ? kw_model_units(model) : NULL;
    const KwUnit *from = kw_unit_named(units);
    const KwUnit *to = kw_unit_named(request->units);
    if (!units || !request->units || (from ? from == to : g_str_equal(units, request->units)))
        return g_steal_pointer(&model);
    g_autofree char *name = g_filename_display_name(path);
    if (!from || !to) {
        kw_print_message("the units differ (%s and %s), and the numbers are taken as they are",
                         request->units, units);
        return g_steal_pointer(&model);
    }
    kw_print_message("the units differ, so %s is converted from %s to %s", name, units,
                     request->units);
    return scaled(model, from->millimetres / to->millimetres, request->units, error);
}

bool kw_cli_writes_mesh(const KwRequest *request) {
    const KwFormat *format = request->output ? kw_format_for_path(request->output, NULL) : NULL;
    return format && format->mesh;
}

bool kw_cli_save(const KwModel *model, const KwRequest *request, double spent, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    KwIo io = {.warnings = warnings, .mesh_tolerance = request->mesh_tolerance};
    io.mesh_as_usual = !io.mesh_tolerance;
    if (io.mesh_as_usual)
        io.mesh_tolerance = MAX(request->tolerance - spent, KW_FACET_SHARE * request->tolerance);
    if (!kw_model_write(model, request->output, NULL, &io, error))
        return false;
    kw_cli_warn(request->output, warnings);
    return true;
}

// A number that an object has goes before a name.
static bool mark(const KwModel *model, const char *choice, bool *chosen, GError **error) {
    const int count = kw_model_count(model);
    gint64 number = 0;
    if (count > 0 && g_ascii_string_to_signed(choice, 10, 0, count - 1, &number, NULL))
        return chosen[number] = true;

    bool found = false;
    for (int i = 0; i < count; i++)
        if (g_str_equal(kw_model_name(model, i), choice))
            found = chosen[i] = true;
    return found || kw_fail(error, KW_ERROR_REFUSED,
                            "no object has the number or name “%s”; there are %d, numbered from 0",
                            choice, count);
}

GArray *kw_cli_pick(const KwModel *model, const KwRequest *request, GError **error) {
    g_autofree bool *chosen = g_new0(bool, kw_model_count(model) + 1);
    for (char **choice = request->objects; choice && *choice; choice++)
        if (!mark(model, *choice, chosen, error))
            return NULL;
    GArray *picks = g_array_new(false, false, sizeof(int));
    for (int i = 0; i < kw_model_count(model); i++)
        if (chosen[i] || !request->objects)
            g_array_append_val(picks, i);
    return picks;
}

bool kw_cli_blame(const KwModel *model, int index, GError **error) {
    if (kw_model_count(model) > 1)
        g_prefix_error(error, "object %d (%s): ", index, kw_model_name(model, index));
    return false;
}

void kw_cli_finish(KwModel *model, const KwObject *stored, const KwObject *edited,
                   const KwRequest *request) {
    const KwFormat *format = kw_format_for_path(request->output, NULL);
    const bool shows_error = format && format->holds & KW_HOLDS_ERRORS;
    g_autoptr(KwObject) finished = kw_object_with_original(stored, edited->result);
    kw_model_put(model, shows_error ? edited : finished);
}
