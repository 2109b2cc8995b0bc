#include "app/cli/request.h"

#include "app/cli/print.h"

#include <glib/gstdio.h>

void kw_request_clear(KwRequest *request) {
    g_clear_pointer(&request->options, kw_options_free);
    g_clear_pointer(&request->report, kw_report_free);
    g_clear_pointer(&request->model, kw_model_unref);
}

KwFormatTraits kw_request_traits(const KwRequest *request) {
    return request->output ? kw_format_traits(request->output) : 0;
}

static void print_warnings(const char *path, const GPtrArray *warnings) {
    g_autofree char *name = g_filename_display_name(path);
    for (guint i = 0; i < warnings->len; i++)
        kw_print_message("%s: %s", name, (const char *)g_ptr_array_index(warnings, i));
}

static KwModel *load_and_warn(KwLoadFunc *load, const char *path, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    KwModel *model = load(path, warnings, error);
    if (model)
        print_warnings(path, warnings);
    return model;
}

gint64 kw_file_bytes(const char *path) {
    GStatBuf file;
    return g_stat(path, &file) == 0 ? file.st_size : 0;
}

bool kw_request_open(KwRequest *request, KwLoadFunc *load, const char *path, GError **error) {
    request->model = load_and_warn(load, path, error);
    if (!request->model)
        return false;
    request->bytes = kw_file_bytes(path);
    KwCliLength *lengths[] = {&request->tolerance, &request->distance, &request->thickness,
                              &request->mesh_tolerance, &request->gap};
    for (size_t i = 0; i < G_N_ELEMENTS(lengths); i++)
        if (!kw_length_convert(lengths[i]->typed, lengths[i]->unit, kw_model_units(request->model),
                               &lengths[i]->value, error))
            return false;
    kw_options_set_mesh_tolerance(request->options, request->mesh_tolerance.value);
    kw_options_set_gap(request->options, request->gap.value);
    return true;
}

KwModel *kw_request_open_beside(const KwRequest *request, const char *path, GError **error) {
    KwModel *model = load_and_warn(kw_model_load, path, error);
    const char *from = model ? kw_model_units(model) : NULL;
    const char *to = kw_model_units(request->model);
    const double sizes[] = {kw_unit_millimetres(from), kw_unit_millimetres(to)};
    if (sizes[0] > 0 && sizes[1] > 0 && sizes[0] != sizes[1]) {
        g_autofree char *name = g_filename_display_name(path);
        kw_print_message("the units differ, so %s is converted from %s to %s", name, from, to);
    }
    return model;
}

bool kw_request_save(const KwRequest *request, const KwModel *result, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    if (!kw_model_export(result, request->output, request->options, request->report, warnings, NULL,
                         error))
        return false;
    print_warnings(request->output, warnings);
    return true;
}
