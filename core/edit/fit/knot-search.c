#include "core/edit/fit/knot-search.h"

#include "core/base/arrays.h"
#include "core/basis/breaks.h"
#include "core/edit/fit/approximate.h"
#include "core/edit/fit/departure.h"
#include "core/project/project.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Spans with less than this share of the largest excess wait for a later round.
static const double URGENT = 0.25;

// No span is shorter, in a domain of 1. Steps take knots within 1e-12 for one.
static const double SHORTEST_SPAN = 1e-11;

enum {
    MOST_KNOTS_PER_STATION = 64,
    MOST_PRUNING_PASSES = 6,
    // Pruning stops after about a second of work, counted in stations times the order squared.
    PRUNING_BUDGET = 100000000,
    STATIONS_PER_ORDER = 16, // that cost as much as an element
};

typedef struct {
    const KwCorridor *corridor;
    GCancellable *cancellable;
    const KwSpline *source; // to project, or NULL for least squares
    gint64 effort;

    KwBreaks *breaks; // of the latest trial
    double *excess;   // for each of its elements
    KwSpline *best;   // the last trial that passed
} Search;

static void clear_search(Search *search) {
    g_clear_pointer(&search->breaks, kw_breaks_free);
    g_clear_pointer(&search->best, kw_spline_unref);
    g_free(search->excess);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, clear_search)

// The corners and junctions; in a periodic curve the seam too, and enough others to go round.
static KwBreaks *first_breaks(const KwCorridor *corridor, int degree) {
    KwBreaks *breaks = kw_breaks_new(degree, 0, 1);
    breaks->periodic = corridor->periodic;
    for (int i = corridor->periodic ? 0 : 1; i < kw_polygon_sides(corridor->polygon); i++) {
        const KwStation *station = kw_corridor_at(corridor, i);
        if (station->pinned && i > 0)
            kw_breaks_add(breaks, station->at, degree);
        else if (station->junction || i == 0)
            kw_breaks_add(breaks, station->at, station->junction ? MAX(degree - 1, 1) : 1);
    }
    const int count = MAX(degree + 1, 3);
    if (corridor->periodic && kw_breaks_count(breaks) == 1)
        for (int i = 1; i < count; i++)
            kw_breaks_add(breaks, (double)i / count, 1);
    return breaks;
}

static KwSpline *project(const Search *search, KwKnots *knots) {
    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){kw_knots_ref(knots)});
    g_autoptr(KwSpline) projected =
        kw_spline_project(search->source, space, &(KwProjectOptions){.method = KW_METHOD_BEZIER},
                          NULL, search->cancellable, NULL);
    KwSpline *curve = projected ? kw_spline_gather(projected, projected->space, NULL) : NULL;
    if (curve)
        kw_corridor_pin(search->corridor, curve);
    return curve;
}

// Returns the largest excess, or NAN without a curve. `*knots` receives those of the trial.
static double try_breaks(Search *search, KwKnots **knots) {
    g_clear_pointer(knots, kw_knots_unref);
    *knots = kw_breaks_to_knots(search->breaks);
    g_free(search->excess);
    search->excess = g_new0(double, (*knots)->elements);
    const gint64 order = (*knots)->degree + 1;
    search->effort +=
        order * order *
        (search->corridor->stations->len + STATIONS_PER_ORDER * order * (*knots)->elements);
    if (g_cancellable_is_cancelled(search->cancellable))
        return NAN;
    g_autoptr(KwSpline) curve = search->source ? project(search, *knots)
                                               : kw_corridor_approximate(search->corridor, *knots);
    if (!curve || curve->space->elements != (*knots)->elements || !kw_spline_in_range(curve))
        return NAN;
    const double worst = kw_corridor_check(search->corridor, curve, search->excess);
    if (worst <= 1) {
        g_clear_pointer(&search->best, kw_spline_unref);
        search->best = g_steal_pointer(&curve);
    }
    return worst;
}

// The parameter of the given point nearest to the middle of an element, or NAN if it has none.
static double point_within(const KwCorridor *corridor, const KwKnots *knots, int element) {
    const double start = kw_knots_border(knots, element);
    const double end = kw_knots_border(knots, element + 1);
    const double middle = (start + end) / 2;
    double best = NAN;
    double nearest = (end - start) / 2 - fmax(SHORTEST_SPAN, 1e-3 * (end - start));
    const int side = kw_corridor_find(corridor, middle);
    for (int way = -1; way <= 1; way += 2) {
        int i = way < 0 ? side : side + 1;
        while (!kw_corridor_at(corridor, i)->given && !kw_corridor_at(corridor, i)->pinned)
            i += way;
        if (fabs(kw_corridor_at(corridor, i)->at - middle) < nearest) {
            best = kw_corridor_at(corridor, i)->at;
            nearest = fabs(best - middle);
        }
    }
    return best;
}

// Knots go to given points while there are any nearby, so that they end up as those of an
// interpolant. `splits` has a place for each element.
static void split_near(const KwCorridor *corridor, const KwKnots *knots, int element,
                       double *splits) {
    for (int k = 0; k <= 2 * (knots->degree / 2 + 1); k++) {
        const int near = element + (k % 2 ? k / 2 + 1 : -k / 2);
        const double at =
            near >= 0 && near < knots->elements ? point_within(corridor, knots, near) : NAN;
        if (!isnan(at)) {
            splits[near] = at;
            return;
        }
    }
    const double start = kw_knots_border(knots, element);
    const double end = kw_knots_border(knots, element + 1);
    if (end - start > 2 * SHORTEST_SPAN)
        splits[element] = (start + end) / 2;
}

