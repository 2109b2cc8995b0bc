#include "core/formats/tsm/records.h"

#include "core/base/language.h"
#include "core/base/units.h"
#include "core/formats/text/scanner.h"

typedef struct {
    KwTsm *tsm;
    KwScanner line; // after its keyword
    int mapped;     // grips that the grip map has listed so far
    bool fusion;    // the dialect
} Reader;

static bool is_word(const char *word, const char *wanted) {
    return g_ascii_strcasecmp(word, wanted) == 0;
}

// A whole number, or -1.
static bool read_index(Reader *reader, const char *what, int *index, GError **error) {
    KwScanner ahead = reader->line;
    double value = 0;
    if (!kw_scanner_real(&ahead, what, &value, NULL) || value != -1)
        return kw_scanner_integer(&reader->line, what, index, error);
    reader->line = ahead;
    *index = -1;
    return true;
}

static bool is_live(const GArray *entities, int index) {
    const size_t size = g_array_get_element_size((GArray *)entities);
    if (index < 0 || index >= (int)entities->len)
        return false;
    return *(const int *)(entities->data + size * index) > 0;
}

static bool check_live(const GArray *entities, const char *what, int index, int line,
                       GError **error) {
    return is_live(entities, index) ||
           kw_fail(error, KW_ERROR_INVALID, "line %d: there is no %s %d", line, _(what), index);
}

static bool read_reference(Reader *reader, const GArray *entities, const char *what, int *index,
                           GError **error) {
    return kw_scanner_integer(&reader->line, N_("an index"), index, error) &&
           check_live(entities, what, *index, reader->line.line, error);
}

// The next slot, which is deleted if its line holds nothing more; NULL then.
static void *add_entity(Reader *reader, GArray *entities) {
    const size_t offset = (size_t)g_array_get_element_size(entities) * entities->len;
    int *line = (int *)(g_array_set_size(entities, entities->len + 1)->data + offset);
    *line = kw_scanner_at_end(&reader->line) ? 0 : reader->line.line;
    return *line > 0 ? line : NULL;
}

static bool read_link(Reader *reader, GError **error) {
    KwTsmLink *link = add_entity(reader, reader->tsm->links);
    KwScanner *line = &reader->line;
    return !link || (kw_scanner_integer(line, N_("the previous link"), &link->previous, error) &&
                     kw_scanner_integer(line, N_("the next link"), &link->next, error) &&
                     kw_scanner_integer(line, N_("the opposite link"), &link->opposite, error) &&
                     kw_scanner_integer(line, N_("a vertex"), &link->vertex, error) &&
                     read_index(reader, N_("a face"), &link->face, error) &&
                     kw_scanner_integer(line, N_("an edge"), &link->edge, error) &&
                     kw_scanner_integer(line, N_("a flag"), &link->flag, error));
}

static bool read_edge(Reader *reader, GError **error) {
    KwTsmEdge *edge = add_entity(reader, reader->tsm->edges);
    int link = 0;
    return !edge ||
           (kw_scanner_integer(&reader->line, N_("a link"), &link, error) &&
            kw_scanner_real(&reader->line, N_("a knot interval"), &edge->interval, error) &&
            (edge->interval >= 0 || kw_fail(error, KW_ERROR_INVALID,
                                            "line %d: the knot interval is negative", edge->line)));
}

static bool read_vertex(Reader *reader, GError **error) {
    static const char *const HEADINGS[KW_TSM_HEADINGS] = {"EAST", "NORTH", "WEST", "SOUTH"};
    KwTsmVertex *vertex = add_entity(reader, reader->tsm->vertices);
    if (!vertex)
        return true;
    vertex->grip = -1;
    memset(vertex->around, -1, sizeof vertex->around);
    if (!kw_scanner_integer(&reader->line, N_("a link"), &vertex->link, error))
        return false;
    g_autofree char *word = kw_scanner_word(&reader->line);
    for (; vertex->heading < KW_TSM_HEADINGS; vertex->heading++)
        if (is_word(word, HEADINGS[vertex->heading]))
            return true;
    return kw_fail(error, KW_ERROR_SYNTAX,
                   "line %d: expected NORTH, EAST, SOUTH or WEST, but found “%s”", vertex->line,
                   word);
}

static bool read_grip(Reader *reader, GError **error) {
    KwTsmGrip *grip = add_entity(reader, reader->tsm->grips);
    return !grip || kw_scanner_fill(&reader->line, N_("a coordinate"), grip->point, 4, error);
}

static bool read_degree(Reader *reader, GError **error) {
    int degree = 0;
    return kw_scanner_integer(&reader->line, N_("the degree"), &degree, error) &&
           (degree == KW_TSM_DEGREE || kw_tsm_refuse(error, reader->line.line, _("is not cubic")));
}

static bool read_units(Reader *reader, GError **error) {
    double metres = 0;
    if (!kw_scanner_real(&reader->line, N_("the size of the unit"), &metres, error))
        return false;
    g_autofree char *name = kw_scanner_word(&reader->line);
    const KwUnit *unit = kw_unit_named(name) ? kw_unit_named(name) : kw_unit_of_size(1e3 * metres);
    reader->tsm->units = unit ? unit->name : NULL;
    return true;
}

