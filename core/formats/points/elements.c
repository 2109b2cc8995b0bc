#include "core/formats/points/elements.h"

#include "core/base/fail.h"
#include "core/formats/format.h"
#include "core/formats/points/airfoil.h"
#include "core/formats/points/cell.h"
#include "core/formats/points/gap.h"

#include <math.h>

typedef struct {
    const KwScan *scan;
    GArray *curves;
    GPtrArray *warnings;
} Finder;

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

// Rows of numbers between points are faulty points, unless they plainly part two curves.
static bool check_numbers(const KwScan *scan, KwSpan a, KwSpan b, GError **error) {
    const KwRow *first = a.points->row;
    const bool counted = first > kw_table_row(&scan->table, 0) && kw_gap_count(first - 1) >= 0;
    // Each point that is missing makes the step longer.
    const double rows = (double)(b.points->row - kw_span_last(a)->row);
    const bool apart = kw_spans_are_apart(a, b, KW_SPAN_JUMP * rows);
    const bool loops = kw_span_is_loop(a) && kw_span_is_loop(b);
    for (const KwRow *row = kw_gap_start(scan, b.points); row < b.points->row; row++) {
        const KwLineKind kind = kw_scan_kind(scan, row);
        if (kind != KW_ROW_NUMBERS && kind != KW_ROW_SUSPECT)
            continue;
        const bool count = kw_gap_count(row) == b.count && (counted || apart);
        // Plotting programs part their lines with a row of NaN.
        const bool nan = row->numbers == 0 && g_ascii_strcasecmp(row->cells[0], "nan") == 0;
        const bool title = kind == KW_ROW_SUSPECT && !kw_cell_resembles_number(row->cells[0]);
        const bool unlike = row->filled != b.points->layout->sample->filled;
        if (!count && !(loops && (unlike || kind == KW_ROW_SUSPECT)) && !(apart && (nan || title)))
            return kw_scan_refuse(b.points->layout, row, error);
    }
    return true;
}

// Whether `b` goes on with the curve of `a`, though there is text between them. If they are `all`
// that the file has, they may be the sides of an airfoil.
static bool continues(const Finder *finder, KwSpan a, KwSpan b, bool titled, bool all) {
    const KwListGap gap = kw_gap_before(finder->scan, b.points);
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
    kw_warn(finder->warnings, "Line %d is read as a note between two points of a curve.",
            kw_gap_start(finder->scan, b.points)->line);
    return true;
}

static bool has_title(const KwScan *scan, const KwListedPoint *point) {
    for (const KwRow *row = kw_gap_start(scan, point); row < point->row; row++)
        if (kw_scan_kind(scan, row) == KW_ROW_TEXT)
            return true;
    return false;
}

