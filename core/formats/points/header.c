#include "core/formats/points/header.h"

#include "core/base/fail.h"
#include "core/formats/format.h"
#include "core/formats/points/cell.h"
#include "core/formats/points/heading.h"
#include "core/formats/text/text.h"

#include <string.h>

// How far above the points their unit is looked for, in rows.
enum {
    UNIT_ROWS = 30
};

bool kw_header_note_unit(const KwUnit **known, const KwUnit *unit, const KwRow *row,
                         GError **error) {
    if (unit && *known && unit != *known)
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d: the coordinates are in both %s and %s; convert them to one unit",
                       row->line, (*known)->name, unit->name);
    *known = unit ? unit : *known;
    return true;
}

static bool read_units(KwLayout *layout, const KwRow *row, const char *const *cells,
                       GPtrArray *warnings, GError **error) {
    bool foreign = false;
    for (int i = 0; i < layout->dimension; i++)
        if (!kw_header_note_unit(&layout->unit, kw_heading_unit(cells[i], &foreign), row, error))
            return false;
    if (foreign && layout->unit) {
        kw_warn(warnings, "Line %d gives only some coordinates in %s. All are read without a unit.",
                row->line, layout->unit->name);
        layout->unit = NULL;
    }
    return true;
}

// Whether every axis stands above a number.
static bool suits(const KwAxes *axes, const KwRow *sample) {
    for (int axis = 0; axis < 3; axis++)
        if (axes->columns[axis] >= 0 &&
            !kw_cell_is_number(kw_row_cell(sample, axes->columns[axis])))
            return false;
    return axes->count >= 2;
}

// Sets each of `words` that is not empty above the next filled cell, or the next number, of the
// sample. The caller frees the result.
static GStrv spread(char *const *words, const KwRow *sample, bool numbers_only) {
    GStrv headings = g_new0(char *, sample->width + 1);
    for (int i = 0; i < sample->width; i++) {
        while (*words && !**words)
            words++;
        const bool takes = numbers_only ? kw_cell_is_number(sample->cells[i]) : *sample->cells[i];
        headings[i] = g_strdup(takes && *words ? *words++ : "");
    }
    return headings;
}

// Where the header is not split as the points are. "Columns: x y z" names just the numbers.
static GStrv loose_headings(const KwRow *row, const KwRow *sample, bool *numbers_only) {
    g_auto(GStrv) words = kw_headings_split(row->text);
    const KwAxes axes = kw_headings_axes(words);
    if (axes.count < 2)
        return NULL;
    if ((int)g_strv_length(words) == sample->filled)
        return spread(words, sample, false);
    int first = G_MAXINT, last = 0;
    for (int axis = 0; axis < 3; axis++) {
        first = axes.columns[axis] >= 0 ? MIN(first, axes.columns[axis]) : first;
        last = MAX(last, axes.columns[axis]);
    }
    *numbers_only =
        !axes.repeated && axes.count == sample->numbers && last - first + 1 == axes.count;
    return *numbers_only ? spread(words + first, sample, true) : NULL;
}

// Between spaces, "x (mm)" is two cells.
static bool has_whole_headings(const KwRow *row, char separator) {
    for (int i = 0; separator == ' ' && i < row->width; i++)
        if (strchr("([/", row->cells[i][0]) || strchr(row->cells[i], ','))
            return false;
    return true;
}

// One heading for each column, or NULL. The caller frees them.
static GStrv find_headings(KwLayout *layout, const KwRow *row, bool insist, bool *numbers_only) {
    const char separator = layout->table->separator;
    const KwRow *sample = layout->sample;
    const KwAxes axes = kw_headings_axes(row->cells);
    const bool named = axes.count >= 2 && has_whole_headings(row, separator);
    const bool alike = row->filled == sample->filled;
    const bool plain = insist && !row->comment && separator != ' ';
    const bool covers = separator == ' ' ? alike : plain || row->width >= sample->width;
    if (named && covers && suits(&axes, sample)) {
        layout->lined_up &= alike && row->width == sample->width;
        return g_strdupv(row->cells);
    }
    if (named && alike && (separator == '\t' || !*row->cells[0]))
        return spread(row->cells, sample, false);
    if (named && plain) {
        layout->lined_up = false;
        return g_strdupv(row->cells);
    }
    return loose_headings(row, sample, numbers_only);
}

