// Writing .kw files, one control point a line so that changes show in a diff.
#include "core/formats/kw/kw.h"

#include "core/edit/steps/text.h"
#include "core/formats/kw/bodies.h"
#include "core/formats/kw/space.h"
#include "core/formats/kw/spline.h"
#include "core/spline/spline-private.h"

static bool recognises(const char *text) {
    return *text == '{' && !KW_FORMAT_GEOMDL.recognises(text);
}

static void write_trims(GString *text, int indent, const KwTrims *trims) {
    if (!trims)
        return;
    kw_native_write_key(text, indent, "trims");
    for (int i = 0; i < trims->count; i++) {
        const GPtrArray *curves = trims->loops[i].curves;
        g_string_append(text, i ? ", [" : "[[");
        for (guint k = 0; k < curves->len; k++) {
            g_string_append_printf(text, "%s\n%*s{", k ? "," : "", indent + 1, "");
            kw_native_write_spline(text, indent + 2, curves->pdata[k]);
            g_string_append_c(text, '}');
        }
        g_string_append_c(text, ']');
    }
    g_string_append_c(text, ']');
}

static void write_edit(GString *text, int indent, const KwObject *object,
                       const KwBodiesWriter *bodies) {
    const bool recognised = kw_object_is_recognised(object);
    g_string_append(text, "{\"steps\": [");
    for (int i = 0; i < object->steps.count; i++) {
        g_autofree char *step = kw_step_to_text(&object->steps.at[i]);
        g_string_append(text, i ? ", " : "");
        kw_json_write_string(text, step);
    }
    g_string_append_c(text, ']');
    kw_native_write_string(text, indent, "used", kw_method_name(object->report.method));
    if (object->report.reweighted)
        g_string_append(text, ", \"reweighted\": true");
    if (object->simplified) {
        kw_native_write_key(text, indent, "simplified");
        g_string_append_c(text, '{');
        if (object->steps.count > 1 || recognised)
            kw_native_write_spline(text, indent + 1, object->simplified);
        else
            kw_native_write_space(text, indent + 1, object->simplified->space);
        kw_bodies_write_form(text, indent + 1, &object->recognised);
        g_string_append_c(text, '}');
    }
    kw_native_write_key(text, indent, "original");
    g_string_append_c(text, '{');
    kw_native_write_spline(text, indent + 1, object->original);
    if (recognised) {
        write_trims(text, indent + 1, object->trims);
        kw_bodies_write_original(bodies, text, indent + 1, object);
    }
    g_string_append(text, "}}");
}

static void write_object(GString *text, int indent, const KwObject *object,
                         const KwBodiesWriter *bodies) {
    g_string_append(text, "{\"name\": ");
    kw_json_write_string(text, object->name);
    g_string_append(text, object->hidden ? ", \"hidden\": true, " : ", ");
    kw_native_write_spline(text, indent, object->result);
    write_trims(text, indent, kw_object_trims(object));
    kw_bodies_write_object(bodies, text, indent, object);
    if (object->options.method != KW_METHOD_AUTO)
        kw_native_write_string(text, indent, "method", kw_method_name(object->options.method));
    if (object->options.boundary != KW_BOUNDARY_KEEP)
        kw_native_write_string(text, indent, "boundary",
                               kw_boundary_name(object->options.boundary));
    if (kw_object_is_edited(object)) {
        kw_native_write_key(text, indent, "edit");
        write_edit(text, indent + 1, object, bodies);
    }
    g_string_append_c(text, '}');
}

void kw_native_write(const KwModel *model, GString *text) {
    g_string_append_printf(text, "{\"format\": \"knotwork\", \"version\": %d", KW_FILE_VERSION);
    if (kw_model_units(model)) {
        g_string_append(text, ", \"units\": ");
        kw_json_write_string(text, kw_model_units(model));
    }
    g_autoptr(KwBodiesWriter) bodies = kw_bodies_writer_new(model);
    g_string_append(text, ", \"objects\": [");
    for (int i = 0; i < kw_model_count(model); i++) {
        g_string_append(text, i ? ",\n " : "\n ");
        write_object(text, 2, kw_model_object(model, i), bodies);
    }
    g_string_append_c(text, ']');
    kw_bodies_write_lists(bodies, text);
    g_string_append(text, "}\n");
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
