#include "app/cli/request.h"

#include "app/cli/report.h"
#include "core/base/fail.h"
#include "core/formats/format.h"

void kw_cli_warn(const char *path, const GPtrArray *warnings) {
    g_autofree char *name = g_filename_display_name(path);
    for (guint i = 0; i < warnings->len; i++)
        kw_print_message("%s: %s", name, (const char *)g_ptr_array_index(warnings, i));
}

KwModel *kw_cli_load(const char *path, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    KwModel *model = kw_model_load(path, warnings, error);
    if (model)
        kw_cli_warn(path, warnings);
    return model;
}

bool kw_cli_save(const KwModel *model, const char *path, GError **error) {
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    if (!kw_model_save(model, path, warnings, error))
        return false;
    kw_cli_warn(path, warnings);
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