static bool refine(Search *search) {
    g_autoptr(KwKnots) knots = NULL;
    const gint64 most = MOST_KNOTS_PER_STATION * (gint64)search->corridor->stations->len;
    for (;;) {
        const double worst = try_breaks(search, &knots);
        if (!(worst > 1))
            return !isnan(worst);
        const int count = kw_breaks_count(search->breaks);
        g_autofree double *splits = g_new0(double, knots->elements);
        for (int e = 0; e < knots->elements; e++)
            if (search->excess[e] > fmax(1, URGENT * worst))
                split_near(search->corridor, knots, e, splits);
        for (int e = 0; e < knots->elements; e++)
            if (splits[e] > 0)
                g_array_append_vals(search->breaks->items, &(KwBreak){splits[e], 1}, 1);
        if (kw_breaks_count(search->breaks) == count || count > MIN(most, KW_MAX_POINTS / 4))
            return false;
        g_array_sort(search->breaks->items, kw_ascending); // by their first member, the value
    }
}

typedef enum {
    DROP,  // a knot goes
    MERGE, // it goes, and the one before moves halfway to it
} Saving;

static bool is_free(const Search *search, double t) {
    const KwStation *station =
        kw_corridor_at(search->corridor, kw_corridor_find(search->corridor, t));
    return !(station->at == t && station->pinned);
}

// Drops from `tried`, which are indices of `old`, the nearest to each element with an excess.
static void take_back(GArray *tried, const KwBreak *old, const KwKnots *knots,
                      const double *excess) {
    int *indices = (int *)tried->data;
    g_autofree bool *blamed = g_new0(bool, tried->len);
    for (int e = 0, k = 0; e < knots->elements; e++) {
        const double middle = (kw_knots_border(knots, e) + kw_knots_border(knots, e + 1)) / 2;
        while (k + 1 < (int)tried->len && old[(indices[k] + indices[k + 1]) / 2].value < middle)
            k++;
        blamed[k] |= excess[e] > 1;
    }
    guint left = 0;
    for (guint k = 0; k < tried->len; k++)
        if (!blamed[k])
            indices[left++] = indices[k];
    g_array_set_size(tried, left);
}

// Tries the saving at every `stride`th knot from `first` on, all at once, and takes back those that
// are nearest to an excess. Returns whether any stayed.
static bool save_knots(Search *search, Saving saving, int first, int stride) {
    g_autoptr(GArray) before = g_array_copy(search->breaks->items);
    const KwBreak *old = (const KwBreak *)before->data;
    g_autoptr(GArray) tried = g_array_new(false, false, sizeof(int));
    for (int i = first; i < (int)before->len; i += stride)
        if (is_free(search, old[i].value) &&
            (saving == DROP || (i > 0 && old[i].multiplicity + old[i - 1].multiplicity == 2 &&
                                is_free(search, old[i - 1].value))))
            g_array_append_val(tried, i);

    g_autoptr(KwKnots) knots = NULL;
    for (;;) {
        g_array_append_vals(g_array_set_size(search->breaks->items, 0), old, before->len);
        const int degree = search->breaks->degree;
        if (tried->len == 0 ||
            (search->breaks->periodic &&
             kw_breaks_function_count(search->breaks) - tried->len < degree + MAX(degree + 1, 3)))
            return false;
        const int *indices = (const int *)tried->data;
        for (guint k = 0; k < tried->len; k++) {
            kw_breaks_at(search->breaks, indices[k])->multiplicity--;
            if (saving == MERGE)
                kw_breaks_at(search->breaks, indices[k] - 1)->value =
                    (old[indices[k] - 1].value + old[indices[k]].value) / 2;
        }
        const double worst = try_breaks(search, &knots);
        if (worst <= 1)
            return true;
        if (isnan(worst))
            g_array_set_size(tried, 0);
        else
            take_back(tried, old, knots, search->excess);
    }
}

static void forget_dropped(KwBreaks *breaks) {
    guint left = 0;
    for (int i = 0; i < kw_breaks_count(breaks); i++)
        if (kw_breaks_at(breaks, i)->multiplicity > 0)
            *kw_breaks_at(breaks, (int)left++) = *kw_breaks_at(breaks, i);
    g_array_set_size(breaks->items, left);
}

static void prune(Search *search) {
    const int stride = 2 * search->breaks->degree + 3;
    search->effort = 0;
    bool saved = true;
    for (int pass = 0; saved && pass < MOST_PRUNING_PASSES; pass++) {
        saved = false;
        for (Saving saving = DROP; saving <= MERGE; saving++)
            for (int first = stride - 1; first >= 0 && search->effort < PRUNING_BUDGET; first--) {
                saved |= save_knots(search, saving, first, stride);
                forget_dropped(search->breaks);
            }
    }
}

KwSpline *kw_corridor_fit(const KwCorridor *corridor, int degree, KwMethod method,
                          GCancellable *cancellable) {
    g_auto(Search) search = {corridor, cancellable, .breaks = first_breaks(corridor, degree)};
    if (!refine(&search))
        return NULL;
    g_autoptr(KwSpline) source = NULL;
    if (method == KW_METHOD_BEZIER)
        search.source = source = kw_spline_ref(search.best);
    prune(&search);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&search.best);
}
