#include "render/scene/ticks.h"

#include "core/base/arrays.h"
#include "core/basis/knots-internal.h"

#include <math.h>

double kw_ticks_wanted(const KwKnots *knots) {
    return 2.0 * kw_knots_element_count(knots) * (kw_knots_degree(knots) + 1);
}

static void add_tick(const KwTicks *ruler, double t, KwTickKind kind) {
    const guint8 byte = (guint8)kind;
    g_array_append_val(ruler->at, t);
    g_array_append_val(ruler->kinds, byte);
}

// The share of the elements of `knots` that lies before `t`.
static double progress(const KwKnots *knots, double t) {
    t = kw_knots_confine(knots, t);
    const int element = kw_knots_find(knots, t);
    const double from = kw_knots_border(knots, element);
    return (element + (t - from) / (kw_knots_border(knots, element + 1) - from)) /
           kw_knots_element_count(knots);
}

typedef struct {
    const KwKnots *knots, *detail;
    double from, to;
    int segments;
} Course;

// What a stretch has of the elements in the course.
static double share_of(const Course *course, const KwKnots *knots, double from, double to) {
    return fabs(progress(knots, to) - progress(knots, from)) /
           fabs(progress(knots, course->to) - progress(knots, course->from));
}

static void add_element(const KwTicks *ruler, const Course *course, int element) {
    const KwKnots *knots = course->knots;
    const double from = fmax(kw_knots_border(knots, element), course->from);
    const double to = fmin(kw_knots_border(knots, element + 1), course->to);
    const bool edge = element == 0 ? !kw_knots_is_periodic(knots)
                                   : kw_knots_multiplicity(knots, kw_knots_span(knots, element)) >=
                                         kw_knots_degree(knots);
    if (edge && from > course->from)
        add_tick(ruler, nextafter(from, -INFINITY), KW_TICK_BEFORE_EDGE);
    const KwTickKind kind = edge ? KW_TICK_EDGE : KW_TICK_KNOT;
    add_tick(ruler, from, from == kw_knots_border(knots, element) ? kind : KW_TICK_PLAIN);

    double share = share_of(course, knots, from, to);
    if (course->detail && course->from >= kw_knots_start(course->detail) &&
        course->to <= kw_knots_end(course->detail))
        share = (share + share_of(course, course->detail, from, to)) / 2;
    const int pieces = (int)lround(fmin(fmax(share * course->segments, 1), course->segments));
    for (int i = 1; i < pieces; i++)
        add_tick(ruler, from + (to - from) * i / pieces, KW_TICK_PLAIN);
}

KwTicks kw_ticks_new(const KwKnots *knots, const KwKnots *detail, const double *range,
                     int segments) {
    const KwTicks ruler = {g_array_new(false, false, sizeof(double)), g_array_new(false, false, 1)};
    Course course = {knots, detail, kw_knots_start(knots), kw_knots_end(knots), segments};
    if (range && fmax(range[0], course.from) < fmin(range[1], course.to)) {
        course.from = fmax(range[0], course.from);
        course.to = fmin(range[1], course.to);
    }
    const int first = kw_knots_find(knots, course.from);
    const int count = kw_knots_find(knots, nextafter(course.to, -INFINITY)) + 1 - first;
    const KwTickKind end = kw_knots_is_periodic(knots) ? KW_TICK_PLAIN : KW_TICK_EDGE;
    for (int i = 0; segments >= count && i < count; i++)
        add_element(&ruler, &course, first + i);
    for (int i = 0; segments < count && i < segments; i++)
        add_tick(
            &ruler,
            fmax(kw_knots_border(knots, first + (int)((gint64)i * count / segments)), course.from),
            i == 0 ? end : KW_TICK_PLAIN);
    add_tick(&ruler, course.to, end);
    return ruler;
}

int kw_ticks_find(const KwTicks *ruler, double t) {
    return kw_count_below(&g_array_index(ruler->at, double, 1), (int)ruler->at->len - 2,
                          nextafter(t, INFINITY));
}

void kw_ticks_clear(KwTicks *ruler) {
    g_clear_pointer(&ruler->at, g_array_unref);
    g_clear_pointer(&ruler->kinds, g_array_unref);
}
