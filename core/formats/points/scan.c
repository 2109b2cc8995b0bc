#include "core/formats/points/scan.h"

#include "core/base/fail.h"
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
    KwScan *scan;
    const KwLayout *layout;
    const KwRow *end;
    const KwRow *numbers; // the next row with two or more, or `end`
    bool in_notes;        // there has been text since the last point
    bool other_table;     // the rows are under headings that are not those of coordinates
} Scanner;

// Among notes, a line that begins with numbers is a point only if it has no more cells than others
// have, or such a one follows.
static bool is_note(const Scanner *scanner, const KwRow *row) {
    const KwLayout *layout = scanner->layout;
    double point[3];
    return scanner->other_table ||
           (scanner->in_notes && !layout->headings && row->filled > layout->sample->filled &&
            (row + 1 == scanner->end || row[1].filled > layout->sample->filled ||
             !kw_layout_read(layout, row + 1, point, NULL)));
}

static bool read_point(Scanner *scanner, const KwRow *row, KwLineKind *kind) {
    const KwLayout *layout = scanner->layout;
    if (row->comment || (layout->header && row <= layout->header) || is_note(scanner, row))
        return false;
    double at[3] = {0};
    if (row->numbers >= 2 && kw_layout_read(layout, row, at, NULL))
        *kind = KW_ROW_POINT;
    else if (read_bracketed(layout, row, at))
        *kind = KW_ROW_BRACKETED;
    else
        return false;
    const KwListedPoint point = {at[0], at[1], at[2], row, layout, NULL};
    g_array_append_val(scanner->scan->points, point);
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
    while (scanner->numbers < scanner->end &&
           (scanner->numbers < row || scanner->numbers->comment || scanner->numbers->numbers < 2))
        scanner->numbers++;
    KwLayout *further =
        scanner->numbers < scanner->end
            ? kw_layout_further(&scanner->scan->table, row, scanner->numbers, warnings, error)
            : NULL;
    if (!further)
        return false;
    g_ptr_array_add(scanner->scan->layouts, further);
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
    if (kind == KW_ROW_TEXT && scanner->scan->points->len > 0) {
        const bool set_off = scanner->in_notes || row->blank_lines > 0 || row->after_empty_row;
        scanner->in_notes = true;
        scanner->other_table |= set_off && layout->header &&
                                scanner->scan->table.separator != ' ' && row > layout->sample &&
                                row->numbers == 0 && row->filled >= layout->sample->filled;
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
static void find_separators(KwScan *scan, GPtrArray *warnings) {
    KwListedPoint *points = (KwListedPoint *)scan->points->data;
    const KwRow *first = NULL;
    bool wide = false, high = false;
    guint others = 0;
    for (guint i = 0; i < scan->points->len; i++) {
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
    for (int i = 0; i < (int)scan->table.rows->len; i++)
        if (scan->kinds[i] != KW_ROW_COMMENT && is_separator(kw_table_row(&scan->table, i)))
            scan->kinds[i] = KW_ROW_SEPARATOR;
    guint kept = 0;
    for (guint i = 0; i < scan->points->len; i++)
        if (kw_scan_kind(scan, points[i].row) != KW_ROW_SEPARATOR)
            points[kept++] = points[i];
    g_array_set_size(scan->points, kept);
}

bool kw_scan_text(KwScan *scan, const char *text, GPtrArray *warnings, GError **error) {
    scan->table = kw_table_of(text);
    KwLayout *first = kw_layout_first(&scan->table, warnings, error);
    if (!first)
        return false;
    const int count = (int)scan->table.rows->len;
    scan->layouts = g_ptr_array_new_with_free_func((GDestroyNotify)kw_layout_free);
    g_ptr_array_add(scan->layouts, first);
    scan->kinds = g_new0(KwLineKind, count);
    scan->points = g_array_new(false, false, sizeof(KwListedPoint));
    const KwRow *rows = kw_table_row(&scan->table, 0);
    Scanner scanner = {.scan = scan, .layout = first, .end = rows + count, .numbers = rows};
    for (int i = 0; i < count; i++) {
        if (read_point(&scanner, &rows[i], &scan->kinds[i]))
            continue;
        GError *fault = NULL;
        const bool header = read_header(&scanner, &rows[i], warnings, &fault);
        if (fault) {
            g_propagate_error(error, fault);
            return false;
        }
        scan->kinds[i] = header ? KW_ROW_HEADER : read_other(&scanner, &rows[i]);
    }
    if (kw_scan_kind(scan, first->sample) != KW_ROW_POINT) {
        const KwRow *faulty = first->sample;
        while (faulty > rows && kw_scan_kind(scan, faulty - 1) == KW_ROW_NUMBERS)
            faulty--;
        return kw_scan_refuse(first, faulty, error);
    }
    find_separators(scan, warnings);
    return true;
}

void kw_scan_clear(KwScan *scan) {
    kw_table_clear(&scan->table);
    g_clear_pointer(&scan->layouts, g_ptr_array_unref);
    g_clear_pointer(&scan->kinds, g_free);
    g_clear_pointer(&scan->points, g_array_unref);
}

bool kw_scan_refuse(const KwLayout *layout, const KwRow *row, GError **error) {
    double point[3];
    return kw_layout_read(layout, row, point, error) &&
           kw_fail(error, KW_ERROR_SYNTAX,
                   "line %d may be a point or a note; remove its words, or put # before it",
                   row->line);
}
