// Finds the splines of a DXF drawing, and places those of blocks where they are inserted.
#include "core/formats/dxf/read.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/base/units.h"
#include "core/formats/dxf/binary.h"
#include "core/formats/dxf/placement.h"
#include "core/formats/dxf/spline.h"
#include "core/formats/dxf/text.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"
#include "core/formats/text/text.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Blocks that insert each other multiply, so a small file could otherwise fill the memory.
enum {
    DEEPEST_NESTING = 32,
    MOST_PLACED = 1000000 // entities
};

typedef struct {
    GHashTable *blocks; // from a name in capitals to its BLOCK record
    KwModel *model;
    GPtrArray *warnings;
    KwSkipped *skipped;
    double placed, points;
} Reader;

static bool is(const KwDxfRecord *record, const char *type) {
    return g_ascii_strcasecmp(record->type, type) == 0;
}

static char *name_in_capitals(const KwDxfRecord *record) {
    g_autofree char *name = kw_dxf_text(record, 2);
    return g_utf8_strup(name ? name : "", -1);
}

static bool is_section(const KwDxfRecord *record, const char *name) {
    g_autofree char *found = is(record, "SECTION") ? name_in_capitals(record) : NULL;
    return g_strcmp0(found, name) == 0;
}

// Release 12 spells these names with a $.
static bool is_space(const KwDxfRecord *block, const char *name) {
    g_autofree char *found = is(block, "BLOCK") ? name_in_capitals(block) : NULL;
    return found && (*found == '*' || *found == '$') && g_str_has_prefix(found + 1, name);
}

static bool holds_model(const KwDxfRecord *start) {
    return is_section(start, "ENTITIES") || is_space(start, "MODEL_SPACE");
}

// Of an entity in the section ENTITIES, which has those of the current layout too.
static bool is_on_paper(const KwDxfRecord *record) {
    double flag = 0;
    return kw_dxf_number(record, 67, &flag, NULL) && flag == 1;
}

static KwDxfRecord *block_of(const Reader *reader, const KwDxfRecord *insert) {
    g_autofree char *key = name_in_capitals(insert);
    return g_hash_table_lookup(reader->blocks, key);
}

static KwSpline *placed_spline(const Reader *reader, const KwDxfRecord *record,
                               const KwDxfPlacement *placement, GError **error) {
    g_autoptr(KwSpline) spline = kw_dxf_spline(record, reader->warnings, error);
    if (!spline)
        return NULL;
    for (int i = 0; i < kw_spline_point_count(spline); i++)
        kw_dxf_place(placement, spline->points + 3 * (size_t)i);
    return kw_spline_check(spline, error) || kw_blame_line(record->line, error)
               ? g_steal_pointer(&spline)
               : NULL;
}

static bool add_spline(Reader *reader, const KwDxfRecord *record, const KwDxfPlacement *placement,
                       GError **error) {
    GError *fault = NULL;
    g_autoptr(KwSpline) spline = placed_spline(reader, record, placement, &fault);
    // A faulty one takes time too, at each insertion.
    reader->points += spline ? kw_spline_point_count(spline) : (int)record->groups->len;
    if (!spline)
        kw_skipped_add_fault(reader->skipped, &fault);
    if (!kw_space_check_size(reader->points, error))
        return kw_blame_line(record->line, error);
    if (!spline)
        return true;
    g_autofree char *layer = kw_dxf_text(record, 8);
    const char *block = placement ? placement->name : NULL;
    kw_model_add_read(reader->model, layer && !g_str_equal(layer, "0") ? layer : block, spline,
                      NULL);
    const double gap = kw_dxf_spline_gap(record, spline);
    if (gap > 0)
        kw_warn(reader->warnings,
                "“%s” is marked as closed, but its ends lie %s apart; it is read as an open curve.",
                kw_model_name(reader->model, kw_model_count(reader->model) - 1),
                kw_length_text(kw_number_rounded(gap, 3), kw_model_units(reader->model)).text);
    return true;
}

static bool add_entities(Reader *reader, const KwDxfRecord *start, const KwDxfPlacement *placement,
                         GError **error);

