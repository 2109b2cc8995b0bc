#include "core/formats/text/xml.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/text/printer.h"
#include "core/formats/text/xml-repair.h"

enum {
    DEEPEST_NESTING = 100, // the tree is walked by recursion
    DECLARATION_BYTES = 1024
};

static KwXml *new_node(const char *name, KwXml *parent) {
    KwXml *node = g_new0(KwXml, 1);
    node->name = g_strdup(name);
    node->text = g_string_new(NULL);
    node->children = g_ptr_array_new_with_free_func((GDestroyNotify)kw_xml_free);
    node->parent = parent;
    return node;
}

void kw_xml_free(KwXml *node) {
    g_free(node->name);
    g_strfreev(node->keys);
    g_strfreev(node->values);
    g_string_free(node->text, true);
    g_ptr_array_unref(node->children);
    g_free(node);
}

static void on_start(GMarkupParseContext *context, const char *name, const char **keys,
                     const char **values, gpointer data, GError **error) {
    KwXml **open = data;
    KwXml *node = new_node(name, *open);
    node->depth = (*open)->depth + 1;
    node->keys = g_strdupv((GStrv)keys);
    node->values = g_strdupv((GStrv)values);
    int column = 0;
    g_markup_parse_context_get_position(context, &node->line, &column);
    node->line -= column == 1 && node->line > 1; // it has read the line end after the tag
    g_ptr_array_add((*open)->children, node);
    *open = node;
    if (node->depth > DEEPEST_NESTING)
        g_set_error(error, KW_ERROR, KW_ERROR_SYNTAX, _("line %d: elements nest more than %d deep"),
                    node->line, DEEPEST_NESTING);
}

static void on_end(GMarkupParseContext *context G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                   gpointer data, GError **error G_GNUC_UNUSED) {
    KwXml **open = data;
    *open = (*open)->parent;
}

static void on_text(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize length,
                    gpointer data, GError **error G_GNUC_UNUSED) {
    KwXml **open = data;
    g_string_append_len((*open)->text, text, (gssize)length);
}

KwXml *kw_xml_parse(const char *text, GError **error) {
    static const GMarkupParser CALLS = {on_start, on_end, on_text, NULL, NULL};
    g_autoptr(KwXml) root = new_node("", NULL);
    KwXml *open = root;
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&CALLS, G_MARKUP_TREAT_CDATA_AS_TEXT, &open, NULL);
    g_autofree char *repaired = kw_xml_repair(text);
    return g_markup_parse_context_parse(context, repaired, -1, error) &&
                   g_markup_parse_context_end_parse(context, error)
               ? g_steal_pointer(&root)
               : NULL;
}

char *kw_xml_declared_encoding(const char *bytes, gsize length) {
    g_autofree char *head = g_strndup(bytes, MIN(length, DECLARATION_BYTES));
    g_autoptr(GRegex) regex =
        g_regex_new("^\\s*<\\?xml\\s[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, head, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

const char *kw_xml_attribute(const KwXml *node, const char *key) {
    for (int i = 0; node->keys && node->keys[i]; i++)
        if (g_str_equal(node->keys[i], key))
            return node->values[i];
    return NULL;
}

const KwXml *kw_xml_child(const KwXml *node, const char *name) {
    for (guint i = 0; i < node->children->len; i++) {
        const KwXml *child = node->children->pdata[i];
        if (g_str_equal(child->name, name))
            return child;
    }
    return NULL;
}

static KwScanner scanner_in(const KwXml *node, const char *text) {
    return (KwScanner){text, text + strlen(text), node->line, "element", true};
}

bool kw_xml_integer(const KwXml *node, const char *key, int *value, GError **error) {
    const char *text = kw_xml_attribute(node, key);
    if (!text)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: <%s> has no “%s”", node->line, node->name,
                       key);
    KwScanner scanner = scanner_in(node, text);
    return kw_scanner_integer(&scanner, key, value, error);
}

double *kw_xml_numbers(const KwXml *node, const char *what, int *count, GError **error) {
    KwScanner scanner = scanner_in(node, node->text->str);
    return kw_scanner_list(&scanner, what, count, error);
}

char *kw_xml_escape(const char *text) {
    g_autofree char *line = kw_name_on_one_line(text);
    return g_markup_escape_text(line, -1);
}
