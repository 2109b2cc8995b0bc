#include "core/formats/points/elements.h"

#include "core/formats/format.h"
#include "core/formats/points/airfoil.h"
#include "core/formats/points/cell.h"

#include <math.h>

static KwSpan joined(KwSpan a, KwSpan b) {
    return (KwSpan){a.points, a.count + b.count};
}

// Whether the step from `a` to `b` is like those beside it.
static bool runs_on(KwSpan a, KwSpan b) {
    const KwListedPoint *end = kw_span_last(a);
    const double before = a.count > 1 ? kw_listed_distance(end - 1, end) : 0;
    const double after = b.count > 1 ? kw_listed_distance(b.points, b.points + 1) : 0;
    return end->layout->dimension == b.points->layout->dimension &&
           !(a.count > 2 && kw_listed_distance(a.points, end) == 0) &&
           kw_listed_distance(end, b.points) <= KW_SPAN_JUMP * MAX(before, after);
}

// Whether the row is one whole number, and which; else -1.
static int count_in(const KwRow *row) {
    return row->filled == 1 && !row->comment ? kw_cell_count(row->cells[row->width - 1]) : -1;
}

// Rows of numbers between points are faulty points, unless they plainly part two curves.
static bool check_numbers(KwSpan a, KwSpan b, GError **error) {
    const KwRow *first = a.points->row;
    const bool counted = first > a.points->layout->table->rows && count_in(first - 1) >= 0;
    // Each point that is missing makes the step longer.
    const double rows = (double)(b.points->row - kw_span_last(a)->row);
    const bool apart = kw_spans_are_apart(a, b, KW_SPAN_JUMP * rows);
    const bool loops = kw_span_is_loop(a) && kw_span_is_loop(b);
    for (const KwRow *row = b.points->gap_start; row < b.points->row; row++) {
        if (!kw_row_is_doubtful(row))
            continue;
        const bool count = count_in(row) == b.count && (counted || apart);
        // Plotting programs part their lines with a row of NaN.
        const bool nan = row->numbers == 0 && g_ascii_strcasecmp(row->cells[0], "nan") == 0;
        const bool title = row->kind == KW_ROW_SUSPECT && !kw_cell_resembles_number(row->cells[0]);
        const bool unlike = row->filled != b.points->layout->sample->filled;
        if (!count && !(loops && (unlike || row->kind == KW_ROW_SUSPECT)) &&
            !(apart && (nan || title)))
            return kw_layout_refuse(b.points->layout, row, error);
    }
    return true;
}

// Whether `b` goes on with the curve of `a`, though there is text between them. If they are `all`
// that the file has, they may be the sides of an airfoil.
static bool continues(KwSpan a, KwSpan b, bool titled, bool all, GPtrArray *warnings) {
    const KwListGap gap = b.points->gap;
    if (gap != KW_GAP_TEXT && gap != KW_GAP_HEADER)
        return false;
    const bool alike = a.points->layout->dimension == b.points->layout->dimension;
    if (all && alike && kw_airfoil_first_side(joined(a, b)) == a.count)
        return true;
    if (gap != KW_GAP_TEXT || !runs_on(a, b))
        return false;
    const bool halves =
        all && !kw_span_is_loop(a) && !kw_span_is_loop(b) && kw_airfoil_is_loop(joined(a, b));
    if (titled && !halves && a.count > 1 && b.count > 1)
        return false;
    kw_warn(warnings, "Line %d is read as a note between two points of a curve.",
            b.points->gap_start->line);
    return true;
}

static bool has_title(const KwListedPoint *point) {
    for (const KwRow *row = point->gap_start; row < point->row; row++)
        if (row->kind == KW_ROW_TEXT)
            return true;
    return false;
}

// Whether the points are a table of other numbers, or a stray line of two, among the notes.
static bool is_note(KwSpan span, const KwListShape *airfoil) {
    if (span.points->gap >= KW_GAP_HEADER)
        return false;
    if (span.count == 1)
        return true;
    if (!airfoil || kw_span_is_loop(span) || kw_airfoil_first_side(span) > 0)
        return false;
    for (int i = 0; i < span.count; i++)
        if (kw_outline_is_far(airfoil, &span.points[i]))
            return true;
    return false;
}

// Whether blank lines or comments part two curves. People also leave them inside one.
static bool parts(KwSpan a, KwSpan b, GPtrArray *warnings) {
    const KwListGap gap = b.points->gap;
    const double factor = gap == KW_GAP_WIDE ? 1 : KW_SPAN_JUMP;
    const bool apart = kw_spans_are_apart(a, b, gap == KW_GAP_EMPTY_ROW ? INFINITY : factor);
    if (!apart && kw_spans_are_apart(a, b, 1))
        kw_warn(warnings,
                "The curve goes on across the gap before line %d. To begin another, put a title "
                "there.",
                b.points->row->line);
    return apart;
}

