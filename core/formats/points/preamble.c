#include "core/formats/points/preamble.h"

#include "core/formats/format.h"
#include "core/formats/points/airfoil.h"
#include "core/formats/points/cell.h"

#include <math.h>
#include <string.h>

static bool has_words(const KwListedPoint *point) {
    return kw_layout_has_words(point->layout, point->row);
}

static bool may_be_counts(const KwListedPoint *point) {
    return point->x >= 2 && point->y >= 2 && point->x == floor(point->x) &&
           point->y == floor(point->y);
}

// Whether `head` has the number of the points in `rest`, and does not lie where they lead.
static bool counts_all(const KwListedPoint *head, KwSpan rest) {
    return may_be_counts(head) && (head->x == rest.count || head->x + head->y == rest.count) &&
           kw_listed_distance(head, rest.points) > kw_span_outline(rest).longest_step;
}

static bool is_far(KwSpan span, const KwListedPoint *point) {
    const KwListShape outline = kw_span_outline(span);
    return kw_outline_is_far(&outline, point);
}

static void warn_of_counts(const KwRow *row, double counted, int count, GPtrArray *warnings) {
    if (counted != count)
        kw_warn(warnings, "Line %d announces %.0f points, but there are %d.", row->line, counted,
                count);
}

// OpenVSP has a line each for a flag of symmetry and for the counts, each with words after it.
static bool read_openvsp(KwListedCurve *curve, GPtrArray *warnings) {
    const KwRow *start = curve->span.points->gap_start, *row = curve->span.points->row;
    int numbers[3] = {-1, -1, -1}, count = 0; // from the last upwards
    for (; count < 3 && row > start; count++, row--) {
        const char *text = row[-1].text + strspn(row[-1].text, " \t");
        g_autofree char *word = g_strndup(text, strcspn(text, " \t,"));
        numbers[count] = row[-1].comment ? -1 : kw_cell_count(word);
        if (numbers[count] < 0)
            break;
    }
    if (count < 2)
        return false;
    g_autofree char *flag = g_ascii_strdown(row->text, -1);
    const bool flagged = strstr(flag, "sym") != NULL;
    if (flagged && numbers[count - 1] == 1 && kw_airfoil_is_side(curve->span)) {
        warn_of_counts(row + 1, numbers[count - 2], curve->span.count, warnings);
        curve->first_side = curve->span.count;
        curve->mirrored = true;
    } else if (kw_airfoil_has_counts(curve->span, numbers[1], numbers[0])) {
        curve->first_side = numbers[1];
    } else if (flagged && count == 3) {
        warn_of_counts(row + 1, numbers[0] + numbers[1], curve->span.count, warnings);
    }
    return curve->first_side > 0;
}

// Tries the span as an airfoil, with Lednicer's counts as its first point or without.
static bool read_airfoil(KwSpan span, KwListedCurve *curve, GPtrArray *warnings) {
    const KwListedPoint *head = span.points;
    const KwSpan rest = kw_span_part(span, 1, span.count);
    *curve = (KwListedCurve){.span = span, .airfoil = true};
    if (kw_airfoil_has_counts(rest, head->x, head->y)) {
        curve->span = rest;
        curve->first_side = (int)head->x;
        return true;
    }
    if (counts_all(head, rest) && kw_airfoil_is_loop(rest)) {
        kw_warn(warnings, "Line %d is read as a title.", head->row->line);
        curve->span = rest;
        return true;
    }
    const int side = may_be_counts(head) ? kw_airfoil_first_side(rest) : 0;
    if (side > 0) {
        warn_of_counts(head->row, head->x + head->y, rest.count, warnings);
        curve->span = rest;
        curve->first_side = side;
        return true;
    }
    curve->first_side = kw_airfoil_first_side(span);
    return curve->first_side > 0 || kw_airfoil_is_loop(span);
}

// Whether the first `before` and the last `after` points lie far from an airfoil between them.
static bool read_inner(KwSpan span, int before, int after, KwListedCurve *curve,
                       GPtrArray *warnings) {
    if (span.count - before - after < 5 ||
        !read_airfoil(kw_span_part(span, before, span.count - after), curve, NULL))
        return false;
    for (int i = 0; i < before; i++)
        if (!is_far(curve->span, &span.points[i]))
            return false;
    if (after > 0 && !is_far(curve->span, kw_span_last(span)))
        return false;
    for (int i = 0; i < before; i++)
        kw_warn(warnings, "Line %d is read as a title.", span.points[i].row->line);
    if (after > 0)
        kw_warn(warnings, "Line %d is read as a note, not as a point.",
                kw_span_last(span)->row->line);
    return read_airfoil(kw_span_part(span, before, span.count - after), curve, warnings);
}

