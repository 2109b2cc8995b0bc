#include "core/document/domain.h"

#include "core/base/fail.h"
#include "core/basis/canonical.h"
#include "core/edit/steps/apply.h"
#include "core/edit/steps/text.h"
#include "core/project/project.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Parts of the period. Trims that leave a domain by less than the first lie in it. By less than the
// second they were meant to, by the program that made them.
static const double INSIDE = 1e-6;
static const double MEANT_INSIDE = 1e-3;

typedef struct {
    double from, to;
} Range;

static Range domain_of(const KwKnots *knots) {
    return (Range){kw_knots_start(knots), kw_knots_end(knots)};
}

static Range range_of(const KwTrims *trims, int direction) {
    Range range = {INFINITY, -INFINITY};
    for (int i = 0; i < trims->count; i++) {
        const KwLoop *loop = &trims->loops[i];
        range.from = fmin(range.from, direction == 0 ? loop->low.u : loop->low.v);
        range.to = fmax(range.to, direction == 0 ? loop->high.u : loop->high.v);
    }
    return range;
}

static bool holds(Range domain, Range range, double part) {
    const double slack = part * (domain.to - domain.from);
    return range.from >= domain.from - slack && range.to <= domain.to + slack;
}

// What a domain must hold. Trims that leave that of `home` are bounded by it, so it has to stay.
static Range needed(const KwTrims *trims, const KwSpace *home, int direction) {
    const Range range = range_of(trims, direction);
    const Range domain = domain_of(home->knots[direction]);
    return holds(domain, range, INSIDE) ? range : domain;
}

static bool suits(const KwSpace *space, const KwTrims *trims, const KwSpace *home) {
    for (int d = 0; d < 2; d++)
        if (home->knots[d]->periodic &&
            !holds(domain_of(space->knots[d]), needed(trims, home, d), INSIDE))
            return false;
    return true;
}

// The index of the last of the periodic `knots` up to `t`.
static int last_knot(const KwKnots *knots, double t) {
    int index = knots->degree;
    while (kw_knots_at(knots, index) > t)
        index -= kw_knots_distinct(knots);
    while (kw_knots_at(knots, index + 1) <= t)
        index++;
    return index;
}

// The canonical, periodic `knots` over one `period`, with a knot at its start.
static KwKnots *knots_over(const KwKnots *knots, Range period) {
    const double same = kw_same_knot(period.from, period.to);
    const int first = last_knot(knots, period.from - same) + 1;
    const int added = kw_knots_at(knots, first) > period.from + same;
    const int length = kw_knots_distinct(knots) + added;
    g_autofree double *cycle = g_new0(double, length);
    for (int i = 0; i < length; i++) {
        const double value = i < added ? period.from : kw_knots_at(knots, first + i - added);
        cycle[i] = value <= period.from + same ? period.from : value;
    }
    return kw_knots_repeat(knots->degree, cycle, length, (const double[]){period.from, period.to});
}

// Over a period that holds `range` and starts at one of them, or else over `spare`.
static KwKnots *knots_around(const KwKnots *given, Range range, Range spare) {
    const Range domain = domain_of(given);
    if (!given->periodic || holds(domain, range, INSIDE))
        return kw_knots_ref(given);
    g_autoptr(KwKnots) knots = kw_knots_canonical(given, NULL);
    const int index = last_knot(knots, range.from + INSIDE * (domain.to - domain.from));
    const Range period = {kw_knots_at(knots, index),
                          kw_knots_at(knots, index + kw_knots_distinct(knots))};
    return knots_over(knots, holds(period, range, INSIDE) ? period : spare);
}

// With `trims` NULL, over the domain of `home` itself.
static KwSpace *space_around(const KwSpace *space, const KwTrims *trims, const KwSpace *home) {
    KwKnots *knots[2];
    for (int d = 0; d < 2; d++) {
        const Range domain = domain_of(home->knots[d]);
        knots[d] = knots_around(space->knots[d], trims ? needed(trims, home, d) : domain, domain);
    }
    return kw_space_take(2, knots);
}

