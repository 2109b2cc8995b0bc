// Finds the splines of a DXF drawing, and places those of blocks where they are inserted.
#include "core/formats/dxf-read.h"

#include "core/base/fail.h"
#include "core/base/units.h"
#include "core/base/vector.h"
#include "core/formats/draft.h"
#include "core/formats/dxf-spline.h"
#include "core/formats/skipped.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Blocks that insert each other multiply, so a small file could otherwise fill the memory.
enum {
    DEEPEST_NESTING = 32,
    MOST_PLACED = 1000000 // entities
};

// From the coordinates of a block to those around it.
typedef struct Placement {
    double base[3], scale[3], shift[3], angle, origin[3], axes[3][3];
    const char *name;
    int depth;
    const struct Placement *outer;
} Placement;

typedef struct {
    const KwDxfRecord *end;
    GHashTable *blocks;   // from a name in capitals to its BLOCK record
    GHashTable *inserted; // BLOCK records
    KwModel *model;
    GPtrArray *warnings;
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

static void place(const Placement *placement, double *point) {
    for (const Placement *p = placement; p; p = p->outer) {
        double own[3];
        for (int c = 0; c < 3; c++)
            own[c] = (point[c] - p->base[c]) * p->scale[c] + p->shift[c];
        const double x = p->origin[0] + own[0] * cos(p->angle) - own[1] * sin(p->angle);
        const double y = p->origin[1] + own[0] * sin(p->angle) + own[1] * cos(p->angle);
        for (int c = 0; c < 3; c++)
            point[c] =
                x * p->axes[0][c] + y * p->axes[1][c] + (p->origin[2] + own[2]) * p->axes[2][c];
    }
}

// The format's "arbitrary axis" rule makes a frame from the normal in axes[2].
static void complete_axes(double axes[3][3]) {
    const double *z = axes[2];
    const bool upright = fmax(fabs(z[0]), fabs(z[1])) < kw_length(z) / 64;
    kw_cross((double[]){0, upright, !upright}, z, axes[0]);
    kw_cross(z, axes[0], axes[1]);
    for (int i = 0; i < 3; i++)
        kw_normalise(axes[i]);
}

static bool add_spline(Reader *reader, const KwDxfRecord *record, const Placement *placement,
                       GError **error) {
    g_autoptr(KwSpline) spline = kw_dxf_spline(record, reader->warnings, error);
    if (!spline)
        return false;
    for (int i = 0; i < kw_spline_point_count(spline); i++)
        place(placement, spline->points + 3 * (size_t)i);
    reader->points += kw_spline_point_count(spline);
    if (!kw_spline_check(spline, error) || !kw_space_check_size(reader->points, error))
        return kw_blame_line(record->line, error);
    g_autofree char *layer = kw_dxf_text(record, 8);
    const char *block = placement ? placement->name : NULL;
    kw_model_add_read(reader->model, layer && !g_str_equal(layer, "0") ? layer : block, spline,
                      NULL);
    return true;
}

static bool read_placement(const KwDxfRecord *insert, const KwDxfRecord *block, Placement *p,
                           GError **error) {
    p->axes[2][2] = 1;
    for (int c = 0; c < 3; c++) {
        p->scale[c] = 1;
        if (!kw_dxf_number(insert, 41 + c, &p->scale[c], error))
            return false;
    }
    if (!kw_dxf_point(block, 10, p->base, error) || !kw_dxf_point(insert, 10, p->origin, error) ||
        !kw_dxf_point(insert, 210, p->axes[2], error) ||
        !kw_dxf_number(insert, 50, &p->angle, error))
        return false;
    p->angle *= G_PI / 180;
    complete_axes(p->axes);
    return true;
}

static bool add_entities(Reader *reader, const KwDxfRecord *start, const Placement *placement,
                         GError **error);

// One INSERT can stand for columns and rows of copies.
static bool add_copies(Reader *reader, const KwDxfRecord *insert, const KwDxfRecord *block,
                       Placement *placement, GError **error) {
    double counts[2] = {1, 1};
    double steps[2] = {0, 0};
    for (int d = 0; d < 2; d++)
        if (!kw_dxf_number(insert, 70 + d, &counts[d], error) ||
            !kw_dxf_number(insert, 44 + d, &steps[d], error))
            return false;
    for (int row = 0; row < fmax(counts[1], 1); row++) {
        for (int column = 0; column < fmax(counts[0], 1); column++) {
            if (++reader->placed > MOST_PLACED || placement->depth > DEEPEST_NESTING)
                return kw_fail(
                    error, KW_ERROR_REFUSED,
                    "line %d: blocks nest more than %d deep, or make more than %d entities",
                    insert->line, DEEPEST_NESTING, MOST_PLACED);
            placement->shift[0] = column * steps[0];
            placement->shift[1] = row * steps[1];
            if (!add_entities(reader, block, placement, error))
                return false;
        }
    }
    return true;
}

static bool add_insert(Reader *reader, const KwDxfRecord *insert, const Placement *outer,
                       GError **error) {
    g_autofree char *key = name_in_capitals(insert);
    g_autofree char *name = kw_dxf_text(insert, 2);
    const KwDxfRecord *block = g_hash_table_lookup(reader->blocks, key);
    if (!block) {
        kw_warn(reader->warnings, "Some inserted blocks are not in the file.");
        return true;
    }
    g_hash_table_add(reader->inserted, (gpointer)block);
    Placement placement = {.name = name, .depth = outer ? outer->depth + 1 : 1, .outer = outer};
    return read_placement(insert, block, &placement, error) &&
           add_copies(reader, insert, block, &placement, error);
}

static bool is_entity(const Reader *reader, const KwDxfRecord *record) {
    return record < reader->end && !is(record, "ENDSEC") && !is(record, "ENDBLK") &&
           !is(record, "BLOCK") && !is(record, "SECTION") && !is(record, "EOF");
}

// Those that follow the record that starts a block or a section.
static bool add_entities(Reader *reader, const KwDxfRecord *start, const Placement *placement,
                         GError **error) {
    for (const KwDxfRecord *record = start + 1; is_entity(reader, record); record++) {
        reader->placed += placement != NULL;
        if ((is(record, "SPLINE") && !add_spline(reader, record, placement, error)) ||
            (is(record, "INSERT") && !add_insert(reader, record, placement, error)))
            return false;
    }
    return true;
}

static bool add_unused_block(Reader *reader, const KwDxfRecord *block, GError **error) {
    const int before = kw_model_count(reader->model);
    for (const KwDxfRecord *record = block + 1; is_entity(reader, record); record++)
        if (is(record, "SPLINE") && !add_spline(reader, record, NULL, error))
            return false;
    if (kw_model_count(reader->model) > before)
        kw_warn(reader->warnings,
                "Splines of blocks that are never inserted lie as in their blocks.");
    return true;
}

static void count_others(const Reader *reader, const KwDxfRecord *start, KwSkipped *skipped) {
    for (const KwDxfRecord *record = start + 1; is_entity(reader, record); record++)
        if (!is(record, "SPLINE") && !is(record, "INSERT") && !is(record, "VERTEX") &&
            !is(record, "SEQEND"))
            kw_skipped_add(skipped, record->type);
}

static const char *find_units(const KwDxfRecord *header) {
    for (guint i = 0; i + 1 < header->groups->len; i++) {
        KwDxfGroup name = g_array_index(header->groups, KwDxfGroup, i);
        KwDxfGroup value = g_array_index(header->groups, KwDxfGroup, i + 1);
        g_autofree char *word = kw_scanner_word(&name.value);
        int code = 0;
        if (g_str_equal(word, "$INSUNITS") && kw_scanner_integer(&value.value, "", &code, NULL))
            return kw_unit_of_dxf(code) ? kw_unit_of_dxf(code)->name : NULL;
    }
    return NULL;
}

KwModel *kw_dxf_read(const char *text, const KwIo *io, GError **error) {
    g_autoptr(GArray) records = kw_dxf_parse(text, error);
    if (!records)
        return NULL;
    const KwDxfRecord *first = (KwDxfRecord *)records->data;
    g_autoptr(GHashTable) blocks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) inserted = g_hash_table_new(NULL, NULL);
    g_autoptr(KwModel) model = kw_model_new(is_section(first, "HEADER") ? find_units(first) : NULL);
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    Reader reader = {first + records->len, blocks, inserted, model, io->warnings, 0, 0};

    for (const KwDxfRecord *record = first; record < reader.end; record++) {
        if (is(record, "BLOCK"))
            g_hash_table_insert(blocks, name_in_capitals(record), (gpointer)record);
        if (is(record, "BLOCK") || is_section(record, "ENTITIES"))
            count_others(&reader, record, skipped);
    }
    for (const KwDxfRecord *record = first; record < reader.end; record++)
        if (is_section(record, "ENTITIES") && !add_entities(&reader, record, NULL, error))
            return NULL;
    for (const KwDxfRecord *record = first; record < reader.end; record++)
        if (is(record, "BLOCK") && !g_hash_table_contains(inserted, record) &&
            !add_unused_block(&reader, record, error))
            return NULL;
    return kw_skipped_report(skipped, model, io->warnings, error);
}