// One INSERT can stand for columns and rows of copies.
static bool add_insert(Reader *reader, const KwDxfRecord *insert, const KwDxfPlacement *outer,
                       GError **error) {
    KwDxfRecord *block = block_of(reader, insert);
    if (!block) {
        kw_warn(reader->warnings, "Some inserted blocks are not in the file.");
        return true;
    }
    block->inserted = true;
    g_autofree char *name = kw_dxf_text(insert, 2);
    KwDxfPlacement placement = {
        .name = name, .depth = outer ? outer->depth + 1 : 1, .outer = outer};
    GError *fault = NULL;
    if (!kw_dxf_placement_read(insert, block, &placement, &fault)) {
        kw_skipped_add_fault(reader->skipped, &fault);
        return true;
    }
    for (int row = 0; row < fmax(placement.counts[1], 1); row++) {
        for (int column = 0; column < fmax(placement.counts[0], 1); column++) {
            if (++reader->placed > MOST_PLACED || placement.depth > DEEPEST_NESTING)
                return kw_fail(
                    error, KW_ERROR_REFUSED,
                    "line %d: blocks nest more than %d deep, or make more than %d entities",
                    insert->line, DEEPEST_NESTING, MOST_PLACED);
            placement.shift[0] = column * placement.steps[0];
            placement.shift[1] = row * placement.steps[1];
            if (!add_entities(reader, block, &placement, error))
                return false;
        }
    }
    return true;
}

static bool is_entity(const KwDxfRecord *record) {
    return record->type && !is(record, "ENDSEC") && !is(record, "ENDBLK") && !is(record, "BLOCK") &&
           !is(record, "SECTION") && !is(record, "EOF");
}

// Those that follow the record that starts a block or a section.
static bool add_entities(Reader *reader, const KwDxfRecord *start, const KwDxfPlacement *placement,
                         GError **error) {
    for (const KwDxfRecord *record = start + 1; is_entity(record); record++) {
        reader->placed += placement != NULL;
        if (!placement && is_on_paper(record))
            continue;
        if ((is(record, "SPLINE") && !add_spline(reader, record, placement, error)) ||
            (is(record, "INSERT") && !add_insert(reader, record, placement, error)))
            return false;
    }
    return true;
}

static bool add_unused_block(Reader *reader, const KwDxfRecord *block, GError **error) {
    const int before = kw_model_count(reader->model);
    for (const KwDxfRecord *record = block + 1; is_entity(record); record++)
        if (is(record, "SPLINE") && !add_spline(reader, record, NULL, error))
            return false;
    if (kw_model_count(reader->model) > before)
        kw_warn(reader->warnings,
                "Splines of blocks that are never inserted lie as in their blocks.");
    return true;
}

// Counts a spline of a layout, or those of a block that it shows.
static void leave_on_paper(Reader *reader, const KwDxfRecord *entity, int depth) {
    if (is(entity, "SPLINE"))
        kw_skipped_add(reader->skipped, _("spline on a layout sheet (paper space)"));
    KwDxfRecord *block = is(entity, "INSERT") ? block_of(reader, entity) : NULL;
    if (!block || block->on_paper || depth >= DEEPEST_NESTING)
        return;
    block->on_paper = true;
    for (const KwDxfRecord *record = block + 1; is_entity(record); record++)
        leave_on_paper(reader, record, depth + 1);
}

// The name that a drawing program shows for an entity, translated, or `type` itself where it is not
// known. NULL for a part of another entity, and for what is no part of the drawing.
static const char *kind_of(const char *type) {
    static const char *const KINDS[][2] = {
        {"3DFACE", N_("mesh face")},
        {"3DSOLID", N_("solid")},
        {"ACAD_PROXY_ENTITY", N_("object of an add-on")},
        {"ACAD_TABLE", N_("table")},
        {"ARC", N_("arc")},
        {"ARC_DIMENSION", N_("dimension")},
        {"ATTDEF", NULL},
        {"ATTRIB", N_("text")},
        {"BODY", N_("solid")},
        {"CIRCLE", N_("circle")},
        {"DIMENSION", N_("dimension")},
        {"ELLIPSE", N_("ellipse")},
        {"HATCH", N_("hatch")},
        {"HELIX", N_("helix")},
        {"IMAGE", N_("image")},
        {"LEADER", N_("leader")},
        {"LINE", N_("line")},
        {"LWPOLYLINE", N_("polyline")},
        {"MESH", N_("mesh")},
        {"MLEADER", N_("leader")},
        {"MLINE", N_("multiline")},
        {"MTEXT", N_("text")},
        {"MULTILEADER", N_("leader")},
        {"NURBSURFACE", N_("surface")},
        {"POINT", N_("point")},
        {"POLYLINE", N_("polyline")},
        {"RAY", N_("construction line")},
        {"REGION", N_("region")},
        {"SEQEND", NULL},
        {"SOLID", N_("filled area")},
        {"SURFACE", N_("surface")},
        {"TEXT", N_("text")},
        {"TOLERANCE", N_("tolerance frame")},
        {"TRACE", N_("filled area")},
        {"VERTEX", NULL},
        {"VIEWPORT", NULL},
        {"WIPEOUT", N_("wipeout")},
        {"XLINE", N_("construction line")},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++)
        if (g_ascii_strcasecmp(type, KINDS[i][0]) == 0)
            return KINDS[i][1] ? _(KINDS[i][1]) : NULL;
    return type;
}

