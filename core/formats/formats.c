#include "core/formats/formats-internal.h"

#include "core/base/fail.h"
#include "core/document/bodies.h"
#include "core/formats/file.h"
#include "core/formats/losses.h"
#include "core/formats/points/points.h"
#include "core/formats/text/text.h"
#include "core/region/trim-curve.h"

#include <string.h>

// A GeoPDEs file that ends before its knots has up to so many lines that look like points.
enum {
    GEOPDES_ROWS = 3
};

const KwFormat *const *kw_formats(void) {
    static const KwFormat *const formats[] = {
        &KW_FORMAT_KW,       &KW_FORMAT_G2,    &KW_FORMAT_IGES,
        &KW_FORMAT_STEP,     &KW_FORMAT_GISMO, &KW_FORMAT_GEOMDL,
        &KW_FORMAT_GEOPDES,  &KW_FORMAT_OBJ,   &KW_FORMAT_DXF,
        &KW_FORMAT_IGA,      &KW_FORMAT_TSM,   &KW_FORMAT_STL,
        &KW_FORMAT_OBJ_MESH, &KW_FORMAT_VTU,   NULL,
    };
    return formats;
}

// The length of `extension` if `path` has it, or else 0.
static size_t match(const char *path, const char *extension) {
    const size_t length = extension ? strlen(extension) : 0;
    if (length == 0 || strlen(path) <= length)
        return 0;
    const char *tail = path + strlen(path) - length;
    return tail[-1] == '.' && g_ascii_strcasecmp(tail, extension) == 0 ? length : 0;
}

const KwFormat *kw_format_for_path(const char *path, GError **error) {
    const KwFormat *best = NULL;
    size_t longest = 0;
    g_autoptr(GString) known = g_string_new(NULL);
    for (const KwFormat *const *format = kw_formats(); *format; format++) {
        const size_t length =
            MAX(match(path, (*format)->extension), match(path, (*format)->other_extension));
        if (length > longest) {
            longest = length;
            best = *format;
        }
        g_string_append_printf(known, "%s.%s", known->len ? ", " : "", (*format)->extension);
    }
    return best ? best
                : kw_fail_null(error, KW_ERROR_UNSUPPORTED,
                               "the format is unknown; the formats are %s", known->str);
}

static KwModel *read_text(const char *path, const char *text, const KwIo *io, GError **error) {
    const char *start = text + strspn(text, " \t\n");
    if (*start == '\0')
        return kw_fail_null(error, KW_ERROR_SYNTAX, "the file is empty");
    for (const KwFormat *const *format = kw_formats(); *format; format++)
        if ((*format)->recognises && (*format)->recognises(start))
            return (*format)->read(text, io, error);
    g_autoptr(GError) cause = NULL;
    const KwFormat *named = kw_format_for_path(path, &cause);
    if (named && !named->read)
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED, "this is no %s file", named->name);
    KwModel *model = named ? named->read(text, io, &cause) : NULL;
    if (model)
        return model;
    // Point lists share their extensions with GeoPDEs.
    if ((!named || named == &KW_FORMAT_GEOPDES) &&
        kw_points_count(text) > (named ? GEOPDES_ROWS : 1))
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED,
                            "this is a point list, not a file of splines; “knotwork-cli fit” makes "
                            "curves of it");
    g_propagate_error(error, g_steal_pointer(&cause));
    return NULL;
}

static KwModel *read_file(const char *path, const KwIo *io, GError **error) {
    const KwFormat *named = kw_format_for_path(path, NULL);
    if (named && !kw_format_reads(named))
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED, "%s files are written, but not read",
                            named->name);
    gsize length = 0;
    g_autofree char *bytes = kw_file_load(path, &length, error);
    if (!bytes || g_cancellable_set_error_if_cancelled(io->cancellable, error))
        return NULL;
    for (const KwFormat *const *format = kw_formats(); *format; format++)
        if ((*format)->recognises_bytes && (*format)->recognises_bytes(bytes, length))
            return (*format)->read_bytes(bytes, length, io, error);
    g_autofree char *declared = NULL;
    for (const KwFormat *const *format = kw_formats(); *format && !declared; format++)
        if ((*format)->declared_encoding)
            declared = (*format)->declared_encoding(bytes, length);
    g_autoptr(GString) doubts = g_string_new(NULL);
    g_autofree char *text =
        kw_text_decode_as(g_steal_pointer(&bytes), length, declared, doubts, error);
    KwModel *model = text ? read_text(path, text, io, error) : NULL;
    for (int i = 0; model && i < kw_model_count(model); i++)
        if (kw_text_warn_of_name(kw_model_name(model, i), doubts, io->warnings))
            break;
    return model;
}

KwModel *kw_model_read(const char *path, const KwIo *io, GError **error) {
    g_autoptr(KwModel) model = read_file(path, io, error);
    if (!model)
        kw_name_file(path, error);
    return model ? kw_model_sewn(model) : NULL;
}

KwModel *kw_model_load(const char *path, GPtrArray *warnings, GError **error) {
    g_return_val_if_fail(path, NULL);
    return kw_model_read(path, &(KwIo){.warnings = warnings}, error);
}

static bool write_file(const KwModel *model, const char *path, const KwFormat *format,
                       const KwIo *io, GError **error) {
    if (!format)
        format = kw_format_for_path(path, error);
    if (!format)
        return false;
    if (!kw_format_writes(format))
        return kw_fail(error, KW_ERROR_UNSUPPORTED, "%s files are read, but not written",
                       format->name);
    if (!kw_format_check(format, model, io->warnings, error))
        return false;
    g_autoptr(KwModel) converted = kw_format_convert_spaces(format, model, io, error);
    g_autoptr(GString) text = g_string_new(NULL);
    return converted && format->write(converted, text, io, error) &&
           !g_cancellable_set_error_if_cancelled(io->cancellable, error) &&
           kw_file_save(path, text->str, text->len, error);
}

bool kw_model_write(const KwModel *model, const char *path, const KwFormat *format, const KwIo *io,
                    GError **error) {
    const bool saved = write_file(model, path, format, io, error);
    if (!saved)
        kw_name_file(path, error);
    return saved;
}

KwModel *kw_model_load_points(const char *path, GPtrArray *warnings, GError **error) {
    g_return_val_if_fail(path, NULL);
    g_autoptr(GPtrArray) lists = kw_points_load(path, warnings, error);
    if (!lists)
        return NULL;
    g_autoptr(KwModel) model = kw_model_new(((const KwPoints *)lists->pdata[0])->units);
    for (guint i = 0; i < lists->len; i++) {
        const KwPoints *list = lists->pdata[i];
        g_autoptr(KwSpline) polygon =
            kw_curve_of_lines(list->points, list->dimension, list->count, error);
        if (!polygon)
            return NULL;
        kw_model_add(model, list->name, polygon);
    }
    return g_steal_pointer(&model);
}

bool kw_model_save(const KwModel *model, const char *path, GPtrArray *warnings, GError **error) {
    g_return_val_if_fail(model && path, false);
    return kw_model_write(model, path, NULL, &(KwIo){.warnings = warnings}, error);
}
