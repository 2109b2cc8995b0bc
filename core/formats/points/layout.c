#include "core/formats/points/layout.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/points/cell.h"

int kw_count_unheaded(GStrv headings, const KwRow *row) {
    int count = 0;
    for (int i = 0; i < row->width; i++) {
        count += !(*headings && **headings) && kw_cell_is_number(row->cells[i]);
        headings += *headings != NULL;
    }
    return count;
}

void kw_layout_free(KwLayout *layout) {
    g_strfreev(layout->headings);
    g_free(layout);
}

void kw_layout_cells(const KwLayout *layout, const KwRow *row, const char *cells[3]) {
    // Under a header, a row with fewer filled cells may lack any one of them.
    bool closed_up =
        layout->lined_up && (!layout->headings || row->filled == layout->sample->filled);
    for (int axis = 0; closed_up && axis < layout->dimension; axis++) {
        cells[axis] = kw_row_cell(row, kw_row_column(row, layout->places[axis]));
        closed_up = *cells[axis] != '\0';
    }
    for (int axis = 0; !closed_up && axis < 3; axis++)
        cells[axis] = axis < layout->dimension ? kw_row_cell(row, layout->columns[axis]) : "";
}

// Whether the further numbers of a row are in a remark, as in "1 0 point 7".
static bool has_remark(const KwLayout *layout, const KwRow *row) {
    const char *next = kw_row_cell(row, kw_row_column(row, layout->sample->filled));
    return layout->spaced && *next && !kw_cell_resembles_number(next) &&
           layout->sample->filled == layout->dimension;
}

static bool check_other_numbers(const KwLayout *layout, const KwRow *row, GError **error) {
    if (row->numbers == layout->dimension || has_remark(layout, row))
        return true;
    if (layout->headings && ((layout->lined_up && row->filled == layout->sample->filled) ||
                             kw_count_unheaded(layout->headings, row) <= layout->unheaded))
        return true;
    return kw_fail(error, KW_ERROR_SYNTAX, "line %d has %d numbers, and line %d has %d", row->line,
                   row->numbers, layout->sample->line, layout->sample->numbers);
}

bool kw_layout_read(const KwLayout *layout, const KwRow *row, double point[3], GError **error) {
    const char *cells[3] = {"", "", ""};
    kw_layout_cells(layout, row, cells);
    for (int axis = 0; axis < MIN(layout->dimension, 3); axis++) {
        const char *cell = cells[axis];
        if (!*cell)
            return kw_fail(error, KW_ERROR_SYNTAX, "line %d lacks coordinate %d of %d", row->line,
                           axis + 1, layout->dimension);
        if (!kw_cell_number(cell, &point[axis]))
            return kw_fail(error, KW_ERROR_SYNTAX, "line %d: “%s” is not a finite number%s",
                           row->line, cell,
                           kw_cell_is_grouped(cell) ? _("; leave out marks for thousands") : "");
    }
    return check_other_numbers(layout, row, error);
}

bool kw_layout_refuse(const KwLayout *layout, const KwRow *row, GError **error) {
    double point[3];
    return kw_layout_read(layout, row, point, error) &&
           kw_fail(error, KW_ERROR_SYNTAX,
                   "line %d may be a point or a note; remove its words, or put # before it",
                   row->line);
}
