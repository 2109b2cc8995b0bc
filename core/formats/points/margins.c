#include "core/formats/points/margins.h"

#include "core/base/fail.h"
#include "core/formats/format.h"
#include "core/formats/points/cell.h"
#include "core/formats/points/labels.h"

#include <math.h>

enum {
    LONGEST_TITLE = 40
};

// Whether a row of whole numbers counts the points, alone or as rows and columns or sides.
static bool counts(const KwRow *row, int points) {
    const gint64 first = kw_cell_count(row->cells[kw_row_column(row, 0)]);
    const gint64 second = kw_cell_count(kw_row_cell(row, kw_row_column(row, 1)));
    return first == points || (first > 0 && second > 0 && row->filled == 2 &&
                               (first + second == points || first * second == points));
}

// Whether a row with the cells of a point begins with a number that no point of the curve has.
static bool is_beyond(const KwRow *row, const KwListedCurve *curve) {
    const KwListShape outline = kw_span_outline(curve->span);
    const KwListedPoint point = {.x = g_ascii_strtod(row->cells[0], NULL), .y = outline.low.y};
    return isfinite(point.x) && kw_outline_is_far(&outline, &point);
}

// `first` says that no doubtful row stands before it.
static bool check_above(const KwRow *row, const KwListedCurve *curve, bool first,
                        GPtrArray *warnings, GError **error) {
    const KwLayout *layout = curve->span.points->layout;
    const bool numbers = row->kind == KW_ROW_NUMBERS;
    const bool alike = row->filled == layout->sample->filled;
    const bool pure = row->numbers == row->filled;
    // The bounds of the grid in ISES and MSES.
    const bool domain = pure && (row->numbers == 4 || row->numbers == 5) && layout->dimension == 2;
    if ((domain && curve->airfoil) || (pure && row->width == 1 && counts(row, curve->span.count)))
        return true;
    const bool worded = !alike && g_ascii_isalpha(row->cells[0][0]);
    bool title = !numbers || worded || row->filled == 1 || (domain && layout->spaced) ||
                 (pure && !alike && counts(row, curve->span.count)) ||
                 (curve->airfoil && (!alike || (first && is_beyond(row, curve))));
    if (layout->header && row < layout->header && !(numbers && row->numbers >= 2))
        return true;
    if (layout->header)
        title = row < layout->header;
    if (!title)
        return kw_layout_refuse(layout, row, error);
    // These are the flag and the counts of an airfoil's sides.
    if (curve->first_side == 0 || row->numbers > 1 || kw_cell_count(row->cells[0]) < 0)
        kw_warn(warnings, "Line %d is read as a title.", row->line);
    return true;
}

// Checks the rows from the end of a curve to the first text or blank line, and gives that row.
static const KwRow *check_below(const KwListedCurve *curve, const KwRow *end, GError **error) {
    const KwListedPoint *last = kw_span_last(curve->span);
    const KwRow *row = last->row + 1;
    for (; row < end; row++) {
        if (row->kind == KW_ROW_COMMENT || row->kind == KW_ROW_PLACEHOLDER)
            continue;
        const bool alike = row->filled == last->layout->sample->filled;
        const bool parted = curve->airfoil || row->blank_lines > 0 || row->after_empty_row;
        if (!kw_row_is_doubtful(row) || (parted && (row->kind == KW_ROW_SUSPECT || !alike)) ||
            (curve->airfoil && (row->blank_lines > 0 || is_beyond(row, curve))))
            break;
        kw_layout_refuse(last->layout, row, error);
        return NULL;
    }
    return row;
}