static bool read_end_conditions(Reader *reader, G_GNUC_UNUSED GError **error) {
    g_autofree char *word = kw_scanner_word(&reader->line);
    reader->fusion = true;
    reader->tsm->subdivision = is_word(word, "SUBD_CREASES");
    return true;
}

static bool read_cap_type(Reader *reader, G_GNUC_UNUSED GError **error) {
    g_autofree char *word = kw_scanner_word(&reader->line);
    reader->tsm->smooth_caps = is_word(word, "G1CAPS") || is_word(word, "1");
    return true;
}

static bool read_end_interval(Reader *reader, GError **error) {
    double values[2] = {0}; // an edge, and the knot interval beyond it
    return kw_scanner_at_end(&reader->line) ||
           (kw_scanner_fill(&reader->line, N_("an end condition"), values, 2, error) &&
            (values[1] == 0 ||
             kw_tsm_refuse(error, reader->line.line, _("has a boundary that is not clamped"))));
}

static bool read_creased_edges(Reader *reader, GError **error) {
    for (int index = 0; !kw_scanner_at_end(&reader->line);) {
        if (!read_reference(reader, reader->tsm->edges, N_("edge"), &index, error))
            return false;
        g_array_index(reader->tsm->edges, KwTsmEdge, index).creased = true;
    }
    return true;
}

static bool read_creased_vertices(Reader *reader, GError **error) {
    for (int index = 0; !kw_scanner_at_end(&reader->line);) {
        if (!read_reference(reader, reader->tsm->vertices, N_("vertex"), &index, error))
            return false;
        kw_tsm_vertex(reader->tsm, index)->creased = true;
    }
    return true;
}

// The lengths of the arms to the north, west, south and east, and then the grips of each arm,
// followed by those of the quadrant between it and the next.
static bool read_compound_grip(Reader *reader, GError **error) {
    KwTsm *tsm = reader->tsm;
    int vertex = 0;
    int count = 0;
    int arms[KW_TSM_HEADINGS] = {0};
    if (!read_reference(reader, tsm->vertices, N_("vertex"), &vertex, error) ||
        !kw_scanner_integer(&reader->line, N_("the number of arms"), &count, error))
        return false;
    bool regular = count == KW_TSM_HEADINGS;
    for (int k = 0; regular && k < KW_TSM_HEADINGS; k++) {
        if (!kw_scanner_integer(&reader->line, N_("the length of an arm"), &arms[k], error))
            return false;
        regular = arms[k] <= 1;
    }
    tsm->star_grips |= !regular;
    if (!regular)
        tsm->odd_grips = reader->line.line;
    for (int k = 0; regular && k < 2 * KW_TSM_HEADINGS; k++) {
        int *grip = &kw_tsm_vertex(tsm, vertex)->around[(k + 2) % (2 * KW_TSM_HEADINGS)];
        if (!arms[k / 2] || !arms[(k + 1) / 2 % KW_TSM_HEADINGS])
            continue;
        if (!read_index(reader, N_("a grip"), grip, error) ||
            (*grip >= 0 && !check_live(tsm->grips, N_("grip"), *grip, reader->line.line, error)))
            return false;
        if (*grip < 0) // as in the quadrant outside a concave corner
            tsm->odd_grips = reader->line.line;
    }
    return true;
}

static bool read_grip_map(Reader *reader, GError **error) {
    g_autofree char *kind = kw_scanner_word(&reader->line);
    if (is_word(kind, "cg"))
        return read_compound_grip(reader, error);
    if (is_word(kind, "odd-grip-map"))
        return true;
    const int grip = reader->mapped++;
    int vertex = -1;
    if (*kind == '\0' || is_word(kind, "gv"))
        return true;
    if (!is_word(kind, "gvp"))
        return kw_tsm_refuse(error, reader->line.line, _("has grips that belong to no vertex"));
    if (!read_index(reader, N_("a vertex"), &vertex, error) ||
        (vertex >= 0 &&
         !check_live(reader->tsm->vertices, N_("vertex"), vertex, reader->line.line, error)))
        return false;
    if (vertex >= 0)
        kw_tsm_vertex(reader->tsm, vertex)->grip = grip;
    return true;
}

// Records that refer to entities are read in a second pass, since they may come before them.
static const struct {
    const char *keyword;
    int pass;
    bool (*read)(Reader *reader, GError **error);
} RECORDS[] = {
    {"l", 0, read_link},
    {"e", 0, read_edge},
    {"v", 0, read_vertex},
    {"0g", 0, read_grip},
    {"degree", 0, read_degree},
    {"units", 0, read_units},
    {"end-conditions", 0, read_end_conditions},
    {"cap-type", 0, read_cap_type},
    {"ec", 0, read_end_interval},
    {"0m", 1, read_grip_map},
    {"100edges", 1, read_creased_edges},
    {"100verts", 1, read_creased_vertices},
};

