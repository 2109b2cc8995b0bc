#include "core/edit/refit/growth.h"

#include "core/base/arrays.h"
#include "core/basis/breaks.h"
#include "core/basis/knots-private.h"
#include "core/edit/refit/equations.h"
#include "core/project/project.h"
#include "core/spline/spline-private.h"

// Growing adds this part of the knots that the order of approximation predicts.
static const double GROWTH = 0.4;

// It overshoots, so it goes on to so many times the control points that may be.
static const double OVERSHOOT = 1.2;

// A direction has disappointed if it leaves more than this part of the error.
static const double DISAPPOINTING = 0.93;

// A direction grows only while it has so many rows of samples for a control point.
static const double LEAST_TICKS = 1.6;

// A span is halved only if its neighbours are at most so many times as long.
static const double GRADING = 3;

// Beyond this root mean square of the errors, samples have slid to no purpose.
static const double ASTRAY = 4;

// A new space starts with at most so many times the slip of the last.
static const double FRESH_SLIP = 10;

enum {
    CLOSED_SPANS = 4, // at first
    PRUNING_MISSES = 2,
    PROBING_STEPS = 1,
    GROWING_STEPS = 8,
    PRUNING_STEPS = 12,
};

static bool is_corner(const KwRuler *ruler, double t) {
    double low = 0;
    double high = 0;
    kw_ruler_stretch(ruler, t, &low, &high);
    return low == high && !(ruler->smooth && t == g_array_index(ruler->corners, double, 0));
}

// Corners stay corners, and all other knots simple.
static void set_degree(KwBreaks *breaks, const KwRuler *ruler, int degree) {
    breaks->degree = degree;
    g_clear_pointer(&breaks->ends, kw_knots_unref);
    for (int i = 0; i < kw_breaks_count(breaks); i++)
        kw_breaks_at(breaks, i)->multiplicity =
            is_corner(ruler, kw_breaks_at(breaks, i)->value) ? degree : 1;
}

static KwKnots *least_knots(const KwRuler *ruler) {
    const double *corners = (const double *)ruler->corners->data;
    const int last = (int)ruler->corners->len - 1;
    g_autoptr(KwBreaks) breaks = kw_breaks_new(1, corners[0], corners[last]);
    breaks->periodic = ruler->smooth;
    const int parts = ruler->closed && last < 3 ? (CLOSED_SPANS + last - 1) / last : 1;
    for (int i = !breaks->periodic; i < last * parts; i++)
        kw_breaks_add(breaks,
                      corners[i / parts] +
                          (corners[i / parts + 1] - corners[i / parts]) * (i % parts) / parts,
                      1);
    set_degree(breaks, ruler, parts > 1 || ruler->smooth ? 3 : 1);
    return kw_breaks_to_knots(breaks);
}

// The source at the Greville points, which has its ends, seams and poles.
static KwSpline *least_spline(const KwTarget *target, bool rational) {
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < target->directions; d++)
        knots[d] = least_knots(&target->rulers[d]);
    g_autoptr(KwSpace) space = kw_space_take(target->directions, knots);
    const size_t count = kw_space_function_count(space);
    double *points = g_new(double, 3 * count);
    double *weights = rational ? g_new(double, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        double at[KW_MAX_DIRECTIONS] = {0};
        for (int d = 0; d < target->directions; d++) {
            const int place = (int)(d ? i / space->size[0] : i % space->size[0]);
            at[d] = kw_knots_greville(knots[d], target->rulers[d].closed && !knots[d]->periodic
                                                    ? place % (knots[d]->count - 1)
                                                    : kw_knots_wrap(knots[d], place));
        }
        memcpy(points + 3 * i, kw_spline_tangents(target->source, at).point, 3 * sizeof(double));
        if (weights)
            weights[i] = 1;
    }
    return kw_spline_take(space, 3, points, weights);
}

