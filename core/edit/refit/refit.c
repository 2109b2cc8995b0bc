#include "core/edit/refit/refit.h"

#include "core/basis/breaks.h"
#include "core/basis/knots-private.h"
#include "core/edit/refit/equations.h"
#include "core/edit/refit/growth.h"
#include "core/measure/locator.h"
#include "core/project/function-project.h"
#include "core/project/project.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

// After a spline has failed its check, the samples are held to this part of their errors.
static const double TIGHTER = 0.85;

// What moving a spline nearer may cost.
static const double INSIDE_EFFORT = 3e8;

// A surface has turned back where it has less than this part of the distance that it had, if that
// was more than so many tolerances.
static const double TURNED_BACK = 0.1, AWAY = 20;

enum {
    OUTSIDE_TICKS = 32,
    CHECKS = 4,
    INSIDE_STEPS = 6,
};

typedef struct {
    KwLocator *locator;
    KwSpline *field;
} Carrier;

static void carry(const KwSamples *samples, double *values, gpointer data) {
    const Carrier *carrier = data;
    const double *points = kw_samples_points(samples);
    for (size_t i = 0; i < (size_t)samples->count; i++) {
        double at[KW_MAX_DIRECTIONS];
        kw_samples_parameters(samples, (int)i, at);
        const KwFoot foot = kw_locator_foot(carrier->locator, points + 3 * i, at);
        kw_spline_evaluate(carrier->field, foot.at, values + i * carrier->field->dimension);
    }
}

// Each point gets the values of the closest point of the shape. Takes `bare`.
static KwSpline *with_fields(KwSpline *bare, KwShape shape, GCancellable *cancellable) {
    const int count = kw_spline_field_count(shape.spline);
    g_autoptr(KwLocator) locator = count > 0 ? kw_locator_new(shape) : NULL;
    for (int i = 0; bare && i < count; i++) {
        g_autoptr(KwSpline) before = bare;
        g_autoptr(KwSpline) field = kw_spline_of_field(shape.spline, i);
        g_autoptr(KwSpline) carried =
            kw_function_project(&(KwFunction){field->dimension, carry, &(Carrier){locator, field}},
                                before, NULL, NULL, cancellable, NULL);
        bare = carried
                   ? kw_spline_with_field(before, kw_spline_field_name(shape.spline, i), carried)
                   : NULL;
    }
    return bare;
}

// A smooth seam is fitted as a periodic one, but a direction is only periodic if the shape's is.
static KwSpline *like_shape(const KwTarget *target, const KwSpline *spline, const KwSpline *shape) {
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < target->directions; d++) {
        g_autoptr(KwBreaks) breaks = kw_breaks_of(spline->space->knots[d]);
        if (breaks->periodic && !target->source->space->knots[d]->periodic) {
            g_array_remove_index(breaks->items, 0);
            breaks->periodic = false;
            g_clear_pointer(&breaks->ends, kw_knots_unref);
        }
        knots[d] = kw_breaks_to_knots(breaks);
    }
    g_autoptr(KwSpace) space = kw_space_take(target->directions, knots);
    g_autoptr(KwSpline) clamped = kw_spline_project(spline, space, NULL, NULL, NULL, NULL);
    return clamped ? kw_target_export(target, clamped, shape) : NULL;
}

static bool can_refit(const KwTarget *target, const KwSpace *space) {
    for (int d = 0; d < space->directions; d++)
        if (space->kind != &KW_KIND_TENSOR || space->knots[d]->degree >= KW_REFIT_ORDER ||
            kw_knots_start(space->knots[d]) != kw_knots_start(target->source->space->knots[d]))
            return false;
    return true;
}

// A smooth seam stays smooth only in a periodic space.
static bool can_prune(const KwTarget *target, const KwSpace *space) {
    for (int d = 0; d < space->directions && can_refit(target, space); d++)
        if (target->rulers[d].smooth != space->knots[d]->periodic)
            return false;
    return can_refit(target, space);
}

typedef struct {
    KwDescent descent;
    KwShape shape;
    double retry; // the least effort for mending what has failed its check
    KwRefitCheck *check;
    gpointer data;
    KwSpline *best;
    int most;
} Contest;

