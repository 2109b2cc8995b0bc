#include "core/edit/refit/shrink.h"

#include "core/basis/breaks.h"
#include "core/basis/knots-private.h"
#include "core/project/project.h"
#include "core/spline/spline-private.h"

// As parts of the range of the trims. A cut moves to a knot that is half the margin near, and less
// than the second is not worth one.
static const double MARGIN = 0.1, WORTH = 0.3;

// Cuts `breaks` beyond `limit`, in the direction of `way`, and returns where.
static double cut(KwBreaks *breaks, double limit, double way) {
    const double end = breaks->range[way > 0];
    if ((end - limit) / way < WORTH)
        return end;
    const double wanted = limit + MARGIN * way;
    for (int i = 0; i < kw_breaks_count(breaks); i++) {
        KwBreak *knot = kw_breaks_at(breaks, i);
        if (fabs(knot->value - wanted) < fabs(MARGIN * way) / 2) {
            knot->multiplicity = breaks->degree + 1;
            return knot->value;
        }
    }
    kw_breaks_add(breaks, wanted, breaks->degree + 1);
    return wanted;
}

static KwSpline *shrunk_along(const KwSpline *surface, int d, double low, double high) {
    const KwKnots *given = surface->space->knots[d];
    if (given->periodic || !(low < high) || !kw_knots_is_clamped(given, 0) ||
        !kw_knots_is_clamped(given, 1))
        return kw_spline_ref(surface);
    g_autoptr(KwBreaks) breaks = kw_breaks_of(given);
    const double ends[] = {cut(breaks, low, low - high), cut(breaks, high, high - low)};
    if (ends[0] == breaks->range[0] && ends[1] == breaks->range[1])
        return kw_spline_ref(surface);
    KwKnots *knots[2];
    knots[d] = kw_breaks_to_knots(breaks);
    knots[!d] = kw_knots_ref(surface->space->knots[!d]);
    g_autoptr(KwSpace) whole = kw_space_take(2, knots);
    g_autoptr(KwSpline) apart = kw_spline_project(surface, whole, NULL, NULL, NULL, NULL);
    if (!apart)
        return kw_spline_ref(surface);

    const KwKnots *all = apart->space->knots[d];
    int first = 0;
    int end = all->count + all->degree + 1;
    while (all->values[first] < ends[0])
        first++;
    while (all->values[end - 1] > ends[1])
        end--;
    knots[d] =
        kw_knots_take(all->degree, g_memdup2(all->values + first, (end - first) * sizeof(double)),
                      end - first, false);
    knots[!d] = kw_knots_ref(apart->space->knots[!d]);
    g_autoptr(KwSpace) space = kw_space_take(2, knots);
    const int count = kw_space_function_count(space);
    g_autofree int *picks = g_new0(int, count);
    for (int i = 0; i < count; i++)
        picks[i] = (i / space->size[0] + d * first) * apart->space->size[0] + i % space->size[0] +
                   !d * first;
    return kw_spline_gather(apart, space, picks);
}

KwSpline *kw_spline_shrunk(const KwSpline *surface, const KwTrims *trims) {
    if (surface->space->kind != &KW_KIND_TENSOR || kw_spline_field_count(surface) > 0)
        return kw_spline_ref(surface);
    g_autoptr(KwSpline) strip = shrunk_along(surface, 0, trims->low.u, trims->high.u);
    return shrunk_along(strip, 1, trims->low.v, trims->high.v);
}
