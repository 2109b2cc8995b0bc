#include "core/formats/gismo/topology.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/raw-spline.h"

typedef struct {
    GHashTable *objects;
    GHashTable *numbers; // of the boundaries, by their titles
    KwStated *stated;
} Reader;

// The patch is -1 for a geometry that has not been read.
static bool read_side(const Reader *reader, KwScanner *scanner, KwPatchSide *side, GError **error) {
    int id = 0;
    int number = 0;
    if (!kw_scanner_integer(scanner, N_("the id of a patch"), &id, error) ||
        !kw_scanner_integer(scanner, N_("a side"), &number, error))
        return false;
    side->patch = GPOINTER_TO_INT(g_hash_table_lookup(reader->objects, GINT_TO_POINTER(id))) - 1;
    return side->patch < 0 || kw_stated_side(reader->stated, side->patch, number, side, error) ||
           kw_blame_line(scanner->line, error);
}

static KwScanner scanner_of(const KwXml *node) {
    KwScanner scanner = kw_scanner_of(node->text->str);
    scanner.line = node->line;
    scanner.whole = N_("list");
    return scanner;
}

static bool read_interfaces(const Reader *reader, const KwXml *node, int *strays, GError **error) {
    int directions = 0;
    if (!kw_xml_integer(node->parent, "parDim", &directions, error))
        return false;
    for (KwScanner scanner = scanner_of(node); !kw_scanner_at_end(&scanner);) {
        KwPatchSide sides[2];
        double map[2 * KW_MAX_DIRECTIONS];
        if (!read_side(reader, &scanner, &sides[0], error) ||
            !read_side(reader, &scanner, &sides[1], error) ||
            !kw_scanner_fill(&scanner, N_("a direction or its orientation"), map,
                             (gint64)2 * CLAMP(directions, 1, KW_MAX_DIRECTIONS), error))
            return false;
        if (sides[0].patch >= 0 && sides[1].patch >= 0)
            kw_stated_add_interface(reader->stated, sides[0], sides[1]);
        else
            ++*strays;
    }
    return true;
}

// Named boundaries are numbered in their order.
static bool read_boundary(const Reader *reader, const KwXml *node, int *strays, GError **error) {
    const char *title = kw_xml_attribute(node, "name");
    KwGrouping grouping = {0};
    if (title && *title) {
        if (!g_hash_table_contains(reader->numbers, title))
            g_hash_table_insert(reader->numbers, (gpointer)title,
                                GUINT_TO_POINTER(g_hash_table_size(reader->numbers) + 1));
        grouping.number = GPOINTER_TO_INT(g_hash_table_lookup(reader->numbers, title));
        g_autofree char *bare = g_strdup_printf("BOUNDARY %d", grouping.number);
        grouping.name = g_str_equal(title, bare) ? NULL : g_intern_string(title);
    }
    for (KwScanner scanner = scanner_of(node); !kw_scanner_at_end(&scanner);) {
        KwPatchSide side = {0};
        if (!read_side(reader, &scanner, &side, error))
            return false;
        grouping.side = side.side;
        if (side.patch >= 0)
            kw_stated_add_group(reader->stated, side.patch, grouping);
        else
            ++*strays;
    }
    return true;
}

static void read_list(const Reader *reader, const KwXml *node, KwSkipped *skipped,
                      GPtrArray *warnings) {
    g_autoptr(GError) fault = NULL;
    int strays = 0;
    if (g_str_equal(node->name, "boundary")) {
        read_boundary(reader, node, &strays, &fault);
    } else if (g_str_equal(node->name, "interfaces")) {
        read_interfaces(reader, node, &strays, &fault);
        if (kw_xml_attribute(node, "name"))
            kw_skipped_add(skipped, _("name of a list of interfaces"));
    } else if (!g_str_equal(node->name, "patches")) {
        kw_skipped_add(skipped, node->name);
    }
    for (int i = 0; i < strays; i++)
        kw_skipped_add(skipped, _("interface or boundary of a missing patch"));
    if (fault)
        kw_warn(warnings, "Interfaces and boundaries are read only up to a fault (%s).",
                fault->message);
}