// Printed tables of ordinates have dots where a side has no point, and the thickness of the
// trailing edge in brackets. Elsewhere, dots are a lost point and brackets may mean a minus.
static bool check_printed(const KwListedCurve *curve, const KwRow *from, const KwRow *to,
                          GPtrArray *warnings, GError **error) {
    const KwLayout *layout = curve->span.points->layout;
    for (const KwRow *row = from; row < to; row++) {
        if (row->kind != KW_ROW_PLACEHOLDER)
            continue;
        if (!curve->airfoil)
            return kw_layout_refuse(layout, row, error);
        kw_warn(warnings, "Line %d lacks a coordinate, and is left out.", row->line);
    }
    const double tail = kw_span_outline(curve->span).high.x;
    for (int i = 0; i < curve->span.count; i++) {
        const KwListedPoint *point = &curve->span.points[i];
        if (point->row->kind != KW_ROW_BRACKETED)
            continue;
        if (!curve->airfoil || point->x != tail)
            return kw_fail(error, KW_ERROR_SYNTAX,
                           "line %d: brackets may or may not mean a minus; write the number "
                           "without them",
                           point->row->line);
        kw_warn(warnings, "The number in brackets in line %d is read as it stands.",
                point->row->line);
    }
    return true;
}

// A title or note may begin with two numbers, too.
static void warn_of_remark(const KwListedPoint *point, GPtrArray *warnings) {
    if (kw_layout_has_words(point->layout, point->row))
        kw_warn(warnings, "Line %d is read as a point with a remark.", point->row->line);
}

static bool check_start(const KwListedCurve *curve, const KwRow *from, GPtrArray *warnings,
                        GError **error) {
    bool first = true;
    for (const KwRow *row = from; row < curve->span.points->row; row++) {
        if (!kw_row_is_doubtful(row))
            continue;
        if (!check_above(row, curve, first, warnings, error))
            return false;
        first = false;
    }
    return true;
}

static void warn_of_notes(const KwRow *from, const KwRow *end, GPtrArray *warnings) {
    int text = 0, numbers = 0; // the first line of each
    for (const KwRow *row = from; row < end && !numbers; row++) {
        // Those that passed for points have a warning of their own.
        if (row->kind == KW_ROW_COMMENT || row->kind == KW_ROW_SEPARATOR ||
            row->kind == KW_ROW_POINT)
            continue;
        text = text ? text : row->line;
        numbers = row->kind == KW_ROW_NUMBERS && row->numbers >= 2 ? row->line : 0;
    }
    if (numbers)
        kw_warn(warnings, "All from line %d on is read as notes, including the numbers in line %d.",
                text, numbers);
    else if (text)
        kw_warn(warnings, "The text from line %d on is left out.", text);
}

bool kw_margins_check(const KwTable *table, const GArray *curves, GPtrArray *warnings,
                      GError **error) {
    const KwRow *from = table->rows;
    for (guint i = 0; i < curves->len; i++) {
        const KwListedCurve *curve = &g_array_index(curves, KwListedCurve, i);
        const bool more = i + 1 < curves->len;
        const KwRow *end = more ? curve[1].span.points->row : table->end;
        if (!check_start(curve, from, warnings, error))
            return false;
        warn_of_remark(curve->span.points, warnings);
        warn_of_remark(kw_span_last(curve->span), warnings);
        // Numbers alone between two curves were checked when those were parted.
        const KwListedPoint *next = kw_span_last(curve->span) + 1;
        const bool checked = more && next == curve[1].span.points && next->gap == KW_GAP_NUMBERS;
        const KwRow *below = checked ? end : check_below(curve, end, error);
        if (!below || !check_printed(curve, from, below, warnings, error))
            return false;
        from = below;
    }
    warn_of_notes(from, table->end, warnings);
    return true;
}

char *kw_margins_title(const KwListedCurve *curve) {
    const KwListedPoint *first = curve->span.points;
    if (first->label)
        return kw_label_title(first);
    // Lednicer's counts pass for a point.
    const bool counted = curve->first_side > 0 && first->gap < KW_GAP_NUMBERS;
    const KwRow *start = (first - counted)->gap_start;
    for (const KwRow *row = first->row; row > start;) {
        row--;
        if (row->kind != KW_ROW_TEXT && row->kind != KW_ROW_COMMENT && row->kind != KW_ROW_SUSPECT)
            continue;
        g_autofree char *text = g_strjoinv(" ", row->cells);
        const char *title = g_strstrip(text);
        if (g_unichar_isalpha(g_utf8_get_char(title)))
            return g_utf8_strlen(title, -1) <= LONGEST_TITLE ? g_strdup(title) : NULL;
    }
    return NULL;
}
