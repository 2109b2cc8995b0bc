#include "core/formats/points/scan.h"

#include "core/formats/format.h"
#include "core/formats/points/cell.h"
#include "core/formats/points/columns.h"
#include "core/formats/points/header.h"

#include <string.h>

// Each coordinate of the line that separates the elements of an MSES file.
static const double SEPARATOR = 999;

static bool is_word(const char *cell) {
    const char *end = cell;
    while (g_unichar_isalpha(g_utf8_get_char(end)) || *end == '_' || *end == ':')
        end = g_utf8_next_char(end);
    return end - cell >= 2 && !*end && !kw_cell_is_failed(cell);
}

static bool ends_with_point(const KwLayout *layout, const KwRow *row) {
    int numbers = 0;
    while (numbers < row->width && kw_cell_is_number(row->cells[row->width - 1 - numbers]))
        numbers++;
    return numbers >= layout->dimension;
}

// For a row that is no point.
static KwLineKind kind_of(const KwLayout *layout, const KwRow *row) {
    const char *cells[3];
    kw_layout_cells(layout, row, cells);
    int numbers = 0, resembling = 0, empty = 0, placeholders = 0;
    for (int axis = 0; axis < layout->dimension; axis++) {
        numbers += kw_cell_is_number(cells[axis]);
        resembling += kw_cell_resembles_number(cells[axis]);
        placeholders += kw_cell_is_placeholder(cells[axis]);
        empty += !*cells[axis];
    }
    const bool alike = row->filled == layout->sample->filled;
    if (alike && numbers == 1 && placeholders == 1 && layout->dimension == 2)
        return KW_ROW_PLACEHOLDER;
    // "137 - airfoil thickness" is prose.
    const bool prose = row->filled > layout->sample->filled && resembling < layout->dimension;
    if (row->numbers == row->filled ||
        (resembling > 0 && resembling + empty + placeholders == layout->dimension && !prose))
        return KW_ROW_NUMBERS;
    if (row->filled == 2 && is_word(row->cells[0]) && kw_cell_count(kw_row_cell(row, 1)) >= 0 &&
        layout->spaced)
        return KW_ROW_TEXT;
    return (alike && numbers > 0) || ends_with_point(layout, row) ? KW_ROW_SUSPECT : KW_ROW_TEXT;
}

static bool read_bracketed(const KwLayout *layout, const KwRow *row, double *point) {
    const char *cells[3];
    kw_layout_cells(layout, row, cells);
    if (layout->dimension != 2 || row->filled != 2 || cells[1][0] != '(' ||
        !g_str_has_suffix(cells[1], ")"))
        return false;
    g_autofree char *inside = g_strndup(cells[1] + 1, strlen(cells[1]) - 2);
    return kw_cell_number(cells[0], &point[0]) && kw_cell_number(inside, &point[1]);
}

typedef struct {
    GArray *points;
    GPtrArray *layouts;
    const KwLayout *layout;
    const KwRow *numbers; // the next row with two or more, or the end of the table
    bool in_notes;        // there has been text since the last point
    bool other_table;     // the rows are under headings that are not those of coordinates
} Scanner;

// Among notes, a line that begins with numbers is a point only if it has no more cells than others
// have, or such a one follows.
static bool is_note(const Scanner *scanner, const KwRow *row) {
    const KwLayout *layout = scanner->layout;
    double point[3];
    return scanner->other_table ||
           (scanner->in_notes && kw_layout_has_words(layout, row) &&
            (row + 1 == layout->table->end || row[1].filled > layout->sample->filled ||
             !kw_layout_read(layout, row + 1, point, NULL)));
}

static bool read_point(Scanner *scanner, KwRow *row) {
    const KwLayout *layout = scanner->layout;
    if (row->comment || (layout->header && row <= layout->header) || is_note(scanner, row))
        return false;
    double at[3] = {0};
    if (row->numbers >= 2 && kw_layout_read(layout, row, at, NULL))
        row->kind = KW_ROW_POINT;
    else if (read_bracketed(layout, row, at))
        row->kind = KW_ROW_BRACKETED;
    else
        return false;
    const KwListedPoint point = {at[0], at[1], at[2], .row = row, .layout = layout};
    g_array_append_val(scanner->points, point);
    scanner->in_notes = false;
    return true;
}

// Changes the layout if `row` is a further header. Returns false with `error` unset if it is none.
static bool read_header(Scanner *scanner, const KwRow *row, GPtrArray *warnings, GError **error) {
    const KwLayout *layout = scanner->layout;
    if (row == layout->header)
        return true;
    if (row < layout->sample || row->numbers >= 2)
        return false;
    while (scanner->numbers < layout->table->end &&
           (scanner->numbers < row || scanner->numbers->comment || scanner->numbers->numbers < 2))
        scanner->numbers++;
    KwLayout *further =
        scanner->numbers < layout->table->end
            ? kw_layout_further(layout->table, row, scanner->numbers, warnings, error)
            : NULL;
    if (!further)
        return false;
    g_ptr_array_add(scanner->layouts, further);
    scanner->layout = further;
    scanner->other_table = false;
    return true;
}