// `refit` with other knots in one direction; no spline if that has `most` control points or more.
static KwRefit respaced(KwDescent *descent, const KwRefit *refit, int d, const KwBreaks *breaks,
                        int most) {
    const KwSpace *old = refit->spline->space;
    if (!breaks || kw_breaks_function_count(breaks) * old->size[1 - d] >= most)
        return (KwRefit){0};
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int k = 0; k < old->directions; k++)
        knots[k] = k == d ? kw_breaks_to_knots(breaks) : kw_knots_ref(old->knots[k]);
    g_autoptr(KwSpace) space = kw_space_take(old->directions, knots);
    KwProjectReport report;
    g_autoptr(KwSpline) spline =
        kw_spline_project(refit->spline, space, &(KwProjectOptions){KW_METHOD_L2, KW_BOUNDARY_KEEP},
                          &report, NULL, NULL);
    if (!spline)
        return (KwRefit){0};
    // Samples that have slid to a spline far from them are no start for a better one.
    const bool astray = refit->rms > ASTRAY || refit->flips > 0;
    KwRefit next = kw_refit_of(descent, spline, astray ? descent->start : refit->places,
                               astray || !report.nested);
    if (!astray)
        next.slip = fmin(next.slip, FRESH_SLIP * refit->slip);
    return next;
}

// What the samples say of one span.
typedef struct {
    double error; // first, for kw_ascending()
    int element;
    double range[2]; // of the parameters of its samples
} Span;

// In ascending order of their errors.
static GArray *spans_of(const KwDescent *descent, const KwRefit *refit, int d) {
    const KwKnots *knots = refit->spline->space->knots[d];
    GArray *spans = g_array_new(false, false, sizeof(Span));
    for (int e = 0; e < knots->elements; e++)
        g_array_append_vals(spans, (&(Span){0, e, {INFINITY, -INFINITY}}), 1);
    for (guint i = 0; i < descent->target->samples->len; i++) {
        if (g_array_index(descent->target->samples, KwSample, i).outside)
            continue;
        const KwPlace *place = &refit->places[i];
        Span *span = &g_array_index(spans, Span, kw_knots_find(knots, place->at[d]));
        span->error += place->weights[0] * pow(place->errors[0], 4) +
                       place->weights[1] * pow(place->errors[1], 4);
        span->range[0] = fmin(span->range[0], place->at[d]);
        span->range[1] = fmax(span->range[1], place->at[d]);
    }
    return spans;
}

static double length_of(const Span *span) {
    return fmax(span->range[1] - span->range[0], 0);
}

// A far longer neighbour spreads its error, and is halved first.
static const Span *span_to_halve(const GArray *spans, int element) {
    const Span *own = &g_array_index(spans, Span, element);
    const Span *chosen = own;
    for (int other = MAX(element - 1, 0); other <= MIN(element + 1, (int)spans->len - 1); other++) {
        const Span *span = &g_array_index(spans, Span, other);
        if (length_of(span) > fmax(GRADING * length_of(own), length_of(chosen)))
            chosen = span;
    }
    return chosen == own ? own : span_to_halve(spans, chosen->element);
}

// With a higher degree, or else with its worst spans halved. NULL where the samples are too few.
static KwBreaks *richer(const KwDescent *descent, const KwRefit *refit, int d) {
    const KwKnots *knots = refit->spline->space->knots[d];
    g_autoptr(KwBreaks) breaks = kw_breaks_of(knots);
    if (knots->count * LEAST_TICKS > descent->target->ticks[d]->len)
        return NULL;
    // Each stretch between corners pays for a degree, so with many of them cubics come first.
    const int stretches = (int)descent->target->rulers[d].corners->len - 1;
    if (knots->degree < 3 ||
        (knots->degree + 1 < KW_REFIT_ORDER && knots->elements >= 2 * stretches - 1)) {
        set_degree(breaks, &descent->target->rulers[d], knots->degree + 1);
        return g_steal_pointer(&breaks);
    }
    g_autoptr(GArray) spans = spans_of(descent, refit, d);
    g_autoptr(GArray) ranked = g_array_copy(spans);
    g_array_sort(ranked, kw_ascending);
    g_autofree bool *halved = g_new0(bool, knots->elements);
    const double wanted =
        GROWTH * knots->elements * (pow(refit->max, 1.0 / (knots->degree + 1)) - 1);
    for (int k = 1; k <= CLAMP(wanted, 1, knots->elements); k++) {
        const Span *span =
            span_to_halve(spans, g_array_index(ranked, Span, knots->elements - k).element);
        if (!halved[span->element] && length_of(span) > 0)
            kw_breaks_add(breaks, (span->range[0] + span->range[1]) / 2, 1);
        halved[span->element] = true;
    }
    return kw_breaks_function_count(breaks) > knots->count ? g_steal_pointer(&breaks) : NULL;
}

// The error, with a price for the control points.
static double cost_of(const KwRefit *refit) {
    return log(refit->rms) + 0.3 * log(refit->max) + 2 * log(kw_spline_point_count(refit->spline));
}

