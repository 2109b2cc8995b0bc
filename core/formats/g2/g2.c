// Writing the .g2 format of GoTools, SISL and Splipy. Splipy reads line by line: a knot vector per
// line, a point per line, and no colour.
#include "core/base/number.h"
#include "core/formats/g2/bodies.h"
#include "core/formats/g2/loop.h"
#include "core/formats/g2/read.h"
#include "core/formats/text/printer.h"
#include "core/formats/text/text.h"
#include "core/spline/net.h"

#include <math.h>

// The gap that a loop is said to allow between its edges, relative to the size of the surface.
static const double LOOP_TOLERANCE = 1e-3;

enum {
    LINES_PER_SPAN = 16
};

static bool recognises(const char *text) {
    return kw_text_begins_like(text, "\\d{3}\\s+1\\s+0\\s+\\d+\\s", 0);
}

static void write_body(GString *text, const KwSpline *spline) {
    g_string_append_printf(text, "%d %d\n", spline->dimension, spline->weights != NULL);
    for (int d = 0; d < kw_space_directions(spline->space); d++) {
        const KwKnots *knots = kw_space_knots(spline->space, d);
        g_string_append_printf(text, "%d %d\n", knots->count, knots->degree + 1);
        kw_print_knots(text, knots);
    }
    g_auto(KwNet) net = kw_net_of(spline);
    kw_print_rows(text, net.values, kw_spline_point_count(spline), net.width);
}

// Splipy needs a curve in space beside each trim curve. It is a polyline, and marked as the lesser.
static void write_edge(GString *text, const KwSpline *surface, const KwSpline *curve) {
    const KwKnots *knots = kw_space_knots(curve->space, 0);
    const int count = knots->elements * LINES_PER_SPAN + 1;
    g_autofree double *values = g_new0(double, count + 2);
    g_autofree double *points = g_new0(double, (size_t)count * surface->dimension);
    for (int i = 0; i < count; i++) {
        const int element = i / LINES_PER_SPAN;
        const double from = kw_knots_border(knots, element);
        const double to = kw_knots_border(knots, MIN(element + 1, knots->elements));
        values[i + 1] = from + (to - from) * (i % LINES_PER_SPAN) / LINES_PER_SPAN;
        double at[2];
        kw_spline_evaluate(curve, &values[i + 1], at);
        kw_spline_evaluate(surface, at, points + (size_t)i * surface->dimension);
    }
    values[0] = values[1];
    values[count + 1] = values[count];

    g_string_append_printf(text, "1 %d %d\n", KW_G2_CURVE, KW_G2_CURVE);
    write_body(text, curve);
    g_string_append_printf(text, "%d 0\n%d 2\n", surface->dimension, count);
    kw_print_line(text, values, count + 2);
    kw_print_rows(text, points, count, surface->dimension);
}

static void write_trims(GString *text, const KwObject *object, GPtrArray *warnings) {
    const KwSpline *surface = object->result;
    g_string_append_printf(text, "%d\n", kw_object_trims(object)->count);
    for (int i = 0; i < kw_object_trims(object)->count; i++) {
        bool accepted = false;
        g_autoptr(GPtrArray) curves =
            kw_g2_loop_curves(&kw_object_trims(object)->loops[i], &accepted);
        if (!accepted)
            kw_warn(warnings,
                    "Splipy may refuse the file: a trim of “%s” doubles back on itself or has very "
                    "uneven weights.",
                    object->name);
        // GoTools applies the tolerance in space, and Splipy to the parameters.
        const double tolerance =
            fmax(LOOP_TOLERANCE * kw_spline_size(surface), 2 * kw_g2_loop_gap(curves));
        g_string_append_printf(text, "%u %s\n", curves->len, kw_number_rounded(tolerance, 2).text);
        for (guint k = 0; k < curves->len; k++)
            write_edge(text, surface, curves->pdata[k]);
    }
}

static bool write_g2(const KwModel *model, GString *text, const KwIo *io,
                     GError **error G_GNUC_UNUSED) {
    static const int CLASSES[] = {0, KW_G2_CURVE, KW_G2_SURFACE, KW_G2_VOLUME};
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        const int class = CLASSES[kw_space_directions(object->result->space)];
        if (kw_object_trims(object))
            g_string_append_printf(text, "%d 1 0 0\n%d\n", KW_G2_TRIMMED, class);
        else
            g_string_append_printf(text, "%d 1 0 0\n", class);
        write_body(text, object->result);
        if (kw_object_trims(object))
            write_trims(text, object, io->warnings);
    }
    return true;
}

const KwFormat KW_FORMAT_G2 = {
    .name = "GoTools",
    .extension = "g2",
    .holds = KW_HOLDS_ANY_KIND | KW_HOLDS_TRIMS,
    .recognises = recognises,
    .read = kw_g2_read,
    .write = write_g2,
};