// Whether the points are a table of other numbers, or a stray line of two, among the notes.
static bool is_note(const Finder *finder, KwSpan span, const KwListShape *airfoil) {
    if (finder->curves->len == 0)
        return false;
    const KwListGap gap = kw_gap_before(finder->scan, span.points);
    if (gap >= KW_GAP_HEADER)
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
static bool parts(const Finder *finder, KwSpan a, KwSpan b) {
    const KwListGap gap = kw_gap_before(finder->scan, b.points);
    const double factor = gap == KW_GAP_WIDE ? 1 : KW_SPAN_JUMP;
    const bool apart = kw_spans_are_apart(a, b, gap == KW_GAP_EMPTY_ROW ? INFINITY : factor);
    if (!apart && kw_spans_are_apart(a, b, 1))
        kw_warn(finder->warnings,
                "The curve goes on across the gap before line %d. To begin another, put a title "
                "there.",
                b.points->row->line);
    return apart;
}

// Adds the curves in points that have no text between them.
static void add_curves(const Finder *finder, KwSpan span) {
    span = kw_preamble_cut_note(finder->scan, span, finder->warnings);
    int first_end = kw_gap_find(finder->scan, span, 0, KW_GAP_EMPTY_ROW);
    if (first_end < span.count && kw_preamble_read(finder->scan, span, NULL).first_side > 0)
        first_end = span.count;
    KwSpan block = kw_span_part(span, 0, first_end);
    for (int start = 0, end = block.count; start < span.count;) {
        KwSpan next = {span.points + end, 0};
        if (end < span.count)
            next.count = kw_gap_find(finder->scan, span, end, KW_GAP_EMPTY_ROW) - end;
        if (next.count == 0 || parts(finder, block, next)) {
            const KwListedCurve curve =
                kw_preamble_read(finder->scan, kw_span_part(span, start, end), finder->warnings);
            g_array_append_val(finder->curves, curve);
            start = end;
        }
        block = next;
        end += next.count;
    }
}

// The spans between text, headers and separators.
static GArray *find_groups(const Finder *finder) {
    const KwScan *scan = finder->scan;
    const KwSpan all = {(KwListedPoint *)scan->points->data, (int)scan->points->len};
    GArray *groups = g_array_new(false, false, sizeof(KwSpan));
    const bool titled = has_title(scan, all.points);
    KwSpan before = {0};
    for (int start = 0, end = 0; start < all.count; start = end) {
        end = kw_gap_find(scan, all, start, KW_GAP_NUMBERS);
        const KwSpan span = kw_span_part(all, start, end);

        // Lednicer's counts may stand before the two.
        const bool two = start - before.count <= 1 && end == all.count;
        if (start > 0 && continues(finder, before, span, titled || groups->len > 1, two))
            g_array_index(groups, KwSpan, groups->len - 1).count += span.count;
        else
            g_array_append_val(groups, span);
        before = span;
    }
    return groups;
}

// Keeps those of the curves in `found` that are no titles or notes.
static void drop_notes(Finder *finder, GArray *found) {
    KwListShape outline = {0};
    bool airfoils = true;
    for (guint i = 0; i < found->len; i++) {
        const KwListedCurve *curve = &g_array_index(found, KwListedCurve, i);
        const KwSpan span = curve->span;
        const int first = span.points->row->line, last = kw_span_last(span)->row->line;
        if (finder->curves->len == 0 && span.count == 1 && i + 1 < found->len) {
            kw_warn(finder->warnings, "Line %d is read as a title.", first);
        } else if (!is_note(finder, span, airfoils ? &outline : NULL)) {
            const KwListShape own = kw_span_outline(span);
            outline = own.length > outline.length ? own : outline;
            airfoils &= curve->airfoil;
            g_array_append_val(finder->curves, *curve);
        } else if (first == last) {
            kw_warn(finder->warnings, "Line %d is read as a note, not as a point.", first);
        } else {
            kw_warn(finder->warnings, "Lines %d to %d are read as a note, not as points.", first,
                    last);
        }
    }
}

// Where the file might also mean `curve` to go on from the one before it, or to be a note.
static void warn_of_parting(const Finder *finder, const KwListedCurve *curve) {
    const KwSpan a = curve[-1].span, b = curve->span;
    const KwListGap gap = kw_gap_before(finder->scan, b.points);
    const bool loops =
        (curve[-1].airfoil || kw_span_is_loop(a)) && (curve->airfoil || kw_span_is_loop(b));
    const bool plain =
        gap >= KW_GAP_SEPARATOR || (gap == KW_GAP_HEADER && has_title(finder->scan, b.points));
    if (!plain && !loops && (gap < KW_GAP_TEXT || curve[-1].airfoil || runs_on(a, b)))
        kw_warn(finder->warnings, "Another curve begins at line %d.", b.points->row->line);
}

GArray *kw_elements_find(const KwScan *scan, GPtrArray *warnings, GError **error) {
    g_autoptr(GArray) found = g_array_new(false, false, sizeof(KwListedCurve));
    Finder finder = {scan, found, warnings};
    g_autoptr(GArray) groups = find_groups(&finder);
    for (guint i = 0; i < groups->len; i++)
        add_curves(&finder, g_array_index(groups, KwSpan, i));
    g_autoptr(GArray) curves = g_array_new(false, false, sizeof(KwListedCurve));
    finder.curves = curves;
    drop_notes(&finder, found);
    // Among the notes, anything may stand between two numbers.
    const KwListedPoint *last =
        kw_span_last(g_array_index(curves, KwListedCurve, curves->len - 1).span);
    for (guint i = 1; i < groups->len; i++) {
        const KwSpan *group = &g_array_index(groups, KwSpan, i);
        if (group[-1].points <= last && kw_gap_before(scan, group->points) == KW_GAP_NUMBERS &&
            !check_numbers(scan, group[-1], *group, error))
            return NULL;
    }
    for (guint i = 1; i < finder.curves->len; i++)
        warn_of_parting(&finder, &g_array_index(finder.curves, KwListedCurve, i));
    return g_steal_pointer(&curves);
}
