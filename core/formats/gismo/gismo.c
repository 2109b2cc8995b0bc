// Writing the XML of G+Smo.
#include "core/formats/gismo/ids.h"
#include "core/formats/gismo/read.h"
#include "core/formats/gismo/topology.h"
#include "core/formats/text/printer.h"
#include "core/spline/spline-private.h"

static bool recognises(const char *text) {
    return *text == '<' && strstr(text, "<Geometry");
}

// Such as "TensorNurbsBasis2". The caller frees it.
static char *type_name(int directions, bool rational, const char *suffix) {
    const char *family = rational ? "Nurbs" : "BSpline";
    return directions == 1 ? g_strconcat(family, suffix, NULL)
                           : g_strdup_printf("Tensor%s%s%d", family, suffix, directions);
}

static void write_polynomial_basis(GString *text, const KwSpace *space) {
    const int directions = kw_space_directions(space);
    if (directions > 1)
        g_string_append_printf(text, "  <Basis type=\"TensorBSplineBasis%d\">\n", directions);
    for (int d = 0; d < directions; d++) {
        g_string_append_printf(
            text, "   <Basis type=\"BSplineBasis\" index=\"%d\"><KnotVector degree=\"%d\">\n", d,
            kw_space_degree(space, d));
        kw_print_knots(text, kw_space_knots(space, d));
        g_string_append(text, "   </KnotVector></Basis>\n");
    }
    if (directions > 1)
        g_string_append(text, "  </Basis>\n");
}

static void write_geometry(GString *text, int id, const char *name, const KwSpline *spline) {
    const int directions = kw_space_directions(spline->space);
    const int count = kw_spline_point_count(spline);
    g_autofree char *type = type_name(directions, spline->weights, "");
    g_autofree char *label = kw_xml_escape(name);
    g_string_append_printf(text, " <Geometry type=\"%s\" id=\"%d\" label=\"%s\">\n", type, id,
                           label);
    if (spline->weights) {
        g_autofree char *basis = type_name(directions, true, "Basis");
        g_string_append_printf(text, "  <Basis type=\"%s\">\n", basis);
    }
    write_polynomial_basis(text, spline->space);
    if (spline->weights) {
        g_string_append(text, "  <weights>\n");
        kw_print_line(text, spline->weights, count);
        g_string_append(text, "  </weights></Basis>\n");
    }
    g_string_append_printf(text, "  <coefs geoDim=\"%d\">\n", spline->dimension);
    kw_print_rows(text, spline->points, count, spline->dimension);
    g_string_append(text, "  </coefs>\n </Geometry>\n");
}

// G+Smo takes the sides of a patch from its outer control points.
static void warn_of_unclamped(const KwModel *model, const KwMultipatch *multipatch,
                              GPtrArray *warnings) {
    for (int i = 0; i < multipatch->count; i++) {
        if (multipatch->interfaces.joined[i] &&
            multipatch->clamped->pdata[i] != kw_model_spline(model, multipatch->objects[i])) {
            kw_warn(warnings,
                    "Object %d has an interface, but periodic or unclamped knots, at which G+Smo "
                    "cannot join patches. Converting it to GeoPDEs (.txt) first clamps them.",
                    multipatch->objects[i]);
            return;
        }
    }
}

static bool write_gismo(const KwModel *model, GString *text, const KwIo *io,
                        GError **error G_GNUC_UNUSED) {
    const int count = kw_model_count(model);
    g_autofree int *ids = kw_gismo_ids(model);
    int directions = 1;
    g_string_append(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xml>\n");
    for (int i = 0; i < count; i++) {
        write_geometry(text, ids[i], kw_model_name(model, i), kw_model_spline(model, i));
        directions = MAX(directions, kw_space_directions(kw_model_spline(model, i)->space));
    }
    g_auto(KwMultipatch) multipatch = kw_multipatch_of(model, directions);
    kw_multipatch_warn(&multipatch, io->warnings);
    warn_of_unclamped(model, &multipatch, io->warnings);
    kw_gismo_write_topology(text, &multipatch, ids, ids[count], io->warnings);
    g_string_append(text, "</xml>\n");
    return true;
}

const KwFormat KW_FORMAT_GISMO = {
    .name = "G+Smo XML",
    .extension = "xml",
    .holds = KW_HOLDS_ANY_KIND | KW_HOLDS_NAMES | KW_HOLDS_BOUNDARIES,
    .recognises = recognises,
    .read = kw_gismo_read,
    .declared_encoding = kw_xml_declared_encoding,
    .write = write_gismo,
};
