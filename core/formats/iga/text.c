// Reading the text dialect of .iga.
#include "core/formats/text/text.h"
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/iga/read.h"
#include "core/formats/raw-spline.h"
#include "core/formats/text/scanner.h"

// No node or element can be written in fewer bytes.
enum {
    SHORTEST_RECORD = 12
};

typedef struct {
    KwScanner scanner;
    int node_count, element_count; // as the header states them; -1 until it has
    GArray *nodes, *elements;
    KwSkipped *skipped;
} Reader;

bool kw_iga_is_text(const char *text) {
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    return kw_text_begins_like(text, "(type\\s+(plane|surface|thickened_surface|volume)|nodeN)\\s",
                               G_REGEX_CASELESS);
}

static bool read_type(Reader *reader, GError **error) {
    g_autofree char *type = kw_scanner_word(&reader->scanner);
    return g_ascii_strcasecmp(type, "plane") == 0 || g_ascii_strcasecmp(type, "surface") == 0 ||
           kw_fail(error, KW_ERROR_UNSUPPORTED,
                   "line %d: the type “%s” is not read, only “plane” and “surface”",
                   reader->scanner.line, type);
}

static bool read_count(KwScanner *scanner, const char *what, int *count, GError **error) {
    if (*count >= 0)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: %s is given twice", scanner->line,
                       _(what));
    return kw_scanner_integer(scanner, what, count, error) &&
           (*count <= (scanner->end - scanner->next) / SHORTEST_RECORD ||
            kw_fail(error, KW_ERROR_SYNTAX, "line %d: %s is %d, but the file ends too soon",
                    scanner->line, _(what), *count));
}

static bool read_node(Reader *reader, GError **error) {
    KwIgaNode node;
    if (!kw_scanner_fill(&reader->scanner, N_("a coordinate"), node.at, 3, error) ||
        !kw_scanner_real(&reader->scanner, N_("a weight"), &node.weight, error))
        return false;
    if (node.weight < 0)
        return kw_fail(error, KW_ERROR_INVALID, "line %d: weights must be positive",
                       reader->scanner.line);
    g_array_append_val(reader->nodes, node);
    return true;
}

static bool read_functions(Reader *reader, KwExtractedElement *element, GError **error) {
    KwScanner *scanner = &reader->scanner;
    if (element->count < 1 || element->count > (scanner->end - scanner->next) / 2)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: the element has %d functions%s",
                       scanner->line, element->count,
                       element->count > 0 ? _(", but the file ends too soon") : "");
    element->functions = g_new(int, element->count);
    for (int a = 0; a < element->count; a++) {
        if (!kw_scanner_integer(scanner, N_("the index of a node"), &element->functions[a], error))
            return false;
        if (element->functions[a] >= reader->node_count)
            return kw_fail(error, KW_ERROR_INVALID,
                           "line %d: there is no node %d; nodeN gives %d, numbered from 0",
                           scanner->line, element->functions[a], MAX(reader->node_count, 0));
    }
    return true;
}

static bool read_element(Reader *reader, GError **error) {
    KwScanner *scanner = &reader->scanner;
    g_array_set_size(reader->elements, reader->elements->len + 1);
    KwExtractedElement *element =
        &g_array_index(reader->elements, KwExtractedElement, reader->elements->len - 1);
    if (!kw_scanner_integer(scanner, N_("the number of functions"), &element->count, error))
        return false;
    for (int d = 0; d < 2; d++) {
        if (!kw_scanner_integer(scanner, N_("a degree"), &element->degree[d], error))
            return false;
        if (!kw_extracted_check_degree(element->degree[d], error))
            return kw_blame_line(scanner->line, error);
    }
    if (!read_functions(reader, element, error))
        return false;
    element->matrix = kw_scanner_reals(
        scanner, N_("a coefficient of the operator"),
        (gint64)element->count * (element->degree[0] + 1) * (element->degree[1] + 1), error);
    return element->matrix != NULL;
}

// Passes over the rest of a record, and the lines of indices that continue it.
static void skip_record(Reader *reader, const char *keyword) {
    KwScanner first = {0};
    kw_scanner_line(&reader->scanner, &first);
    g_free(kw_scanner_word(&first)); // the size of a set
    g_autofree char *kind = kw_scanner_word(&first);
    g_autofree char *name = kw_scanner_word(&first);
    g_autofree char *words = g_ascii_strcasecmp(keyword, "set") == 0
                                 ? g_strdup_printf(_("%s set “%s”"), kind, name)
                                 : g_strdup(keyword);
    kw_skipped_add(reader->skipped, words);
    while (!kw_scanner_at_end(&reader->scanner) && g_ascii_isdigit(*reader->scanner.next))
        kw_scanner_line(&reader->scanner, &first);
}

static bool read_record(Reader *reader, GError **error) {
    KwScanner *scanner = &reader->scanner;
    g_autofree char *keyword = kw_scanner_word(scanner);
    if (g_ascii_strcasecmp(keyword, "node") == 0)
        return read_node(reader, error);
    if (g_ascii_strcasecmp(keyword, "belem") == 0)
        return read_element(reader, error);
    if (g_ascii_strcasecmp(keyword, "type") == 0)
        return read_type(reader, error);
    if (g_ascii_strcasecmp(keyword, "nodeN") == 0)
        return read_count(scanner, N_("the number of nodes"), &reader->node_count, error);
    if (g_ascii_strcasecmp(keyword, "elemN") == 0)
        return read_count(scanner, N_("the number of elements"), &reader->element_count, error);
    if (!g_ascii_isalpha(*keyword))
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d: expected a keyword such as node or belem, but found “%s”",
                       scanner->line, keyword);
    skip_record(reader, keyword);
    return true;
}

static bool check_count(const Reader *reader, const char *keyword, int stated, guint found,
                        GError **error) {
    if (stated < 0)
        return kw_fail(error, KW_ERROR_SYNTAX, "the header has no %s line", keyword);
    return (guint)stated == found ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: %s is %d, but the file ends after %u",
                   reader->scanner.line, keyword, stated, found);
}

KwModel *kw_iga_read_text(const char *text, const KwIo *io, GError **error) {
    g_autofree char *bare = kw_without_comments(text);
    g_autoptr(GArray) nodes = g_array_new(false, false, sizeof(KwIgaNode));
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    Reader reader = {kw_scanner_of(bare), -1, -1, nodes, elements, skipped};
    while (!kw_scanner_at_end(&reader.scanner))
        if (g_cancellable_set_error_if_cancelled(io->cancellable, error) ||
            !read_record(&reader, error))
            return NULL;
    if (!check_count(&reader, "nodeN", reader.node_count, nodes->len, error) ||
        !check_count(&reader, "elemN", reader.element_count, elements->len, error))
        return NULL;
    return kw_iga_finish(nodes, elements, NULL, skipped, io, error);
}
