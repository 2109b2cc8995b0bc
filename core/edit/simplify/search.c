#include "core/edit/simplify/search.h"

#include "core/base/arrays.h"
#include "core/basis/knots-private.h"
#include "core/edit/simplify/layout.h"
#include "core/edit/simplify/relax.h"

#include <math.h>

enum {
    // A layout is relaxed again for lanes that turn out worse than the watched ones, so often.
    CONFIRMATIONS = 8,
    // Pruning ends after so many single knots in a row had to stay.
    MISSES_IN_PLACE = 6,
    MISSES_MOVING = 4,
    // Functions times their order, up to which a brief search tries everything.
    FEW_TERMS = 80,
    MOST_BRIEF_DEGREE = 5,
};

// Beside the source's own, the degrees at which knots are placed anew.
static const int FRESH_DEGREES[] = {3, 4, 5, 7, 10, 14};

// Growing adds this part of the knots that the order of approximation predicts.
static const double GROWTH = 0.6;

// The limits of zones are guesses, so a layout that misses them by less is worth verifying.
static const double NEAR_MISS = 30;

// How many times as long as a span that is halved its neighbours may be.
static const double GRADING = 3;

typedef struct {
    KwProfile *profile;
    KwEffort *effort;
    double *errors; // of the layout that was tried last, for each row
    double max;
    double *costs; // of the layout that was confirmed last, for each break
} Search;

static bool passes(Search *search, KwBreaks **layout, bool moving) {
    for (int i = 0; i < CONFIRMATIONS; i++) {
        KwProfile *profile = search->profile;
        search->max = moving ? kw_relax(profile, layout, search->errors, search->effort)
                             : kw_trial_estimate(profile, *layout, search->errors, search->effort);
        const int watched = profile->watched.count;
        if (!(search->max <= 1))
            return false;
        if (kw_trial_confirm(profile, *layout, search->costs, search->effort))
            return true;
        if (profile->watched.count == watched)
            break;
    }
    return false;
}

typedef struct {
    double key; // first, for kw_ascending()
    int index;
} Rank;

// The indices in ascending order of `sign` times their keys. The sort is stable.
static Rank *ranked(const double *keys, int count, double sign) {
    GArray *ranks = g_array_sized_new(false, false, sizeof(Rank), count);
    for (int i = 0; i < count; i++)
        g_array_append_vals(ranks, &(Rank){isnan(keys[i]) ? INFINITY : sign * keys[i], i}, 1);
    g_array_sort(ranks, kw_ascending);
    return (Rank *)g_array_free(ranks, false);
}

// Less one repeat of up to `batch` breaks, taken in order from rank `skip` on, of which no two are
// neighbours. NULL if there is none to take.
static KwBreaks *without(const KwBreaks *layout, const Rank *ranks, int skip, int batch) {
    const int count = kw_breaks_count(layout);
    g_autofree bool *taken = g_new0(bool, count + 2);
    int left = batch;
    for (int k = skip; k < count && left > 0; k++) {
        const int i = ranks[k].index;
        const bool seam = layout->periodic && i == 0 && kw_breaks_at(layout, 0)->multiplicity == 1;
        taken[i + 1] = !seam && !taken[i] && !taken[i + 2];
        left -= taken[i + 1];
    }
    if (left == batch)
        return NULL;
    KwBreaks *fewer = kw_layout_copy(layout);
    g_array_set_size(fewer->items, 0);
    for (int i = 0; i < count; i++) {
        const KwBreak *item = kw_breaks_at(layout, i);
        if (item->multiplicity > taken[i + 1])
            kw_breaks_add(fewer, item->value, item->multiplicity - taken[i + 1]);
    }
    return fewer;
}