// Whether the column goes up by one from the sample to the next row.
static bool counts_rows(const KwLayout *layout, int column) {
    const int number = kw_cell_count(layout->sample->cells[column]);
    const KwRow *next = layout->sample + 1;
    return number >= 0 && next < layout->table->end &&
           kw_cell_count(kw_row_cell(next, column)) == number + 1;
}

static bool is_axis(const KwAxes *axes, int column) {
    return column == axes->columns[0] || column == axes->columns[1] || column == axes->columns[2];
}

// Refuses a column of numbers that may be a coordinate, or that shows the header to be shifted.
static bool check_others(const KwLayout *layout, const KwRow *row, GStrv headings,
                         const KwAxes *axes, GError **error) {
    const KwRow *sample = layout->sample;
    if (axes->repeated)
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d names several columns %c; keep the columns of one curve, and put "
                       "further curves below it",
                       row->line, axes->repeated);
    const int width = (int)g_strv_length(headings);
    int missing = -1;
    for (int axis = 0; axis < 3; axis++)
        missing = axes->columns[axis] < 0 ? axis : missing;
    for (int i = 0; i < sample->width; i++) {
        if (is_axis(axes, i) || !kw_cell_resembles_number(sample->cells[i]))
            continue;
        const bool counter = counts_rows(layout, i);
        if (i >= width ? kw_cell_is_number(sample->cells[i]) : !*headings[i] && !counter)
            return kw_fail(error, KW_ERROR_SYNTAX,
                           "line %d has a number in column %d, which line %d does not name; give "
                           "each column a heading, and use semicolons if the commas are decimal "
                           "ones",
                           sample->line, i + 1, row->line);
        const bool in_place =
            missing == 0 ? !counter : missing == 1 && axes->columns[0] < i && i < axes->columns[2];
        if (i < width && missing >= 0 && (in_place || kw_heading_suggests(headings[i], missing)))
            return kw_fail(error, KW_ERROR_SYNTAX,
                           "line %d: the column “%s” may be the coordinate %c; name it “%c” if it "
                           "is, and remove it if not",
                           row->line, headings[i], 'x' + missing, 'x' + missing);
    }
    return true;
}

static void warn_of_others(GStrv headings, const KwAxes *axes, const KwRow *sample,
                           GPtrArray *warnings) {
    g_autoptr(GString) names = g_string_new(NULL);
    for (int i = 0; headings[i]; i++) {
        if (is_axis(axes, i) || (!*headings[i] && !*kw_row_cell(sample, i)))
            continue;
        g_string_append(names, names->len > 0 ? ", " : "");
        if (*headings[i])
            g_string_append_printf(names, "“%s”", headings[i]);
        else
            g_string_append_printf(names, "%d", i + 1);
    }
    if (names->len > 0)
        kw_warn(warnings, "These columns are not x, y or z, and are left out: %s.", names->str);
}

bool kw_header_match(KwLayout *layout, const KwRow *row, bool insist, GPtrArray *warnings,
                     GError **error) {
    KwLayout found = *layout;
    bool numbers_only = false;
    g_auto(GStrv) headings = find_headings(&found, row, insist, &numbers_only);
    if (!headings)
        return false;
    const KwAxes axes = kw_headings_axes(headings);
    if (axes.count < 2 || ((row->comment || !insist) && !suits(&axes, found.sample)))
        return false;
    // A comment that is no clear header may be prose. Without it, no column is left out.
    const bool prose = row->comment && insist && found.sample->numbers <= 3 && !axes.repeated;
    if (!check_others(&found, row, headings, &axes, prose ? NULL : error))
        return false;

    const char *cells[3] = {"", "", ""};
    found.dimension = 0;
    for (int axis = 0; axis < 3; axis++) {
        if (axes.columns[axis] < 0)
            continue;
        cells[found.dimension] = headings[axes.columns[axis]];
        found.columns[found.dimension++] = axes.columns[axis];
    }
    if (!read_units(&found, row, cells, warnings, error))
        return false;
    warn_of_others(headings, &axes, found.sample, warnings);
    found.header = row;
    found.headings = numbers_only ? NULL : g_steal_pointer(&headings);
    *layout = found;
    return true;
}

