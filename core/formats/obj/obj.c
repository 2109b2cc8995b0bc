// Writing Wavefront OBJ as free-form curves and surfaces.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/formats/obj/read.h"
#include "core/formats/text/printer.h"
#include "core/spline/spline-private.h"

typedef struct {
    GString *text;
    int vertices[2]; // "v" and "vp" so far
    int trim_curves;
} Writer;

static void write_domain(GString *text, const KwSpace *space) {
    for (int d = 0; d < space->directions; d++)
        g_string_append_printf(text, " %s %s", kw_number(kw_knots_start(space->knots[d])).text,
                               kw_number(kw_knots_end(space->knots[d])).text);
}

// All but the "end".
static void write_element(Writer *writer, const KwSpline *spline, bool trim) {
    GString *text = writer->text;
    const KwSpace *space = spline->space;
    const int count = kw_spline_point_count(spline);
    for (int i = 0; i < count; i++) {
        double point[4];
        point[3 - trim] = kw_spline_point(spline, i, point);
        g_string_append(text, trim ? "vp " : "v ");
        kw_print_line(text, point, 3 - trim + (spline->weights != NULL));
    }
    g_string_append_printf(text, "cstype %sbspline\ndeg", spline->weights ? "rat " : "");
    for (int d = 0; d < space->directions; d++)
        g_string_append_printf(text, " %d", space->knots[d]->degree);
    if (trim) {
        g_string_append(text, "\ncurv2");
    } else {
        g_string_append(text, space->directions == 1 ? "\ncurv" : "\nsurf");
        write_domain(text, space);
    }
    g_string_append_c(text, ' ');
    for (int i = 0; i < count; i++)
        kw_print_number(text, ++writer->vertices[trim], i + 1 < count ? ' ' : '\n');
    for (int d = 0; d < space->directions; d++) {
        g_string_append_printf(text, "parm %s ", kw_direction_name(d));
        kw_print_knots(text, space->knots[d]);
    }
}

static void write_object(Writer *writer, const KwObject *object) {
    g_autofree char *name = kw_name_on_one_line(object->name);
    // A backslash at the end would take the next line into the name.
    g_string_append_printf(writer->text, "o %s\n", g_strdelimit(name, "\\", '/'));

    g_autoptr(GString) loops = g_string_new(NULL);
    for (int i = 0; kw_object_trims(object) && i < kw_object_trims(object)->count; i++) {
        const KwLoop *loop = &kw_object_trims(object)->loops[i];
        g_string_append(loops, loop->hole ? "hole" : "trim");
        for (guint k = 0; k < loop->curves->len; k++) {
            const KwSpline *curve = loop->curves->pdata[k];
            write_element(writer, curve, true);
            g_string_append(writer->text, "end\n");
            write_domain(loops, curve->space);
            g_string_append_printf(loops, " %d", ++writer->trim_curves);
        }
        g_string_append_c(loops, '\n');
    }
    write_element(writer, object->result, false);
    g_string_append_printf(writer->text, "%send\n", loops->str);
}

static bool write_obj(const KwModel *model, GString *text, const KwIo *io G_GNUC_UNUSED,
                      GError **error G_GNUC_UNUSED) {
    Writer writer = {.text = text};
    for (int i = 0; i < kw_model_count(model); i++)
        write_object(&writer, kw_model_object(model, i));
    return true;
}

const KwFormat KW_FORMAT_OBJ = {
    .name = N_("OBJ free-form"),
    .extension = "obj",
    .holds = (KW_HOLDS_ANY_KIND & ~KW_HOLDS_VOLUMES) | KW_HOLDS_NAMES | KW_HOLDS_TRIMS |
             KW_HOLDS_ISLANDS,
    .recognises = kw_obj_has_splines,
    .read = kw_obj_read,
    .write = write_obj,
};