// Takes the cheapest knots away, in batches that shrink when they fail. `*layout` is the one that
// was confirmed last.
static void prune(Search *search, KwBreaks **layout, bool moving) {
    g_autofree Rank *ranks = ranked(search->costs, kw_breaks_count(*layout), 1);
    int batch = MAX(1, kw_breaks_count(*layout) / (moving ? 8 : 2));
    for (int misses = 0; misses < (moving ? MISSES_MOVING : MISSES_IN_PLACE);) {
        g_autoptr(KwBreaks) fewer = without(*layout, ranks, misses, batch);
        if (!fewer || g_cancellable_is_cancelled(search->effort->cancellable) ||
            ((moving || batch == 1 || search->effort->brief) && kw_effort_is_over(search->effort)))
            return;
        if (passes(search, &fewer, moving)) {
            kw_layout_replace(layout, g_steal_pointer(&fewer));
            g_free(ranks);
            ranks = ranked(search->costs, kw_breaks_count(*layout), 1);
            batch = MAX(1, MIN(batch, kw_breaks_count(*layout) / 3));
            misses = 0;
        } else {
            misses += batch == 1;
            batch = MAX(1, batch / 2);
        }
    }
}

static double length_of(const KwBreaks *layout, int span) {
    return kw_layout_value(layout, span) - kw_layout_value(layout, span - 1);
}

// A far longer span nearby spreads its error, and must be halved first.
static int span_to_halve(const KwBreaks *layout, int span) {
    int chosen = span;
    double most = GRADING;
    for (int other = span - layout->degree; other <= span + layout->degree; other++) {
        const double ratio =
            length_of(layout, other) / length_of(layout, span) / pow(2, abs(other - span) - 1);
        if (other != span && ratio > most) {
            most = ratio;
            chosen = other;
        }
    }
    return chosen;
}

// Halves the worst spans of the layout that was tried last, at most `most` of them.
static void split_worst(const Search *search, KwBreaks *layout, int most) {
    const int spans = kw_breaks_count(layout) + 1;
    g_autofree double *errors = kw_trial_span_errors(search->profile, layout, search->errors);
    g_autofree Rank *ranks = ranked(errors, spans, -1);
    g_autoptr(KwBreaks) old = kw_layout_copy(layout);
    g_autofree bool *halved = g_new0(bool, spans);
    const double wanted = GROWTH * spans * (pow(search->max, 1.0 / (layout->degree + 1)) - 1);
    const int count = (int)fmax(1, fmin(wanted, MIN(spans, most)));
    for (int k = 0; k < count; k++) {
        const int span = span_to_halve(old, ranks[k].index);
        const double middle = halved[span]
                                  ? NAN
                                  : kw_trial_halve(search->profile, kw_layout_value(old, span - 1),
                                                   kw_layout_value(old, span));
        halved[span] = true;
        if (!isnan(middle))
            kw_breaks_add(layout, middle, 1);
    }
}

// Adds knots until the layout passes, unless that takes more than `most` control points.
static bool grow(Search *search, KwBreaks **layout, gint64 most, bool moving) {
    while (!passes(search, layout, moving)) {
        const gint64 count = kw_breaks_function_count(*layout);
        if (count >= most || !isfinite(search->max) ||
            (moving && kw_effort_is_over(search->effort)) ||
            !kw_layout_is_free(search->profile->source, (*layout)->degree))
            return false;
        split_worst(search, *layout, (int)(most - count));
        if (kw_breaks_function_count(*layout) == count)
            return false;
    }
    return true;
}

static gint64 count_of(const Search *search, const KwBreaks *best) {
    return best ? kw_breaks_function_count(best) : search->profile->source->count;
}

static void keep_better(const Search *search, KwBreaks **best, const KwBreaks *layout) {
    if (kw_breaks_function_count(layout) < count_of(search, *best))
        kw_layout_replace(best, kw_layout_copy(layout));
}

// Knot removal and degree reduction alone, which find whatever refinement has added.
static void remove_in_place(Search *search, KwBreaks **best) {
    const KwKnots *source = search->profile->source;
    for (int degree = source->degree; degree >= 1; degree--) {
        g_autoptr(KwBreaks) layout = kw_layout_of(source, degree, false);
        if (!layout || g_cancellable_is_cancelled(search->effort->cancellable) ||
            !passes(search, &layout, false))
            continue;
        prune(search, &layout, false);
        keep_better(search, best, layout);
    }
}

// Takes `start`, which may be NULL.
static void improve_on(Search *search, KwBreaks *start, KwBreaks **best) {
    g_autoptr(KwBreaks) layout = start;
    if (!layout || kw_effort_is_over(search->effort) ||
        !grow(search, &layout, count_of(search, *best), true))
        return;
    prune(search, &layout, true);
    keep_better(search, best, layout);
}