// The headings of a data frame, whose first column numbers the rows: it has an empty heading or,
// from R, numbers in quotes and no heading. NULL for any other row. The caller frees them.
static GStrv frame_headings(const KwLayout *layout) {
    const KwRow *sample = layout->sample, *row = sample - 1;
    const bool quoted = sample->text[0] == '"' && !g_str_has_suffix(sample->text, "\"");
    const bool unnamed = row->width == sample->width ? !*row->cells[0] : quoted && !row->numbers;
    if (row->comment || row->filled != sample->width - 1 || row->width > sample->width ||
        !unnamed || !counts_rows(layout, 0))
        return NULL;
    GStrv headings = g_new0(char *, sample->width + 1);
    for (int i = 0; i < sample->width; i++)
        headings[i] = g_strdup(i > 0 ? row->cells[kw_row_column(row, i - 1)] : "");
    return headings;
}

void kw_header_match_frame(KwLayout *layout, GPtrArray *warnings) {
    const KwRow *sample = layout->sample;
    if (sample == layout->table->rows || sample->numbers < 3 || sample->numbers > 4 ||
        sample->numbers != sample->width)
        return;
    g_auto(GStrv) headings = frame_headings(layout);
    if (!headings)
        return;
    const KwAxes axes = kw_headings_axes(headings);
    // An empty heading before named axes is for kw_header_match().
    if (axes.count > 0 &&
        (axes.count != sample->width - 1 || sample[-1].width == sample->width || axes.repeated))
        return;
    for (int axis = 0; axis < 3; axis++) {
        const int column = axes.count > 0 ? axes.columns[axis] : axis + 1;
        if (column > 0 && column < sample->width)
            layout->columns[layout->dimension++] = column;
    }
    layout->header = sample - 1;
    layout->headings = g_steal_pointer(&headings);
    kw_warn(warnings, "Column 1 numbers the rows, and is left out.");
}

bool kw_header_is_units(const KwLayout *layout, const KwRow *row) {
    if (row == layout->header || row->numbers > 0 || row->filled > layout->sample->width)
        return false;
    const char *cells[3];
    kw_layout_cells(layout, row, cells);
    int known = 0;
    for (int i = 0; i < layout->dimension; i++) {
        bool foreign = false;
        if (!*cells[i] || strchr(cells[i], ' '))
            return false;
        known += kw_heading_unit(cells[i], &foreign) || foreign;
    }
    return known == layout->dimension;
}

bool kw_header_read_units(KwLayout *layout, GPtrArray *warnings, GError **error) {
    const KwRow *top = layout->table->rows, *below = layout->header ? layout->header : top;
    for (const KwRow *row = below; row < layout->sample && row - below < UNIT_ROWS; row++) {
        if (!kw_header_is_units(layout, row))
            continue;
        const char *cells[3];
        kw_layout_cells(layout, row, cells);
        return read_units(layout, row, cells, warnings, error);
    }
    for (const KwRow *row = top; row < layout->sample && row - top < UNIT_ROWS; row++) {
        if (layout->unit || g_ascii_strncasecmp(row->text + strspn(row->text, " \""), "unit", 4))
            continue;
        g_autofree char *text = g_strstrip(g_strdelimit(g_strdup(row->text), ":=,;\t\"", ' '));
        bool foreign = false;
        if (kw_text_begins_like(text, "units? +\\S+$", G_REGEX_CASELESS))
            layout->unit = kw_heading_unit(text, &foreign);
    }
    return true;
}