// What is not read of the entities after `start`, if the model or a layout shows them.
static void count_others(Reader *reader, const KwDxfRecord *start) {
    const bool model = holds_model(start);
    const bool paper = is_space(start, "PAPER_SPACE");
    if (!model && !paper && !start->inserted)
        return;
    for (const KwDxfRecord *record = start + 1; is_entity(record); record++) {
        if (paper || (model && is_on_paper(record)))
            leave_on_paper(reader, record, 0);
        else if (!is(record, "SPLINE") && !is(record, "INSERT") && kind_of(record->type))
            kw_skipped_add(reader->skipped, kind_of(record->type));
    }
}

static bool is_unused_block(const KwDxfRecord *record) {
    return is(record, "BLOCK") && !holds_model(record) && !is_space(record, "PAPER_SPACE") &&
           !record->inserted && !record->on_paper;
}

static const char *find_units(const KwDxfRecord *header, GPtrArray *warnings) {
    if (!is_section(header, "HEADER"))
        return NULL;
    for (guint i = 0; i + 1 < header->groups->len; i++) {
        KwDxfGroup name = g_array_index(header->groups, KwDxfGroup, i);
        KwDxfGroup value = g_array_index(header->groups, KwDxfGroup, i + 1);
        g_autofree char *word = kw_scanner_word(&name.value);
        int code = 0;
        if (!g_str_equal(word, "$INSUNITS") || !kw_scanner_integer(&value.value, "", &code, NULL))
            continue;
        const KwUnit *unit = kw_unit_of_dxf(code);
        if (!unit && code != 0)
            kw_warn(warnings, "The unit of the drawing, number %d, is not known.", code);
        return unit ? unit->name : NULL;
    }
    return NULL;
}

static bool read_drawing(Reader *reader, const KwDxfRecord *first, GError **error) {
    for (const KwDxfRecord *record = first; record->type; record++)
        if (is(record, "BLOCK"))
            g_hash_table_insert(reader->blocks, name_in_capitals(record), (gpointer)record);
    for (const KwDxfRecord *record = first; record->type; record++)
        if (holds_model(record) && !add_entities(reader, record, NULL, error))
            return false;
    for (const KwDxfRecord *record = first; record->type; record++)
        count_others(reader, record);
    for (const KwDxfRecord *record = first; record->type; record++)
        if (is_unused_block(record) && !add_unused_block(reader, record, error))
            return false;
    return true;
}

KwModel *kw_dxf_read(const char *text, const KwIo *io, GError **error) {
    g_autoptr(GArray) records = kw_dxf_parse(text, error);
    if (!records)
        return NULL;
    const KwDxfRecord *first = (KwDxfRecord *)records->data;
    g_autoptr(GHashTable) blocks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(KwModel) model = kw_model_new(find_units(first, io->warnings));
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    Reader reader = {
        .blocks = blocks, .model = model, .warnings = io->warnings, .skipped = skipped};
    return read_drawing(&reader, first, error)
               ? kw_skipped_report(skipped, model, io->warnings, error)
               : NULL;
}

KwModel *kw_dxf_read_binary(const char *bytes, gsize length, const KwIo *io, GError **error) {
    GString *groups = kw_dxf_binary_to_text(bytes, length, error);
    if (!groups)
        return NULL;
    const gsize size = groups->len;
    g_autofree char *declared = kw_dxf_declared_encoding(groups->str, size);
    g_autoptr(GString) doubts = g_string_new(NULL);
    g_autofree char *text =
        kw_text_decode_as(g_string_free(groups, false), size, declared, doubts, error);
    KwModel *model = text ? kw_dxf_read(text, io, error) : NULL;
    for (int i = 0; model && i < kw_model_count(model); i++)
        if (kw_text_warn_of_name(kw_model_name(model, i), doubts, io->warnings))
            break;
    return model;
}