static bool is_periodic(const KwSpace *space) {
    return space->knots[0]->periodic || space->knots[1]->periodic;
}

static bool cuts_open(const KwStep *step) {
    return step->local || step->kind == KW_STEP_TO_TSPLINE;
}

// The stretch of a step is given in the domain of the original, or in that which the result shows.
KwSpace *kw_domain_apply_step(const KwSpace *space, const KwStep *step, const KwTrims *trims,
                              const KwSpace *home, GError **error) {
    if (!trims || !is_periodic(space) || !cuts_open(step))
        return kw_step_apply(step, space, error);
    g_autoptr(KwSpace) shown = space_around(space, trims, home);
    g_autoptr(KwSpace) original = space_around(space, NULL, home);
    const bool own = suits(space, trims, home);
    KwSpace *after = kw_step_apply(step, own ? shown : original, NULL);
    return after ? after : kw_step_apply(step, own ? original : shown, error);
}

static KwSpace *apply_in_turn(const KwSpace *space, KwSteps steps, const KwTrims *trims,
                              const KwSpace *home, GCancellable *cancellable, GError **error) {
    int cut = 0;
    while (cut < steps.count && !cuts_open(&steps.at[cut]))
        cut++;
    g_autoptr(KwSpace) closed =
        kw_steps_apply(kw_steps_part(steps, 0, cut), space, cancellable, error);
    if (!closed || cut == steps.count)
        return g_steal_pointer(&closed);
    g_autoptr(KwSpace) open = kw_domain_apply_step(closed, &steps.at[cut], trims, home, error);
    if (open)
        return kw_steps_apply(kw_steps_part(steps, cut + 1, steps.count), open, cancellable, error);
    kw_step_blame(&steps.at[cut], error);
    return NULL;
}

KwSpace *kw_domain_apply_steps(const KwSpace *space, KwSteps steps, const KwTrims *trims,
                               const KwSpace *home, GCancellable *cancellable, GError **error) {
    if (!trims || !is_periodic(space))
        return kw_steps_apply(steps, space, cancellable, error);
    g_autoptr(GError) cause = NULL;
    KwSpace *after = apply_in_turn(space, steps, trims, home, cancellable, &cause);
    // A stored history may name knots of a surface that was cut open through its trims.
    after = after ? after : kw_steps_apply(steps, space, cancellable, NULL);
    if (!after)
        g_propagate_error(error, g_steal_pointer(&cause));
    return after;
}

// The space holds the surface, so this is exact.
static KwSpline *laid_over(const KwSpline *surface, const KwSpace *space, GError **error) {
    return kw_spline_project(surface, space, NULL, NULL, NULL, error);
}

KwSpline *kw_domain_follow(const KwSpline *surface, const KwTrims *trims, const KwSpace *home,
                           GError **error) {
    if (!trims || suits(surface->space, trims, home))
        return kw_spline_ref(surface);
    if (!is_periodic(surface->space))
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "these steps cut the surface open through the part that its trims "
                            "keep; name knots within the domain of the original");
    g_autoptr(KwSpace) space = space_around(surface->space, trims, home);
    return laid_over(surface, space, error);
}

KwSpline *kw_domain_enclose(const KwSpline *surface, const KwTrims *trims) {
    if (!trims || !is_periodic(surface->space))
        return kw_spline_ref(surface);
    KwKnots *knots[2];
    for (int d = 0; d < 2; d++) {
        const KwKnots *given = surface->space->knots[d];
        const Range domain = domain_of(given);
        const double length = domain.to - domain.from;
        const Range range = range_of(trims, d);
        const Range period = {range.from, range.from + length};
        const bool across = !holds(domain, range, MEANT_INSIDE) && holds(domain, range, 1) &&
                            holds(period, range, MEANT_INSIDE);
        knots[d] = knots_around(given, across ? range : domain, period);
    }
    g_autoptr(KwSpace) space = kw_space_take(2, knots);
    KwSpline *moved =
        kw_space_equal(space, surface->space) ? NULL : laid_over(surface, space, NULL);
    return moved ? moved : kw_spline_ref(surface);
}
