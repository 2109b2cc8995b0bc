#include "render/scene/ruler.h"

#include "core/basis/knots-private.h"

#include <math.h>

double kw_ruler_wanted(const KwKnots *knots) {
    return 2.0 * knots->elements * (knots->degree + 1);
}

static void add_tick(const KwRuler *ruler, double t, KwTickKind kind) {
    const guint8 byte = (guint8)kind;
    g_array_append_val(ruler->at, t);
    g_array_append_val(ruler->kinds, byte);
}

// The share of the elements of `knots` that lies before `t`.
static double progress(const KwKnots *knots, double t) {
    t = kw_knots_confine(knots, t);
    const int element = kw_knots_find(knots, t);
    const double from = kw_knots_border(knots, element);
    return (element + (t - from) / (kw_knots_border(knots, element + 1) - from)) / knots->elements;
}

static void add_element(const KwRuler *ruler, const KwKnots *knots, const KwKnots *detail,
                        int element, int segments) {
    const double from = kw_knots_border(knots, element);
    const double to = kw_knots_border(knots, element + 1);
    const bool edge = element == 0
                          ? !knots->periodic
                          : kw_knots_multiplicity(knots, knots->spans[element]) >= knots->degree;
    if (edge && element > 0)
        add_tick(ruler, nextafter(from, -INFINITY), KW_TICK_BEFORE_EDGE);
    add_tick(ruler, from, edge ? KW_TICK_EDGE : KW_TICK_KNOT);

    double share = 1.0 / knots->elements;
    if (detail && to <= kw_knots_end(detail))
        share = (share + fabs(progress(detail, to) - progress(detail, from))) / 2;
    const int pieces = MAX((int)lround(share * segments), 1);
    for (int i = 1; i < pieces; i++)
        add_tick(ruler, from + (to - from) * i / pieces, KW_TICK_PLAIN);
}

KwRuler kw_ruler_new(const KwKnots *knots, const KwKnots *detail, int segments) {
    const KwRuler ruler = {g_array_new(false, false, sizeof(double)), g_array_new(false, false, 1)};
    const KwTickKind end = knots->periodic ? KW_TICK_PLAIN : KW_TICK_EDGE;
    if (segments >= knots->elements) {
        for (int element = 0; element < knots->elements; element++)
            add_element(&ruler, knots, detail, element, segments);
    } else {
        for (int i = 0; i < segments; i++)
            add_tick(&ruler, kw_knots_border(knots, (int)((gint64)i * knots->elements / segments)),
                     i == 0 ? end : KW_TICK_PLAIN);
    }
    add_tick(&ruler, kw_knots_end(knots), end);
    return ruler;
}

void kw_ruler_clear(KwRuler *ruler) {
    g_clear_pointer(&ruler->at, g_array_unref);
    g_clear_pointer(&ruler->kinds, g_array_unref);
}