// Only words show that a line at an end of any other curve is no point.
static KwSpan trim(KwSpan span, GPtrArray *warnings) {
    if (span.count < 4)
        return span;
    const KwListedPoint *head = span.points, *tail = kw_span_last(span);
    const KwSpan rest = kw_span_part(span, 1, span.count);
    if (has_words(head) && is_far(rest, head)) {
        kw_warn(warnings, "Line %d is read as a title.", head->row->line);
        span = rest;
    } else if (counts_all(head, rest) || kw_airfoil_is_loop(rest)) {
        kw_warn(warnings,
                "Line %d is read as a point. If it is a title or a count, put # before it.",
                head->row->line);
    }
    if (has_words(tail) && is_far(kw_span_part(span, 0, span.count - 1), tail)) {
        kw_warn(warnings, "Line %d is read as a note, not as a point.", tail->row->line);
        span.count--;
    }
    return span;
}

static bool numbers_columns(const KwRow *row) {
    for (int i = 0; i < row->width; i++)
        if (row->cells[i][0] != '0' + i || row->cells[i][1])
            return false;
    return true;
}

// pandas heads unnamed columns "0,1,2". That is no point if all others have decimals, and either
// show that it would have been written "0.0,1.0,2.0" or lie far from it.
static KwSpan skip_column_numbers(KwSpan span, GPtrArray *warnings) {
    const KwRow *row = span.points->row;
    if (span.count < 3 || span.points->layout->header || !numbers_columns(row))
        return span;
    const KwSpan rest = kw_span_part(span, 1, span.count);
    const bool separated = span.points->layout->table->separator != ' ';
    bool decimals = true, padded = false;
    for (int i = 0; decimals && i < rest.count; i++) {
        for (int k = 0; k < row->width; k++) {
            const char *cell = kw_row_cell(rest.points[i].row, k);
            decimals &= strpbrk(cell, ".,eE") != NULL;
            padded |= separated && (g_str_has_suffix(cell, ".0") || g_str_has_suffix(cell, ",0"));
        }
    }
    const double step = kw_listed_distance(span.points, rest.points);
    if (decimals && (padded || step > KW_SPAN_JUMP * kw_span_outline(rest).longest_step)) {
        kw_warn(warnings, "Line %d is read as the numbers of the columns, not as a point.",
                row->line);
        return rest;
    }
    if (decimals || separated)
        kw_warn(warnings, "Line %d is read as a point. If it numbers the columns, put # before it.",
                row->line);
    return span;
}

KwListedCurve kw_preamble_read(KwSpan span, GPtrArray *warnings) {
    span = skip_column_numbers(span, warnings);
    KwListedCurve curve = {.span = span, .airfoil = true};
    if (read_openvsp(&curve, warnings) || read_airfoil(span, &curve, warnings))
        return curve;
    for (int before = 0; before <= 2; before++)
        for (int after = before == 0; after <= 1; after++)
            if (read_inner(span, before, after, &curve, warnings))
                return curve;
    return (KwListedCurve){.span = trim(span, warnings)};
}

// Whether the span is an airfoil, and `next` does not lead on to its trailing edge.
static bool is_whole_airfoil(KwSpan span, const KwListedPoint *next) {
    const KwListedCurve curve = kw_preamble_read(span, NULL);
    return curve.airfoil &&
           !(next->x > kw_span_last(span)->x && next->x <= kw_span_outline(curve.span).high.x);
}

KwSpan kw_preamble_cut_note(KwSpan span, GPtrArray *warnings) {
    int plain = span.count;
    while (plain > 1 && has_words(&span.points[plain - 1]))
        plain--;
    const int end = kw_span_next_gap(span, plain - 1, KW_GAP_EMPTY_ROW);
    if (end == span.count)
        return span;
    int last = end - 1; // where the last of several elements begins
    while (last > 0 && span.points[last].gap == KW_GAP_NONE)
        last--;
    const KwListedPoint *note = &span.points[end];
    if (!is_whole_airfoil(kw_span_part(span, 0, end), note) &&
        !is_whole_airfoil(kw_span_part(span, last, end), note))
        return span;
    for (int i = end; i < span.count; i++)
        kw_warn(warnings, "Line %d is read as a note, not as a point.", span.points[i].row->line);
    return kw_span_part(span, 0, end);
}
