#include "core/formats/kw/spline.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/kw/space.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

static bool read_fields(const json_t *object, KwSpline *spline, GError **error) {
    json_t *fields = NULL;
    if (!kw_json_member(object, "fields", JSON_OBJECT, false, &fields, error))
        return false;
    const char *name = NULL;
    json_t *list = NULL;
    json_object_foreach(fields, name, list) {
        int count = 0;
        int width = 0;
        g_autofree double *values = kw_json_rows(list, "value", &count, &width, error);
        if (!values) {
            g_prefix_error(error, _("field “%s”: "), name);
            return false;
        }
        if (count != kw_spline_point_count(spline))
            return kw_fail(error, KW_ERROR_INVALID,
                           "field “%s” has %d values for %d control points", name, count,
                           kw_spline_point_count(spline));
        kw_spline_attach_field(spline, name, width, g_steal_pointer(&values));
        g_autoptr(KwSpline) field = kw_spline_of_field(spline, kw_spline_field_count(spline) - 1);
        if (!kw_spline_check(field, error)) {
            g_prefix_error(error, _("field “%s”: "), name);
            return false;
        }
    }
    return true;
}

KwSpline *kw_native_read_spline(const json_t *object, GError **error) {
    g_autoptr(KwSpace) space = kw_native_read_space(object, error);
    json_t *point_list = NULL;
    json_t *weight_list = NULL;
    if (!space || !kw_json_member(object, "points", JSON_ARRAY, true, &point_list, error) ||
        !kw_json_member(object, "weights", JSON_ARRAY, false, &weight_list, error))
        return NULL;

    int count = 0;
    int dimension = 0;
    g_autofree double *points = kw_json_rows(point_list, _("point"), &count, &dimension, error);
    if (!points)
        return NULL;
    int weight_count = count;
    g_autofree double *weights =
        weight_list ? kw_json_numbers(weight_list, "“weights”", &weight_count, error) : NULL;
    if (weight_list && !weights)
        return NULL;
    if (weight_count != count)
        return kw_fail_null(error, KW_ERROR_INVALID, "there are %d weights for %d control points",
                            weight_count, count);

    g_autoptr(KwSpline) spline = kw_spline_new(space, dimension, count, points, weights, error);
    return spline && read_fields(object, spline, error) ? g_steal_pointer(&spline) : NULL;
}

void kw_native_write_key(GString *text, int indent, const char *key) {
    g_string_append_printf(text, ",\n%*s\"%s\": ", indent, "", key);
}

void kw_native_write_string(GString *text, int indent, const char *key, const char *value) {
    kw_native_write_key(text, indent, key);
    kw_json_write_string(text, value);
}

static void write_rows(GString *text, int indent, const double *values, int count, int width) {
    g_autofree char *separator = g_strdup_printf(",\n%*s", indent + 1, "");
    g_string_append_c(text, '[');
    for (int i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? separator : separator + 1);
        kw_json_write_numbers(text, values + (size_t)i * width, width);
    }
    g_string_append_c(text, ']');
}

void kw_native_write_spline(GString *text, int indent, const KwSpline *spline) {
    const int count = kw_spline_point_count(spline);
    kw_native_write_space(text, indent, spline->space);
    kw_native_write_key(text, indent, "points");
    write_rows(text, indent, spline->points, count, spline->dimension);
    if (spline->weights) {
        kw_native_write_key(text, indent, "weights");
        kw_json_write_numbers(text, spline->weights, count);
    }
    if (kw_spline_field_count(spline) == 0)
        return;

    kw_native_write_key(text, indent, "fields");
    for (int i = 0; i < kw_spline_field_count(spline); i++) {
        const KwField *field = kw_spline_field(spline, i);
        g_string_append_printf(text, "%s\n%*s", i ? "," : "{", indent + 1, "");
        kw_json_write_string(text, field->name);
        g_string_append(text, ": ");
        write_rows(text, indent + 1, field->values, count, field->width);
    }
    g_string_append_c(text, '}');
}