// These add nothing to the links and grips.
static const char *const REDUNDANT[] = {"",
                                        "f",
                                        "tol",
                                        "ver",
                                        "behavior-version",
                                        "star-smoothness",
                                        "star-knot-rule",
                                        "force-bezier-end-conditions",
                                        NULL};

// What a record that is not read is about. The caller frees it.
static char *kind_of(const char *word) {
    if (g_str_has_prefix(word, "105"))
        return g_strdup(_("symmetry setting"));
    if (g_str_has_prefix(word, "100001uv"))
        return g_strdup(_("texture coordinate"));
    return g_strdup_printf(_("record %s"), word);
}

static bool read_record(Reader *reader, int pass, KwSkipped *skipped, GError **error) {
    g_autofree char *word = kw_scanner_word(&reader->line);
    g_autofree char *keyword = g_ascii_strdown(word, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(RECORDS); i++)
        if (g_str_equal(keyword, RECORDS[i].keyword))
            return RECORDS[i].pass != pass || RECORDS[i].read(reader, error);
    if (pass == 0 && !g_strv_contains(REDUNDANT, keyword)) {
        g_autofree char *kind = kind_of(word);
        kw_skipped_add(skipped, kind);
    }
    return true;
}

static bool check_link(const KwTsm *tsm, int index, GError **error) {
    const KwTsmLink *link = kw_tsm_link(tsm, index);
    if (!check_live(tsm->links, N_("link"), link->previous, link->line, error) ||
        !check_live(tsm->links, N_("link"), link->next, link->line, error) ||
        !check_live(tsm->links, N_("link"), link->opposite, link->line, error) ||
        !check_live(tsm->vertices, N_("vertex"), link->vertex, link->line, error) ||
        !check_live(tsm->edges, N_("edge"), link->edge, link->line, error))
        return false;
    const KwTsmLink *next = kw_tsm_link(tsm, link->next);
    const KwTsmLink *opposite = kw_tsm_link(tsm, link->opposite);
    if (next->previous != index || next->face != link->face || next->vertex != opposite->vertex ||
        link->opposite == index || opposite->opposite != index || opposite->edge != link->edge)
        return kw_fail(error, KW_ERROR_INVALID,
                       "line %d: link %d disagrees with the next link or the opposite one",
                       link->line, index);
    return link->flag < KW_TSM_HEADINGS ||
           kw_fail(error, KW_ERROR_INVALID, "line %d: the flag of a link is from 0 to 3",
                   link->line);
}

static bool check_vertex(const Reader *reader, int index, GError **error) {
    const KwTsm *tsm = reader->tsm;
    KwTsmVertex *vertex = kw_tsm_vertex(tsm, index);
    if (reader->mapped == 0)
        vertex->grip = index;
    if (!is_live(tsm->links, vertex->link) || kw_tsm_link(tsm, vertex->link)->vertex != index)
        return kw_fail(error, KW_ERROR_INVALID, "line %d: link %d does not start at this vertex",
                       vertex->line, vertex->link);
    return is_live(tsm->grips, vertex->grip) ||
           kw_fail(error, KW_ERROR_INVALID, "line %d: the file has no grip for this vertex",
                   vertex->line);
}

static bool check_entities(const Reader *reader, GError **error) {
    const KwTsm *tsm = reader->tsm;
    for (int i = 0; i < (int)tsm->links->len; i++)
        if (is_live(tsm->links, i) && !check_link(tsm, i, error))
            return false;
    for (int i = 0; i < (int)tsm->vertices->len; i++)
        if (is_live(tsm->vertices, i) && !check_vertex(reader, i, error))
            return false;
    return true;
}

bool kw_tsm_read(KwTsm *tsm, const char *text, KwSkipped *skipped, GError **error) {
    *tsm = (KwTsm){.links = g_array_new(false, true, sizeof(KwTsmLink)),
                   .edges = g_array_new(false, true, sizeof(KwTsmEdge)),
                   .vertices = g_array_new(false, true, sizeof(KwTsmVertex)),
                   .grips = g_array_new(false, true, sizeof(KwTsmGrip))};
    g_autofree char *bare = kw_without_comments(text);
    Reader reader = {.tsm = tsm};
    for (int pass = 0; pass < 2; pass++)
        for (KwScanner file = kw_scanner_of(bare); kw_scanner_line(&file, &reader.line);)
            if (!read_record(&reader, pass, skipped, error))
                return false;
    if (reader.fusion && g_strcmp0(tsm->units, "m") == 0) {
        tsm->units = NULL;
        kw_skipped_add(skipped, _("unit (this dialect can state metres for other units)"));
    }
    return check_entities(&reader, error);
}

void kw_tsm_clear(KwTsm *tsm) {
    g_clear_pointer(&tsm->links, g_array_unref);
    g_clear_pointer(&tsm->edges, g_array_unref);
    g_clear_pointer(&tsm->vertices, g_array_unref);
    g_clear_pointer(&tsm->grips, g_array_unref);
}
