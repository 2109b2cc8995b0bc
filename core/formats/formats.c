#include "core/formats/format.h"

#include "core/base/fail.h"
#include "core/formats/text.h"

#include <string.h>

const KwFormat *const *kw_formats(void) {
    static const KwFormat *const formats[] = {&KW_FORMAT_KW, &KW_FORMAT_G2, NULL};
    return formats;
}

const KwFormat *kw_format_for_path(const char *path, GError **error) {
    const char *dot = strrchr(path, '.');
    g_autoptr(GString) known = g_string_new(NULL);
    for (const KwFormat *const *format = kw_formats(); *format; format++) {
        if (dot && g_ascii_strcasecmp(dot + 1, (*format)->extension) == 0)
            return *format;
        g_string_append_printf(known, "%s.%s", known->len ? ", " : "", (*format)->extension);
    }
    return kw_fail_null(error, KW_ERROR_UNSUPPORTED, "the format is unknown; the formats are %s",
                        known->str);
}

void kw_warn(GPtrArray *warnings, const char *format, ...) {
    if (!warnings)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *warning = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(warnings, warning, g_str_equal, NULL))
        g_ptr_array_add(warnings, g_steal_pointer(&warning));
}

static void name_file(const char *path, GError **error) {
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
}

static KwModel *read_text(const char *path, const char *text, GPtrArray *warnings, GError **error) {
    const char *start = text + strspn(text, " \t\n");
    if (*start == '\0')
        return kw_fail_null(error, KW_ERROR_SYNTAX, "the file is empty");
    for (const KwFormat *const *format = kw_formats(); *format; format++)
        if ((*format)->recognises(start))
            return (*format)->read(text, warnings, error);
    const KwFormat *named = kw_format_for_path(path, error);
    return named ? named->read(text, warnings, error) : NULL;
}

KwModel *kw_model_load(const char *path, GPtrArray *warnings, GError **error) {
    g_autofree char *text = kw_text_load(path, warnings, error);
    KwModel *model = text ? read_text(path, text, warnings, error) : NULL;
    if (!model)
        name_file(path, error);
    return model;
}

bool kw_model_save(const KwModel *model, const char *path, GPtrArray *warnings, GError **error) {
    const KwFormat *format = kw_format_for_path(path, error);
    g_autoptr(GString) text = g_string_new(NULL);
    if (format && format->write(model, text, warnings, error) && kw_text_save(path, text, error))
        return true;
    name_file(path, error);
    return false;
}