static KwLineKind read_other(Scanner *scanner, const KwRow *row) {
    const KwLayout *layout = scanner->layout;
    if (row->comment)
        return KW_ROW_COMMENT;
    if (layout->header && row == layout->header + 1 && kw_header_is_units(layout, row))
        return KW_ROW_HEADER;
    const KwLineKind kind = kind_of(layout, row);
    if (kind == KW_ROW_TEXT && scanner->points->len > 0) {
        const bool set_off = scanner->in_notes || row->blank_lines > 0 || row->after_empty_row;
        scanner->in_notes = true;
        scanner->other_table |= set_off && layout->header && layout->table->separator != ' ' &&
                                row > layout->sample && row->numbers == 0 &&
                                row->filled >= layout->sample->filled;
    }
    return kind;
}

static bool is_separator(const KwRow *row) {
    double value = 0;
    for (int i = 0; i < row->width; i++)
        if (*row->cells[i] && !(kw_cell_number(row->cells[i], &value) && value == SEPARATOR))
            return false;
    return row->filled >= 2;
}

// "999 999" is a point like any other in a list that reaches half as far in x and in y.
static void find_separators(KwTable *table, GArray *list, GPtrArray *warnings) {
    KwListedPoint *points = (KwListedPoint *)list->data;
    const KwRow *first = NULL;
    bool wide = false, high = false;
    guint others = 0;
    for (guint i = 0; i < list->len; i++) {
        if (points[i].x == SEPARATOR && is_separator(points[i].row)) {
            first = first ? first : points[i].row;
            continue;
        }
        wide |= points[i].x > SEPARATOR / 2;
        high |= points[i].y > SEPARATOR / 2;
        others++;
    }
    if ((wide && high) || others < 3) {
        if (first)
            kw_warn(warnings,
                    "Line %d is read as a point. To begin another curve, put a title in its place.",
                    first->line);
        return;
    }
    for (KwRow *row = table->rows; row < table->end; row++)
        if (row->kind != KW_ROW_COMMENT && is_separator(row))
            row->kind = KW_ROW_SEPARATOR;
    guint kept = 0;
    for (guint i = 0; i < list->len; i++)
        if (points[i].row->kind != KW_ROW_SEPARATOR)
            points[kept++] = points[i];
    g_array_set_size(list, kept);
}

static KwListGap gap_of(const KwRow *row) {
    switch (row->kind) {
    case KW_ROW_COMMENT:
        return KW_GAP_LINE;
    case KW_ROW_HEADER:
        return KW_GAP_HEADER;
    case KW_ROW_SEPARATOR:
        return KW_GAP_SEPARATOR;
    case KW_ROW_TEXT:
        return KW_GAP_TEXT;
    case KW_ROW_SUSPECT:
    case KW_ROW_NUMBERS:
        return KW_GAP_NUMBERS;
    default:
        return row->after_empty_row ? KW_GAP_EMPTY_ROW : KW_GAP_NONE;
    }
}

// Between the rows `from` and `to` of two points.
static KwListGap gap_between(const KwRow *from, const KwRow *to) {
    KwListGap gap = KW_GAP_NONE;
    int blank_lines = 0;
    for (const KwRow *row = from + 1; row <= to; row++) {
        gap = MAX(gap, gap_of(row));
        blank_lines += row->blank_lines;
    }
    if (blank_lines == 0 || gap > KW_GAP_LINE)
        return gap;
    return blank_lines > 1 || gap == KW_GAP_LINE ? KW_GAP_WIDE : KW_GAP_LINE;
}

GArray *kw_scan_table(KwTable *table, GPtrArray *layouts, GPtrArray *warnings, GError **error) {
    KwLayout *first = kw_layout_first(table, warnings, error);
    if (!first)
        return NULL;
    g_ptr_array_add(layouts, first);
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(KwListedPoint));
    Scanner scanner = {points, layouts, first, .numbers = table->rows};
    for (KwRow *row = table->rows; row < table->end; row++) {
        if (read_point(&scanner, row))
            continue;
        GError *fault = NULL;
        const bool header = read_header(&scanner, row, warnings, &fault);
        if (fault) {
            g_propagate_error(error, fault);
            return NULL;
        }
        row->kind = header ? KW_ROW_HEADER : read_other(&scanner, row);
    }
    if (first->sample->kind != KW_ROW_POINT) {
        const KwRow *faulty = first->sample;
        while (faulty > table->rows && faulty[-1].kind == KW_ROW_NUMBERS)
            faulty--;
        kw_layout_refuse(first, faulty, error);
        return NULL;
    }
    find_separators(table, points, warnings);
    for (guint i = 0; i < points->len; i++) {
        KwListedPoint *point = &g_array_index(points, KwListedPoint, i);
        point->gap = i > 0 ? gap_between(point[-1].row, point->row) : KW_GAP_START;
        point->gap_start = i > 0 ? point[-1].row + 1 : table->rows;
    }
    return g_steal_pointer(&points);
}
