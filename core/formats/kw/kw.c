// Writing .kw files, one control point a line so that changes show in a diff.
#include "core/formats/kw/kw.h"

#include "core/edit/steps/text.h"
#include "core/formats/kw/space.h"
#include "core/formats/text/json.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

static bool recognises(const char *text) {
    return *text == '{' && !KW_FORMAT_GEOMDL.recognises(text);
}

// Starts the next member of an object that has one already.
static void write_key(GString *text, int indent, const char *key) {
    g_string_append_printf(text, ",\n%*s\"%s\": ", indent, "", key);
}

static void write_string(GString *text, int indent, const char *key, const char *value) {
    write_key(text, indent, key);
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

static void write_spline(GString *text, int indent, const KwSpline *spline) {
    const int count = kw_spline_point_count(spline);
    kw_native_write_space(text, indent, spline->space);
    write_key(text, indent, "points");
    write_rows(text, indent, spline->points, count, spline->dimension);
    if (spline->weights) {
        write_key(text, indent, "weights");
        kw_json_write_numbers(text, spline->weights, count);
    }
    if (kw_spline_field_count(spline) == 0)
        return;

    write_key(text, indent, "fields");
    for (int i = 0; i < kw_spline_field_count(spline); i++) {
        const KwField *field = kw_spline_field(spline, i);
        g_string_append_printf(text, "%s\n%*s", i ? "," : "{", indent + 1, "");
        kw_json_write_string(text, field->name);
        g_string_append(text, ": ");
        write_rows(text, indent + 1, field->values, count, field->width);
    }
    g_string_append_c(text, '}');
}

static void write_edit(GString *text, int indent, const KwObject *object) {
    g_string_append(text, "{\"steps\": [");
    for (int i = 0; i < object->steps.count; i++) {
        g_autofree char *step = kw_step_to_text(&object->steps.at[i]);
        g_string_append(text, i ? ", " : "");
        kw_json_write_string(text, step);
    }
    g_string_append_c(text, ']');
    write_string(text, indent, "used", kw_method_name(object->report.method));
    if (object->report.reweighted)
        g_string_append(text, ", \"reweighted\": true");
    if (object->simplified) {
        write_key(text, indent, "simplified");
        g_string_append_c(text, '{');
        kw_native_write_space(text, indent + 1, object->simplified);
        g_string_append_c(text, '}');
    }
    write_key(text, indent, "original");
    g_string_append_c(text, '{');
    write_spline(text, indent + 1, object->original);
    g_string_append(text, "}}");
}

static void write_trims(GString *text, int indent, const KwTrims *trims) {
    for (int i = 0; i < trims->count; i++) {
        const GPtrArray *curves = trims->loops[i].curves;
        g_string_append(text, i ? ", [" : "[[");
        for (guint k = 0; k < curves->len; k++) {
            g_string_append_printf(text, "%s\n%*s{", k ? "," : "", indent, "");
            write_spline(text, indent + 1, curves->pdata[k]);
            g_string_append_c(text, '}');
        }
        g_string_append_c(text, ']');
    }
    g_string_append_c(text, ']');
}

static void write_object(GString *text, int indent, const KwObject *object) {
    g_string_append(text, "{\"name\": ");
    kw_json_write_string(text, object->name);
    g_string_append(text, object->hidden ? ", \"hidden\": true, " : ", ");
    write_spline(text, indent, object->result);
    if (object->trims) {
        write_key(text, indent, "trims");
        write_trims(text, indent + 1, object->trims);
    }
    if (object->options.method != KW_METHOD_AUTO)
        write_string(text, indent, "method", kw_method_name(object->options.method));
    if (object->options.boundary != KW_BOUNDARY_KEEP)
        write_string(text, indent, "boundary", kw_boundary_name(object->options.boundary));
    if (kw_object_is_edited(object)) {
        write_key(text, indent, "edit");
        write_edit(text, indent + 1, object);
    }
    g_string_append_c(text, '}');
}

void kw_native_write(const KwModel *model, GString *text) {
    g_string_append_printf(text, "{\"format\": \"knotwork\", \"version\": %d", KW_FILE_VERSION);
    if (kw_model_units(model)) {
        g_string_append(text, ", \"units\": ");
        kw_json_write_string(text, kw_model_units(model));
    }
    g_string_append(text, ", \"objects\": [");
    for (int i = 0; i < kw_model_count(model); i++) {
        g_string_append(text, i ? ",\n " : "\n ");
        write_object(text, 2, kw_model_object(model, i));
    }
    g_string_append(text, "]}\n");
}

static bool write_kw(const KwModel *model, GString *text, const KwIo *io G_GNUC_UNUSED,
                     GError **error G_GNUC_UNUSED) {
    kw_native_write(model, text);
    return true;
}

const KwFormat KW_FORMAT_KW = {
    .name = "Knotwork",
    .extension = "kw",
    .complete = true,
    .recognises = recognises,
    .read = kw_native_read,
    .write = write_kw,
};