// Adds the curves in points that have no text between them.
static void add_curves(GArray *curves, KwSpan span, GPtrArray *warnings) {
    span = kw_preamble_cut_note(span, warnings);
    int first_end = kw_span_next_gap(span, 0, KW_GAP_EMPTY_ROW);
    if (first_end < span.count && kw_preamble_read(span, NULL).first_side > 0)
        first_end = span.count;
    KwSpan block = kw_span_part(span, 0, first_end);
    for (int start = 0, end = block.count; start < span.count;) {
        KwSpan next = {span.points + end, 0};
        if (end < span.count)
            next.count = kw_span_next_gap(span, end, KW_GAP_EMPTY_ROW) - end;
        if (next.count == 0 || parts(block, next, warnings)) {
            const KwListedCurve curve = kw_preamble_read(kw_span_part(span, start, end), warnings);
            g_array_append_val(curves, curve);
            start = end;
        }
        block = next;
        end += next.count;
    }
}

// The spans between text, headers and separators.
static GArray *find_groups(KwSpan all, GPtrArray *warnings) {
    GArray *groups = g_array_new(false, false, sizeof(KwSpan));
    const bool titled = has_title(all.points);
    KwSpan before = {0};
    for (int start = 0, end = 0; start < all.count; start = end) {
        end = kw_span_next_gap(all, start, KW_GAP_NUMBERS);
        const KwSpan span = kw_span_part(all, start, end);

        // Lednicer's counts may stand before the two.
        const bool two = start - before.count <= 1 && end == all.count;
        if (start > 0 && continues(before, span, titled || groups->len > 1, two, warnings))
            g_array_index(groups, KwSpan, groups->len - 1).count += span.count;
        else
            g_array_append_val(groups, span);
        before = span;
    }
    return groups;
}

// Those of the curves in `found` that are no titles or notes.
static GArray *without_notes(const GArray *found, GPtrArray *warnings) {
    GArray *curves = g_array_new(false, false, sizeof(KwListedCurve));
    KwListShape outline = {0};
    bool airfoils = true;
    for (guint i = 0; i < found->len; i++) {
        const KwListedCurve *curve = &g_array_index(found, KwListedCurve, i);
        const KwSpan span = curve->span;
        const int first = span.points->row->line, last = kw_span_last(span)->row->line;
        if (curves->len == 0 && span.count == 1 && i + 1 < found->len) {
            kw_warn(warnings, "Line %d is read as a title.", first);
        } else if (curves->len == 0 || !is_note(span, airfoils ? &outline : NULL)) {
            const KwListShape own = kw_span_outline(span);
            outline = own.length > outline.length ? own : outline;
            airfoils &= curve->airfoil;
            g_array_append_val(curves, *curve);
        } else if (first == last) {
            kw_warn(warnings, "Line %d is read as a note, not as a point.", first);
        } else {
            kw_warn(warnings, "Lines %d to %d are read as a note, not as points.", first, last);
        }
    }
    return curves;
}

// Where the file might also mean `curve` to go on from the one before it, or to be a note.
static void warn_of_parting(const KwListedCurve *curve, GPtrArray *warnings) {
    const KwSpan a = curve[-1].span, b = curve->span;
    const KwListGap gap = b.points->gap;
    const bool loops =
        (curve[-1].airfoil || kw_span_is_loop(a)) && (curve->airfoil || kw_span_is_loop(b));
    const bool plain = gap >= KW_GAP_SEPARATOR || (gap == KW_GAP_HEADER && has_title(b.points));
    if (!plain && !loops && (gap < KW_GAP_TEXT || curve[-1].airfoil || runs_on(a, b)))
        kw_warn(warnings, "Another curve begins at line %d.", b.points->row->line);
}

GArray *kw_elements_find(KwSpan all, GPtrArray *warnings, GError **error) {
    g_autoptr(GArray) found = g_array_new(false, false, sizeof(KwListedCurve));
    g_autoptr(GArray) groups = find_groups(all, warnings);
    for (guint i = 0; i < groups->len; i++)
        add_curves(found, g_array_index(groups, KwSpan, i), warnings);
    g_autoptr(GArray) curves = without_notes(found, warnings);
    // Among the notes, anything may stand between two numbers.
    const KwListedPoint *last =
        kw_span_last(g_array_index(curves, KwListedCurve, curves->len - 1).span);
    for (guint i = 1; i < groups->len; i++) {
        const KwSpan *group = &g_array_index(groups, KwSpan, i);
        if (group[-1].points <= last && group->points->gap == KW_GAP_NUMBERS &&
            !check_numbers(group[-1], *group, error))
            return NULL;
    }
    for (guint i = 1; i < curves->len; i++)
        warn_of_parting(&g_array_index(curves, KwListedCurve, i), warnings);
    return g_steal_pointer(&curves);
}
