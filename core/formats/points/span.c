#include "core/formats/points/span.h"

#include <math.h>

// The widest opening of a loop, as a part of its size. A flatback airfoil has 0.17.
static const double LOOP_OPENING = 0.2;

int kw_span_next_gap(KwSpan span, int start, KwListGap least) {
    int end = start + 1;
    while (end < span.count && span.points[end].gap < least)
        end++;
    return end;
}

double kw_listed_distance(const KwListedPoint *a, const KwListedPoint *b) {
    return hypot(hypot(a->x - b->x, a->y - b->y), a->z - b->z);
}

KwListShape kw_span_outline(KwSpan span) {
    KwListShape outline = {.opening = kw_listed_distance(span.points, kw_span_last(span)),
                           .low = span.points[0],
                           .high = span.points[0]};
    for (int i = 1; i < span.count; i++) {
        const KwListedPoint *point = &span.points[i];
        const double step = kw_listed_distance(point - 1, point);
        outline.length += step;
        outline.longest_step = MAX(outline.longest_step, step);
        outline.low.x = MIN(outline.low.x, point->x);
        outline.low.y = MIN(outline.low.y, point->y);
        outline.low.z = MIN(outline.low.z, point->z);
        outline.high.x = MAX(outline.high.x, point->x);
        outline.high.y = MAX(outline.high.y, point->y);
        outline.high.z = MAX(outline.high.z, point->z);
    }
    return outline;
}

static bool is_loop(KwSpan span, const KwListShape *outline) {
    return span.count >= 4 &&
           outline->opening < LOOP_OPENING * kw_listed_distance(&outline->low, &outline->high);
}

bool kw_span_is_loop(KwSpan span) {
    const KwListShape outline = kw_span_outline(span);
    return is_loop(span, &outline);
}

bool kw_spans_are_apart(KwSpan a, KwSpan b, double factor) {
    if (a.count < 2 || b.count < 2)
        return false;
    const KwListShape first = kw_span_outline(a), second = kw_span_outline(b);
    const double step = kw_listed_distance(kw_span_last(a), b.points);
    const bool loops[] = {is_loop(a, &first), is_loop(b, &second)};
    const bool same_start =
        a.count > 2 && b.count > 2 && step > 0 && kw_listed_distance(a.points, b.points) == 0;
    return step > factor * MAX(first.longest_step, second.longest_step) ||
           (same_start && step > first.longest_step) || (loops[0] && loops[1]) ||
           (loops[0] && first.opening < step && b.count > 2) ||
           (loops[1] && second.opening < step && a.count > 2);
}

bool kw_outline_is_far(const KwListShape *outline, const KwListedPoint *point) {
    const KwListedPoint *low = &outline->low, *high = &outline->high;
    const KwListedPoint middle = {
        .x = (low->x + high->x) / 2, .y = (low->y + high->y) / 2, .z = (low->z + high->z) / 2};
    return kw_listed_distance(&middle, point) > 2 * kw_listed_distance(low, high);
}