// With as few knots as the boundary rule allows, or NULL.
static KwBreaks *bare_layout(const Search *search, int degree) {
    KwBreaks *bare = kw_layout_of(search->profile->source, degree, true);
    while (bare && !bare->periodic && kw_breaks_function_count(bare) < 2 * search->profile->held)
        kw_breaks_add(bare, (bare->range[0] + kw_layout_value(bare, 0)) / 2, 1);
    return bare;
}

static void place_anew(Search *search, int degree, KwBreaks **best) {
    if (degree + 1 < count_of(search, *best))
        improve_on(search, bare_layout(search, degree), best);
}

static KwBreaks *search_afresh(Search *search) {
    const KwKnots *source = search->profile->source;
    KwBreaks *best = NULL;
    remove_in_place(search, &best);
    // Moving knots gains most, so it has an allowance of its own.
    search->effort->allowed += search->effort->spent;
    KwBreaks *thinned = best ? kw_layout_copy(best) : kw_layout_of(source, source->degree, false);
    place_anew(search, source->degree, &best);
    improve_on(search, thinned, &best);
    for (size_t i = 0; i < G_N_ELEMENTS(FRESH_DEGREES) && FRESH_DEGREES[i] < source->degree; i++)
        place_anew(search, FRESH_DEGREES[i], &best);
    return best;
}

// Halving spans without moving any knot costs little, and gets there where all effort has not.
static void halve_spans(Search *search, KwBreaks **best) {
    const KwKnots *source = search->profile->source;
    g_autoptr(KwBreaks) layout = bare_layout(search, MIN(source->degree, MOST_BRIEF_DEGREE));
    if (!layout)
        return;
    if (grow(search, &layout, source->count / 2, false))
        prune(search, &layout, false);
    else if (!search->profile->zoned || !(search->max < NEAR_MISS))
        return;
    keep_better(search, best, layout);
}

// Removing many knots of a high degree in place costs far more than placing few anew.
static KwBreaks *search_briefly(Search *search) {
    const KwKnots *source = search->profile->source;
    if (source->count * (source->degree + 1) <= FEW_TERMS)
        return search_afresh(search);
    KwBreaks *best = NULL;
    const double allowed = search->effort->allowed;
    for (int degree = MIN(source->degree, 3); degree <= MIN(source->degree, MOST_BRIEF_DEGREE);
         degree += 2) {
        search->effort->allowed = search->effort->spent + allowed;
        place_anew(search, degree, &best);
    }
    for (int degree = 1; degree < MIN(source->degree, 3) && count_of(search, best) <= 4; degree++)
        improve_on(search, kw_layout_of(source, degree, true), &best);
    search->effort->allowed = search->effort->spent + 2 * allowed;
    if (best)
        return best;
    halve_spans(search, &best);
    search->effort->allowed = search->effort->spent + 2 * allowed;
    g_autoptr(KwBreaks) own = 4 * count_of(search, best) < source->count
                                  ? NULL
                                  : kw_layout_of(source, source->degree, false);
    if (own && passes(search, &own, false)) {
        prune(search, &own, false);
        keep_better(search, &best, own);
    }
    return best;
}

KwBreaks *kw_search(KwProfile *profile, const KwBreaks *start, KwEffort *effort) {
    g_autofree double *errors = g_new0(double, profile->rows);
    // No layout that passes has more breaks than there are rows.
    g_autofree double *costs = g_new0(double, profile->rows);
    Search search = {profile, effort, errors, 0, costs};
    if (!start)
        return effort->brief ? search_briefly(&search) : search_afresh(&search);
    g_autoptr(KwBreaks) layout = kw_layout_copy(start);
    const gint64 count = kw_breaks_function_count(start);
    if (!grow(&search, &layout, MIN(count + 2 + count / 8, profile->source->count - 1), true))
        return NULL;
    prune(&search, &layout, true);
    return g_steal_pointer(&layout);
}

KwBreaks *kw_search_in_place(KwProfile *profile, KwEffort *effort) {
    g_autofree double *errors = g_new0(double, profile->rows);
    g_autofree double *costs = g_new0(double, profile->rows);
    KwBreaks *best = NULL;
    remove_in_place(&(Search){profile, effort, errors, 0, costs}, &best);
    return best;
}
