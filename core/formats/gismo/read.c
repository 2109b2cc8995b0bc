// Reading the XML of G+Smo: tensor B-splines and NURBS, wherever in the document they are.
#include "core/formats/gismo/read.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/gismo/ids.h"
#include "core/formats/gismo/topology.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"

// Refuses an attribute that gives the numbers another meaning than `plain`.
static bool check_plain(const KwXml *node, const char *key, const char *plain, GError **error) {
    const char *value = kw_xml_attribute(node, key);
    return !value || g_ascii_strcasecmp(value, plain) == 0 ||
           kw_fail(error, KW_ERROR_UNSUPPORTED,
                   "line %d: <%s %s=\"%s\"> is not read; have G+Smo write the numbers out",
                   node->line, node->name, key, value);
}

static bool read_knots(const KwXml *node, KwRawSpline *raw, GError **error) {
    if (raw->directions == KW_MAX_DIRECTIONS)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: a fourth knot vector", node->line);
    const int d = raw->directions++;
    if (!check_plain(node, "mode", "", error) ||
        !kw_xml_integer(node, "degree", &raw->degree[d], error))
        return false;
    raw->knots[d] = kw_xml_numbers(node, N_("a knot"), &raw->length[d], error);
    return raw->knots[d] != NULL;
}

// The order of the knot vectors in the file decides their directions.
static bool read_basis(const KwXml *node, KwRawSpline *raw, int *weights, GError **error) {
    if (g_str_equal(node->name, "KnotVector"))
        return read_knots(node, raw, error);
    if (g_str_equal(node->name, "weights")) {
        g_free(raw->weights);
        raw->weights = kw_xml_numbers(node, N_("a weight"), weights, error);
        return raw->weights != NULL;
    }
    for (guint i = 0; i < node->children->len; i++)
        if (!read_basis(node->children->pdata[i], raw, weights, error))
            return false;
    return true;
}

static bool read_points(const KwXml *node, KwRawSpline *raw, GError **error) {
    int length = 0;
    if (!check_plain(node, "format", "ascii", error) ||
        !kw_xml_integer(node, "geoDim", &raw->dimension, error))
        return false;
    g_autofree double *values = kw_xml_numbers(node, N_("a coordinate"), &length, error);
    if (!values)
        return false;
    const int width = raw->dimension;
    if (width == 0 || length % width != 0)
        return kw_fail(error, KW_ERROR_INVALID,
                       "line %d: %d numbers make no points of %d coordinates", node->line, length,
                       width);
    raw->count = length / width;
    const bool by_coordinate = g_strcmp0(kw_xml_attribute(node, "order"), "coordinates") == 0;
    raw->points = g_new(double, length + 1);
    for (int i = 0; i < length; i++)
        raw->points[i] = values[by_coordinate ? i % width * raw->count + i / width : i];
    return true;
}

static bool read_geometry(const KwGismoPatch *patch, KwModel *model, GPtrArray *warnings,
                          GError **error) {
    const KwXml *node = patch->node;
    const KwXml *basis = kw_xml_child(node, "Basis");
    const KwXml *points = kw_xml_child(node, "coefs");
    if (!basis || !points)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: <Geometry> has no <%s>", node->line,
                       basis ? "coefs" : "Basis");
    if (kw_xml_child(node, "transform"))
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "line %d: <transform> is not read; have G+Smo write the geometry again",
                       kw_xml_child(node, "transform")->line);
    g_auto(KwRawSpline) raw = {0};
    int weights = 0;
    if (!read_basis(basis, &raw, &weights, error) || !read_points(points, &raw, error))
        return false;
    if (raw.directions == 0)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: <Basis> has no <KnotVector>", basis->line);
    if (raw.weights && weights != raw.count)
        return kw_fail(error, KW_ERROR_INVALID,
                       "line %d: there are %d weights for %d control points", basis->line, weights,
                       raw.count);
    g_autoptr(KwSpline) spline = kw_raw_spline_finish(&raw, error);
    if (!spline)
        return kw_blame_line(node->line, error);
    g_autofree char *name = kw_gismo_name(patch, kw_model_count(model), warnings);
    kw_model_add_read(model, name, spline, NULL);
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

static void count_other(const KwXml *node, const char *type, KwSkipped *skipped) {
    static const char *const KINDS[][2] = {
        {"Basis", N_("basis without a shape")},
        {"boundaryConditions", N_("set of boundary conditions")},
        {"Function", N_("formula")},
        {"Matrix", N_("matrix")},
        {"MultiBasis", N_("basis without a shape")},
        {"MultiPatch", N_("list of the interfaces and boundaries of patches")},
        {"OptionList", N_("list of options")},
    };
    // These are read once the patches are.
    if (g_str_equal(node->name, "MultiPatch") && node->depth == 2)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        if (g_str_equal(node->name, KINDS[i][0])) {
            kw_skipped_add(skipped, _(KINDS[i][1]));
            return;
        }
    }
    g_autofree char *kind = type && strstr(type, "HBSpline") && g_str_equal(node->name, "Geometry")
                                ? g_strdup_printf(_("hierarchical spline (%s)"), type)
                                : g_strjoin(" ", node->name, type, NULL);
    kw_skipped_add(skipped, kind);
}

static void find_patches(const KwXml *parent, GArray *patches, KwSkipped *skipped) {
    for (guint i = 0; i < parent->children->len; i++) {
        const KwXml *node = parent->children->pdata[i];
        const char *type = kw_xml_attribute(node, "type");
        const bool geometry = g_str_equal(node->name, "Geometry");
        if (geometry && is_tensor(type))
            g_array_append_vals(patches, &(KwGismoPatch){.node = node}, 1);
        else if (!geometry && (!parent->parent || holds_geometry(node)))
            find_patches(node, patches, skipped);
        else
            count_other(node, type, skipped);
    }
}

KwModel *kw_gismo_read(const char *text, const KwIo *io, GError **error) {
    g_autoptr(KwXml) root = kw_xml_parse(text, error);
    if (!root)
        return NULL;
    g_autoptr(GArray) patches = g_array_new(false, false, sizeof(KwGismoPatch));
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    find_patches(root, patches, skipped);
    kw_gismo_order(patches);

    g_autoptr(KwModel) model = kw_model_new(NULL);
    g_autoptr(GHashTable) objects = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < patches->len; i++) {
        const KwGismoPatch *patch = &g_array_index(patches, KwGismoPatch, i);
        GError *fault = NULL;
        if (read_geometry(patch, model, io->warnings, &fault))
            g_hash_table_insert(objects, GINT_TO_POINTER(patch->id),
                                GINT_TO_POINTER(kw_model_count(model)));
        else
            kw_skipped_add_fault(skipped, &fault);
    }
    g_autoptr(KwStated) stated = kw_stated_new(model);
    for (guint i = 0; kw_model_count(model) > 0 && i < root->children->len; i++)
        kw_gismo_read_topology(root->children->pdata[i], objects, stated, skipped, io->warnings);
    g_autoptr(KwModel) sewn = kw_stated_finish(stated, io->warnings);
    return kw_skipped_report(skipped, sewn, io->warnings, error);
}