bool kw_refit_grow(KwDescent *descent, KwRefit *refit, int most) {
    int last = -1; // the direction that has grown
    double before = INFINITY;
    while (!kw_descend(descent, refit, GROWING_STEPS)) {
        // One step says little of a direction, so one that has disappointed yields to the other.
        const int spent = refit->rms > DISAPPOINTING * before ? last : -1;
        before = refit->rms;
        g_auto(KwRefit) best = {0};
        for (int i = 0; i < descent->target->directions && !kw_descent_is_over(descent); i++) {
            const int d = spent == 0 ? descent->target->directions - 1 - i : i;
            if (d == spent && best.spline)
                break;
            g_autoptr(KwBreaks) breaks = richer(descent, refit, d);
            g_auto(KwRefit) next = respaced(descent, refit, d, breaks, most);
            if (next.spline)
                kw_descend(descent, &next, PROBING_STEPS);
            if (next.spline && (!best.spline || cost_of(&next) < cost_of(&best))) {
                kw_refit_replace(&best, &next);
                last = d;
            }
        }
        if (!best.spline)
            return false;
        kw_refit_replace(refit, &best);
    }
    return true;
}

// With a lower degree for `rank` 0, and else without the knot of that rank among those between the
// spans with the least errors. NULL if there is no such thing.
static KwBreaks *poorer(const KwDescent *descent, const KwRefit *refit, int d, int rank) {
    const KwKnots *knots = refit->spline->space->knots[d];
    const KwRuler *ruler = &descent->target->rulers[d];
    g_autoptr(KwBreaks) breaks = kw_breaks_of(knots);
    g_autoptr(GArray) spans = spans_of(descent, refit, d);
    g_autoptr(GArray) pairs = g_array_new(false, false, sizeof(Span));
    for (int e = 1; e < knots->elements; e++) {
        const Span *span = &g_array_index(spans, Span, e);
        if (!is_corner(ruler, kw_knots_border(knots, e)))
            g_array_append_vals(pairs, (&(Span){span[-1].error + span->error, .element = e}), 1);
    }
    g_array_sort(pairs, kw_ascending);
    if (rank < (int)pairs->len && (!ruler->closed || knots->elements > 3)) {
        g_array_remove_index(breaks->items,
                             g_array_index(pairs, Span, rank).element - !knots->periodic);
        return g_steal_pointer(&breaks);
    }
    if (rank > (int)pairs->len || knots->degree <= (pairs->len > 0 || ruler->closed ? 3 : 1))
        return NULL;
    set_degree(breaks, ruler, knots->degree - 1);
    return g_steal_pointer(&breaks);
}

static void prune(KwDescent *descent, KwRefit *refit) {
    int misses[] = {0, descent->target->directions > 1 ? 0 : PRUNING_MISSES};
    for (int d = 0; MIN(misses[0], misses[1]) < PRUNING_MISSES && !kw_descent_is_over(descent);
         d = !d) {
        g_autoptr(KwBreaks) breaks =
            misses[d] < PRUNING_MISSES ? poorer(descent, refit, d, misses[d]) : NULL;
        g_auto(KwRefit) next = respaced(descent, refit, d, breaks, G_MAXINT);
        const bool reached = next.spline && kw_descend(descent, &next, PRUNING_STEPS);
        if (reached)
            kw_refit_replace(refit, &next);
        misses[d] = reached ? 0 : misses[d] + 1;
    }
}

KwRefit kw_refit_search(KwDescent *descent, bool rational, int most) {
    g_autoptr(KwSpline) least = least_spline(descent->target, rational);
    if (kw_spline_point_count(least) >= most)
        return (KwRefit){0};
    KwRefit refit = kw_refit_of(descent, least, descent->start, true);
    const bool reached = kw_refit_grow(descent, &refit, (int)(OVERSHOOT * most));
    if (reached)
        prune(descent, &refit);
    if (!reached || kw_spline_point_count(refit.spline) >= most)
        kw_refit_clear(&refit);
    return refit;
}

KwRefit kw_refit_prune(KwDescent *descent, const KwSpline *spline, int most) {
    KwRefit refit = kw_refit_of(descent, spline, descent->start, false);
    if (kw_descend(descent, &refit, PRUNING_STEPS))
        prune(descent, &refit);
    if (kw_spline_point_count(refit.spline) >= most)
        kw_refit_clear(&refit);
    return refit;
}