// Takes `found`, and grows it until it passes the check or is too heavy.
static void enter(Contest *contest, KwRefit found) {
    g_auto(KwRefit) refit = found;
    KwDescent *descent = &contest->descent;
    for (int tries = 1; refit.spline; tries++) {
        g_autoptr(KwSpline) spline =
            like_shape(descent->target, refit.spline, contest->shape.spline);
        if (spline && kw_spline_point_count(spline) >= contest->most)
            break;
        if (spline && contest->check(spline, contest->data)) {
            contest->most = kw_spline_point_count(spline);
            g_clear_pointer(&contest->best, kw_spline_unref);
            contest->best = g_steal_pointer(&spline);
            break;
        }
        descent->aim = TIGHTER * refit.max;
        descent->effort = fmax(descent->effort, contest->retry);
        if (tries == CHECKS || !kw_refit_grow(descent, &refit, contest->most))
            break;
    }
    descent->aim = 1;
}

KwSpline *kw_refit_lightest(const KwTarget *target, KwShape shape, const KwSpline *rival,
                            double effort, KwRefitCheck *check, gpointer data,
                            GCancellable *cancellable) {
    g_autofree KwPlace *even = kw_target_even_places(target);
    const KwPlace *starts[] = {even, (const KwPlace *)target->places->data};
    Contest contest = {{target, effort, .aim = 1, .cancellable = cancellable},
                       shape,
                       effort / CHECKS / CHECKS,
                       check,
                       data,
                       .most = kw_spline_point_count(rival)};
    KwDescent *descent = &contest.descent;
    for (size_t i = !even; i < G_N_ELEMENTS(starts) && descent->effort > effort / 2; i++) {
        descent->start = starts[i];
        enter(&contest, kw_refit_search(descent, target->source->weights != NULL, contest.most));
    }
    if (!contest.best && can_prune(target, rival->space)) {
        g_autoptr(KwSpline) scaled = kw_target_import(target, rival);
        descent->start = starts[1];
        descent->effort = fmax(descent->effort, effort / 2);
        enter(&contest, kw_refit_prune(descent, scaled, contest.most));
    }
    return with_fields(contest.best, shape, cancellable);
}

KwSpline *kw_refit_inside(KwShape shape, const KwSpline *start, double tolerance,
                          GCancellable *cancellable) {
    g_autoptr(KwTarget) target = start->space->kind == &KW_KIND_TENSOR
                                     ? kw_target_new(shape, tolerance, start->space->size)
                                     : NULL;
    if (!target || !can_refit(target, start->space))
        return kw_spline_ref(start);
    KwDescent descent = {target, INSIDE_EFFORT, .cancellable = cancellable};
    for (int d = 0; d < target->directions; d++)
        descent.held[d] = target->rulers[d].closed || target->directions > 1 ? 2 : 1;
    g_autoptr(KwSpline) scaled = kw_target_import(target, start);
    g_autoptr(KwLocator) locator = kw_locator_new((KwShape){scaled, shape.trims});
    KwPlace *places = (KwPlace *)target->places->data;
    for (guint i = 0; i < target->samples->len; i++) {
        const KwSample *sample = &g_array_index(target->samples, KwSample, i);
        const KwFoot foot = kw_locator_foot(locator, sample->point,
                                            (double[]){places[i].at[0], places[i].at[1], 0});
        for (int d = 0; d < target->directions; d++)
            places[i].at[d] = CLAMP(foot.at[d], sample->low[d], sample->high[d]);
    }
    g_auto(KwRefit) refit = kw_refit_of(&descent, scaled, places, false);
    const double before = refit.max;
    for (int i = 0; i < INSIDE_STEPS; i++) {
        descent.aim = refit.max / 2;
        kw_descend(&descent, &refit, 1);
    }
    return refit.max < before
               ? with_fields(kw_target_export(target, refit.spline, start), shape, cancellable)
               : kw_spline_ref(start);
}

bool kw_refit_turns_back(KwShape shape, const KwSpline *spline, double tolerance) {
    g_autoptr(KwLocator) kept = shape.trims ? kw_locator_new(shape) : NULL;
    for (int i = 0; kept && i < OUTSIDE_TICKS * OUTSIDE_TICKS; i++) {
        double at[KW_MAX_DIRECTIONS] = {0};
        for (int d = 0; d < 2; d++) {
            const KwKnots *knots = shape.spline->space->knots[d];
            const double share =
                (d ? i / OUTSIDE_TICKS : i % OUTSIDE_TICKS) / (OUTSIDE_TICKS - 1.0);
            at[d] = (1 - share) * kw_knots_start(knots) + share * kw_knots_end(knots);
        }
        if (kw_trims_contain(shape.trims, (KwUv){at[0], at[1]}))
            continue;
        const double had =
            kw_locator_foot(kept, kw_spline_tangents(shape.spline, at).point, NULL).distance;
        if (had > AWAY * tolerance &&
            kw_locator_foot(kept, kw_spline_tangents(spline, at).point, NULL).distance <
                TURNED_BACK * had)
            return true;
    }
    return false;
}
