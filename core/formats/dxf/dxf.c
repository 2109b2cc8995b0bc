// Writing curves as the SPLINE entities of a DXF drawing.
#include "core/base/language.h"
#include "core/base/units.h"
#include "core/formats/clamp.h"
#include "core/formats/dxf/binary.h"
#include "core/formats/dxf/read.h"
#include "core/formats/dxf/text.h"
#include "core/formats/text/printer.h"
#include "core/spline/spline-private.h"

enum {
    RATIONAL = 4, // in group 70
    FIRST_HANDLE = 0x100
};

static void write_number(GString *text, int code, double value) {
    g_string_append_c(text, ' '); // before its two digits
    kw_print_number(text, code, '\n');
    kw_print_number(text, value, '\n');
}

// Programs differ on unclamped knots and on the flags for closed curves, but agree without them.
static void write_spline(GString *text, int handle, const KwSpline *curve) {
    g_autoptr(KwSpline) spline = kw_spline_clamped(curve);
    const int count = kw_spline_point_count(spline);
    int length = 0;
    const double *knots = kw_knots_values(kw_space_knots(spline->space, 0), &length);
    g_string_append_printf(text, "  0\nSPLINE\n  5\n%X\n100\nAcDbEntity\n  8\n0\n100\nAcDbSpline\n",
                           handle);
    write_number(text, 70, spline->weights ? RATIONAL : 0);
    write_number(text, 71, kw_space_degree(spline->space, 0));
    write_number(text, 72, length);
    write_number(text, 73, count);
    write_number(text, 74, 0);
    for (int i = 0; i < length; i++)
        write_number(text, 40, knots[i]);
    for (int i = 0; i < count; i++) {
        double point[3];
        const double weight = kw_spline_point(spline, i, point);
        for (int c = 0; c < 3; c++)
            write_number(text, 10 * (c + 1), point[c]);
        if (spline->weights)
            write_number(text, 41, weight);
    }
}

static bool write_dxf(const KwModel *model, GString *text, const KwIo *io,
                      GError **error G_GNUC_UNUSED) {
    const KwUnit *unit = kw_unit_named(kw_model_units(model));
    if ((!unit || unit->dxf == 0) && kw_model_units(model))
        kw_warn(io->warnings, "A .dxf file cannot state the unit “%s”.", kw_model_units(model));
    g_string_append_printf(text,
                           "  0\nSECTION\n  2\nHEADER\n  9\n$ACADVER\n  1\nAC1015\n"
                           "  9\n$HANDSEED\n  5\n%X\n  9\n$INSUNITS\n 70\n%d\n  0\nENDSEC\n"
                           "  0\nSECTION\n  2\nENTITIES\n",
                           FIRST_HANDLE + kw_model_count(model), unit ? unit->dxf : 0);
    for (int i = 0; i < kw_model_count(model); i++)
        write_spline(text, FIRST_HANDLE + i, kw_model_spline(model, i));
    g_string_append(text, "  0\nENDSEC\n  0\nEOF\n");
    return true;
}

const KwFormat KW_FORMAT_DXF = {
    .name = N_("DXF splines"),
    .extension = "dxf",
    .holds = KW_HOLDS_CURVES | KW_HOLDS_UNITS,
    .recognises = kw_dxf_is_text,
    .read = kw_dxf_read,
    .recognises_bytes = kw_dxf_is_binary,
    .read_bytes = kw_dxf_read_binary,
    .declared_encoding = kw_dxf_declared_encoding,
    .write = write_dxf,
};
