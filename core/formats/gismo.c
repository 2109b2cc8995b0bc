// The XML of G+Smo: tensor B-splines and NURBS, wherever in the document they are.
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/draft.h"
#include "core/formats/format.h"
#include "core/formats/printer.h"
#include "core/formats/skipped.h"
#include "core/formats/xml.h"
#include "core/spline/spline-private.h"

static bool recognises(const char *text) {
    return *text == '<' && strstr(text, "<Geometry");
}

// Refuses an attribute that gives the numbers another meaning than `plain`.
static bool check_plain(const KwXml *node, const char *key, const char *plain, GError **error) {
    const char *value = kw_xml_attribute(node, key);
    return !value || g_ascii_strcasecmp(value, plain) == 0 ||
           kw_fail(error, KW_ERROR_UNSUPPORTED,
                   "line %d: <%s %s=\"%s\"> is not read; have G+Smo write the numbers out",
                   node->line, node->name, key, value);
}

static bool read_knots(const KwXml *node, KwDraft *draft, GError **error) {
    if (draft->directions == KW_MAX_DIRECTIONS)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: a fourth knot vector", node->line);
    const int d = draft->directions++;
    if (!check_plain(node, "mode", "", error) ||
        !kw_xml_integer(node, "degree", &draft->degree[d], error))
        return false;
    draft->knots[d] = kw_xml_numbers(node, N_("a knot"), &draft->length[d], error);
    return draft->knots[d] != NULL;
}

// The order of the knot vectors in the file decides their directions.
static bool read_basis(const KwXml *node, KwDraft *draft, int *weights, GError **error) {
    if (g_str_equal(node->name, "KnotVector"))
        return read_knots(node, draft, error);
    if (g_str_equal(node->name, "weights")) {
        g_free(draft->weights);
        draft->weights = kw_xml_numbers(node, N_("a weight"), weights, error);
        return draft->weights != NULL;
    }
    for (guint i = 0; i < node->children->len; i++)
        if (!read_basis(node->children->pdata[i], draft, weights, error))
            return false;
    return true;
}

static bool read_points(const KwXml *node, KwDraft *draft, GError **error) {
    int length = 0;
    if (!check_plain(node, "format", "ascii", error) ||
        !kw_xml_integer(node, "geoDim", &draft->dimension, error))
        return false;
    g_autofree double *values = kw_xml_numbers(node, N_("a coordinate"), &length, error);
    if (!values)
        return false;
    const int width = draft->dimension;
    if (width == 0 || length % width != 0)
        return kw_fail(error, KW_ERROR_INVALID,
                       "line %d: %d numbers make no points of %d coordinates", node->line, length,
                       width);
    draft->count = length / width;
    const bool by_coordinate = g_strcmp0(kw_xml_attribute(node, "order"), "coordinates") == 0;
    draft->points = g_new(double, length + 1);
    for (int i = 0; i < length; i++)
        draft->points[i] = values[by_coordinate ? i % width * draft->count + i / width : i];
    return true;
}

static bool read_geometry(const KwXml *node, KwModel *model, GError **error) {
    const KwXml *basis = kw_xml_child(node, "Basis");
    const KwXml *points = kw_xml_child(node, "coefs");
    if (!basis || !points)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: <Geometry> has no <%s>", node->line,
                       basis ? "coefs" : "Basis");
    if (kw_xml_child(node, "transform"))
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "line %d: <transform> is not read; have G+Smo write the geometry again",
                       kw_xml_child(node, "transform")->line);
    g_auto(KwDraft) draft = {0};
    int weights = 0;
    if (!read_basis(basis, &draft, &weights, error) || !read_points(points, &draft, error))
        return false;
    if (draft.directions == 0)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: <Basis> has no <KnotVector>", basis->line);
    if (draft.weights && weights != draft.count)
        return kw_fail(error, KW_ERROR_INVALID,
                       "line %d: there are %d weights for %d control points", basis->line, weights,
                       draft.count);
    g_autoptr(KwSpline) spline = kw_draft_finish(&draft, error);
    if (!spline)
        return kw_blame_line(node->line, error);
    kw_model_add_read(model, kw_xml_attribute(node, "label"), spline, NULL);
    return true;
}

static bool holds_geometry(const KwXml *node) {
    for (guint i = 0; i < node->children->len; i++)
        if (holds_geometry(node->children->pdata[i]))
            return true;
    return g_str_equal(node->name, "Geometry");
}

static bool is_tensor(const char *type) {
    if (type && g_str_has_prefix(type, "Tensor"))
        type += strlen("Tensor");
    static const char *const TYPES[] = {"BSpline", "BSpline1", "BSpline2", "BSpline3", "Nurbs",
                                        "Nurbs1",  "Nurbs2",   "Nurbs3",   NULL};
    return type && g_strv_contains(TYPES, type);
}

// A <MultiPatch> with nothing but its list of patches says nothing new.
static bool is_plain_list(const KwXml *node) {
    return g_str_equal(node->name, "MultiPatch") && node->children->len <= 1;
}

static bool read_children(const KwXml *parent, KwModel *model, KwSkipped *skipped, GError **error) {
    for (guint i = 0; i < parent->children->len; i++) {
        const KwXml *node = parent->children->pdata[i];
        const char *type = kw_xml_attribute(node, "type");
        const bool geometry = g_str_equal(node->name, "Geometry");
        if (geometry && is_tensor(type)) {
            if (!read_geometry(node, model, error))
                return false;
        } else if (!geometry && (!parent->parent || holds_geometry(node))) {
            if (!read_children(node, model, skipped, error))
                return false;
        } else if (!is_plain_list(node)) {
            g_autofree char *kind = g_strjoin(" ", node->name, type, NULL);
            kw_skipped_add(skipped, kind);
        }
    }
    return true;
}

static KwModel *read_gismo(const char *text, const KwIo *io, GError **error) {
    g_autoptr(KwXml) root = kw_xml_parse(text, error);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    return root && read_children(root, model, skipped, error)
               ? kw_skipped_report(skipped, model, io->warnings, error)
               : NULL;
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
        kw_print_rows(text, spline->weights, 1, count);
        g_string_append(text, "  </weights></Basis>\n");
    }
    g_string_append_printf(text, "  <coefs geoDim=\"%d\">\n", spline->dimension);
    kw_print_rows(text, spline->points, count, spline->dimension);
    g_string_append(text, "  </coefs>\n </Geometry>\n");
}

static bool write_gismo(const KwModel *model, GString *text, const KwIo *io G_GNUC_UNUSED,
                        GError **error G_GNUC_UNUSED) {
    const int count = kw_model_count(model);
    const int directions = kw_space_directions(kw_model_spline(model, 0)->space);
    bool alike = true;
    g_string_append(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xml>\n");
    for (int i = 0; i < count; i++) {
        write_geometry(text, i, kw_model_name(model, i), kw_model_spline(model, i));
        alike &= kw_space_directions(kw_model_spline(model, i)->space) == directions;
    }
    if (alike && count > 1)
        g_string_append_printf(text,
                               " <MultiPatch parDim=\"%d\" id=\"%d\">\n"
                               "  <patches type=\"id_range\">0 %d</patches>\n </MultiPatch>\n",
                               directions, count, count - 1);
    g_string_append(text, "</xml>\n");
    return true;
}

const KwFormat KW_FORMAT_GISMO = {
    .name = "G+Smo XML",
    .extension = "xml",
    .holds = KW_HOLDS_ANY_KIND | KW_HOLDS_NAMES,
    .recognises = recognises,
    .read = read_gismo,
    .write = write_gismo,
};