void kw_gismo_read_topology(const KwXml *parent, GHashTable *objects, KwStated *stated,
                            KwSkipped *skipped, GPtrArray *warnings) {
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    const Reader reader = {objects, numbers, stated};
    int count = 0;
    for (guint i = 0; i < parent->children->len; i++) {
        const KwXml *node = parent->children->pdata[i];
        if (!g_str_equal(node->name, "MultiPatch"))
            continue;
        if (++count == 2)
            kw_warn(warnings, "The file has several lists of patches; they would be saved as one.");
        for (guint k = 0; k < node->children->len; k++)
            read_list(&reader, node->children->pdata[k], skipped, warnings);
    }
}

static void write_patches(GString *text, const int *ids, int count) {
    bool range = true;
    for (int i = 1; i < count; i++)
        range &= ids[i] - 1 == ids[i - 1];
    if (range) {
        g_string_append_printf(text, "  <patches type=\"id_range\">%d %d", ids[0], ids[count - 1]);
    } else {
        g_string_append(text, "  <patches type=\"id_index\">");
        for (int i = 0; i < count; i++)
            g_string_append_printf(text, "%s%d", i ? " " : "", ids[i]);
    }
    g_string_append(text, "</patches>\n");
}

static void write_interfaces(GString *text, const KwMultipatch *multipatch, const int *ids) {
    const GArray *pairs = multipatch->interfaces.pairs;
    g_string_append(text, pairs->len > 0 ? "  <interfaces>\n" : "");
    for (guint i = 0; i < pairs->len; i++) {
        const KwInterface *pair = &g_array_index(pairs, KwInterface, i);
        g_string_append_printf(text, "%d %d %d %d", ids[pair->sides[0].patch],
                               pair->sides[0].side + 1, ids[pair->sides[1].patch],
                               pair->sides[1].side + 1);
        for (int d = 0; d < multipatch->directions; d++)
            g_string_append_printf(text, " %d", pair->directions[d]);
        for (int d = 0; d < multipatch->directions; d++)
            g_string_append_printf(text, " %d", !pair->reversed[d]);
        g_string_append_c(text, '\n');
    }
    g_string_append(text, pairs->len > 0 ? "  </interfaces>\n" : "");
}

// For G+Smo a side is in an interface or in a boundary, and never in both.
static void write_boundary(GString *text, const KwMultipatch *multipatch, const int *ids,
                           const char *name, const GArray *sides, GPtrArray *warnings) {
    g_autofree char *escaped = name ? kw_xml_escape(name) : NULL;
    if (escaped)
        g_string_append_printf(text, "  <boundary name=\"%s\">\n", escaped);
    else
        g_string_append(text, "  <boundary>\n");
    for (guint i = 0; i < sides->len; i++) {
        const KwPatchSide side = g_array_index(sides, KwPatchSide, i);
        if (!kw_side_is_joined(&multipatch->interfaces, side))
            g_string_append_printf(text, "%d %d\n", ids[side.patch], side.side + 1);
        else if (name)
            kw_warn(warnings, "The boundary “%s” loses the sides that lie between patches.", name);
    }
    g_string_append(text, "  </boundary>\n");
}

void kw_gismo_write_topology(GString *text, const KwMultipatch *multipatch, const int *ids,
                             int own_id, GPtrArray *warnings) {
    g_autofree int *own = g_new0(int, multipatch->count + 1);
    for (int i = 0; i < multipatch->count; i++)
        own[i] = ids[multipatch->objects[i]];
    g_string_append_printf(text, " <MultiPatch parDim=\"%d\" id=\"%d\">\n", multipatch->directions,
                           own_id);
    write_patches(text, own, multipatch->count);
    write_interfaces(text, multipatch, own);
    for (guint i = 0; i < multipatch->boundaries->len; i++) {
        const KwSideGroup *group = &g_array_index(multipatch->boundaries, KwSideGroup, i);
        g_autofree char *bare = g_strdup_printf("BOUNDARY %d", group->number);
        write_boundary(text, multipatch, own, group->name ? group->name : bare, group->sides,
                       warnings);
    }
    if (multipatch->others->len > 0)
        write_boundary(text, multipatch, own, NULL, multipatch->others, warnings);
    g_string_append(text, " </MultiPatch>\n");
}
