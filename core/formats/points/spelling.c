#include "core/formats/points/spelling.h"

#include "core/base/fail.h"
#include "core/formats/points/cell.h"
#include "core/formats/points/header.h"

#include <string.h>

// What the numbers say about their decimal mark and their unit.
typedef struct {
    const KwRow *rows[2]; // the first with a point, and with a comma
    const char *cells[2];
    bool decimal; // some number cannot be a grouping of thousands
    const KwUnit *unit;
    const char *suffix; // the last in a cell, which saves looking up the same again
} Spelling;

static void note_mark(Spelling *spelling, const KwRow *row, const char *cell) {
    const char *mark = strpbrk(cell, ".,");
    if (!mark)
        return;
    const int comma = *mark == ',';
    if (!spelling->rows[comma]) {
        spelling->rows[comma] = row;
        spelling->cells[comma] = cell;
    }
    const char *digits = cell + strspn(cell, "+-");
    spelling->decimal |= mark == digits || mark - digits > 3 || digits[0] == '0' ||
                         strspn(mark + 1, "0123456789") != 3 || (mark[4] && !kw_cell_unit(cell));
}

// Semicolons go with decimal commas and all other separators with points. The other mark is taken
// as decimal only where some number shows that it is.
static bool check_marks(const Spelling *spelling, char separator, GError **error) {
    if (spelling->rows[0] && spelling->rows[1])
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d has “%s” and line %d “%s”; use one decimal mark, and none for "
                       "thousands",
                       spelling->rows[0]->line, spelling->cells[0], spelling->rows[1]->line,
                       spelling->cells[1]);
    const int unusual = separator != ';';
    return !spelling->rows[unusual] || spelling->decimal ||
           kw_fail(error, KW_ERROR_SYNTAX,
                   "line %d: “%s” may be a decimal or a number of thousands; save the file with "
                   "commas between cells, decimal points, and no mark for thousands",
                   spelling->rows[unusual]->line, spelling->cells[unusual]);
}

static bool check_numbering(KwSpan span, GError **error) {
    const KwListedPoint *points = span.points;
    bool counts = !points->layout->header && points->layout->dimension == 3 && span.count > 2 &&
                  (points->x == 0 || points->x == 1);
    for (int i = 1; counts && i < span.count; i++)
        counts = points[i].x == points->x + i;
    return !counts ||
           kw_fail(error, KW_ERROR_SYNTAX,
                   "the first column counts up by one, and may be x or the number of the "
                   "point; add a header such as “x,y,z” or “n,x,y”");
}

static bool note_point(Spelling *spelling, const KwListedPoint *point, GError **error) {
    const char *cells[3];
    kw_layout_cells(point->layout, point->row, cells);
    for (int axis = 0; axis < point->layout->dimension; axis++) {
        note_mark(spelling, point->row, cells[axis]);
        const char *suffix = kw_cell_unit(cells[axis]);
        if (!suffix || g_strcmp0(suffix, spelling->suffix) == 0)
            continue;
        spelling->suffix = suffix;
        if (!kw_header_note_unit(&spelling->unit, kw_cell_unit_named(suffix), point->row, error))
            return false;
    }
    return kw_header_note_unit(&spelling->unit, point->layout->unit, point->row, error);
}

bool kw_spelling_check(const GArray *curves, const KwUnit **unit, GError **error) {
    Spelling spelling = {0};
    for (guint i = 0; i < curves->len; i++) {
        const KwSpan span = g_array_index(curves, KwListedCurve, i).span;
        for (int k = 0; k < span.count; k++)
            if (!note_point(&spelling, &span.points[k], error))
                return false;
    }
    *unit = spelling.unit;
    const KwSpan first = g_array_index(curves, KwListedCurve, 0).span;
    return check_marks(&spelling, first.points->layout->table->separator, error) &&
           check_numbering(first, error);
}
