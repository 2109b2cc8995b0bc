#include "core/basis/overlay.h"

#include "core/basis/breaks.h"
#include "core/basis/knots-private.h"

#include <float.h>
#include <math.h>

// Domains are the same where their ends agree to this fraction of their length, or to rounding.
static const double SAME_DOMAIN = 1e-12;

bool kw_knots_share_domain(const KwKnots *a, const KwKnots *b) {
    const double start = kw_knots_start(b);
    const double end = kw_knots_end(b);
    const double slack = SAME_DOMAIN * (end - start) + 4 * DBL_EPSILON * (fabs(start) + fabs(end));
    const double early = kw_knots_start(a) - start;
    const double late = kw_knots_end(a) - end;
    if (a->periodic)
        return fabs(late - early) <= slack && fabs(early) <= 1000 * (end - start);
    return fabs(early) <= slack && fabs(late) <= slack;
}

static int continuity_at(const KwKnots *knots, int span, double t, bool first) {
    if (first && !knots->periodic)
        return -1;
    if (kw_knots_at(knots, span) != t)
        return KW_SMOOTH;
    return knots->degree - kw_knots_multiplicity(knots, span);
}

static bool has_span_after(const KwKnots *knots, int span) {
    return knots->periodic || span < knots->spans[knots->elements - 1];
}

GArray *kw_knots_overlay(const KwKnots *a, const KwKnots *b) {
    GArray *cells = g_array_sized_new(false, false, sizeof(KwCell), MAX(a->elements, b->elements));
    int span = a->spans[0];
    while (a->periodic && kw_knots_at(a, span) > kw_knots_start(b))
        span -= kw_knots_distinct(a);

    for (int element = 0; element < b->elements; element++) {
        const double end = kw_knots_border(b, element + 1);
        KwCell cell = {.to = kw_knots_border(b, element)};
        while (cell.to < end) {
            cell.from = cell.to;
            while (has_span_after(a, span) && kw_knots_at(a, span + 1) <= cell.from)
                span++;
            cell.to = has_span_after(a, span) ? fmin(kw_knots_at(a, span + 1), end) : end;
            cell.span[0] = span;
            cell.span[1] = b->spans[element];
            cell.continuity[0] = continuity_at(a, span, cell.from, cells->len == 0);
            cell.continuity[1] = continuity_at(b, cell.span[1], cell.from, cells->len == 0);
            g_array_append_val(cells, cell);
        }
    }
    return cells;
}

KwKnots *kw_knots_common(const KwKnots *a, const KwKnots *b, int pieces) {
    const int degree = MAX(a->degree, b->degree);
    g_autoptr(GArray) cells = kw_knots_overlay(a, b);
    g_autoptr(KwBreaks) breaks = kw_breaks_new(degree, kw_knots_start(b), kw_knots_end(b));
    for (guint i = 0; i < cells->len; i++) {
        const KwCell *cell = &g_array_index(cells, KwCell, i);
        if (i > 0)
            kw_breaks_add(breaks, cell->from,
                          degree - MIN(cell->continuity[0], cell->continuity[1]));
        double last = cell->from;
        for (int piece = 1; piece < pieces; piece++) {
            const double t = cell->from + (cell->to - cell->from) * piece / pieces;
            if (t > last && t < cell->to)
                kw_breaks_add(breaks, last = t, 1);
        }
    }
    return kw_breaks_to_knots(breaks);
}
