#include "core/formats/points/airfoil.h"

#include <math.h>

// As parts of the chord: how far apart the sides may begin and end, and how high a section may be.
static const double NOSE_GAP = 0.02, TAIL_GAP = 0.35, HEIGHT = 0.8;

static bool is_plane(KwSpan span) {
    return span.count > 0 && span.points[0].layout->dimension == 2;
}

bool kw_airfoil_is_loop(KwSpan span) {
    if (!is_plane(span) || span.count < 5)
        return false;
    const KwListShape outline = kw_span_outline(span);
    const double chord = outline.high.x - outline.low.x;
    // A cove or a flap makes the way longer than twice the chord, but not by much.
    return outline.high.y - outline.low.y < HEIGHT * chord && outline.length < 3 * chord &&
           outline.opening < TAIL_GAP * chord &&
           MIN(span.points[0].x, kw_span_last(span)->x) > outline.high.x - TAIL_GAP * chord;
}

// The end of the run from `start` in which x does not fall. Near a round nose it may at first.
static int end_of_run(KwSpan span, int start) {
    int end = start + 1;
    while (end < span.count && span.points[end].x < span.points[end - 1].x)
        end++;
    while (end < span.count && span.points[end].x >= span.points[end - 1].x)
        end++;
    return end;
}

bool kw_airfoil_is_side(KwSpan span) {
    return is_plane(span) && span.count > 2 && end_of_run(span, 0) == span.count &&
           kw_span_last(span)->x > span.points[0].x;
}

int kw_airfoil_first_side(KwSpan span) {
    const int first = is_plane(span) ? end_of_run(span, 0) : 0;
    if (first <= 2 || span.count - first <= 2 || end_of_run(span, first) != span.count)
        return 0;
    const KwListedPoint *nose = span.points, *second = nose + first;
    const double gap = kw_listed_distance(nose, second);
    if (second->row->line == second[-1].row->line + 1)
        return gap == 0 ? first : 0;
    // With a line between them, the runs may also be two curves.
    const double chord = second[-1].x - nose->x;
    return gap <= NOSE_GAP * chord &&
                   kw_listed_distance(second - 1, kw_span_last(span)) < TAIL_GAP * chord
               ? first
               : 0;
}

bool kw_airfoil_has_counts(KwSpan span, double first, double second) {
    return is_plane(span) && first >= 2 && second >= 2 && first == floor(first) &&
           first + second == span.count &&
           span.points[(int)first].x < span.points[(int)first - 1].x;
}
