// What each step does to the knots of one direction. Each of the paper's algorithms in sections 4.2
// to 4.8 makes a space and projects onto it; these are their first halves.
#include "core/edit/steps/knots.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/spline/space-private.h"

#include <math.h>

// Spans up to this many times the distance that counts as the same are not halved.
static const double INDIVISIBLE = 4;

typedef struct {
    const KwStep *step;
    KwBreaks *breaks;
    const char *name; // of the direction
    double length;    // of the domain
    double same;
} Edit;

// Breaks that differ only by rounding, which steps treat as one knot.
typedef struct {
    int first, end;
    int multiplicity;
} Knot;

static double value_at(const Edit *edit, int index) {
    return kw_breaks_at(edit->breaks, index)->value;
}

static Knot knot_at(const Edit *edit, int index) {
    Knot knot = {index, index + 1, 0};
    while (knot.first > 0 &&
           value_at(edit, knot.first) - value_at(edit, knot.first - 1) <= edit->same)
        knot.first--;
    while (knot.end < kw_breaks_count(edit->breaks) &&
           value_at(edit, knot.end) - value_at(edit, knot.end - 1) <= edit->same)
        knot.end++;
    for (int i = knot.first; i < knot.end; i++)
        knot.multiplicity += kw_breaks_at(edit->breaks, i)->multiplicity;
    return knot;
}

// Raising adds to one of its breaks; lowering takes from the last ones.
static void set_multiplicity(const Edit *edit, Knot knot, int multiplicity) {
    for (int i = knot.first; i < knot.end; i++) {
        KwBreak *item = kw_breaks_at(edit->breaks, i);
        item->multiplicity =
            i + 1 == knot.end ? multiplicity : MIN(item->multiplicity, multiplicity);
        multiplicity -= item->multiplicity;
    }
}

static double distance(const Edit *edit, double a, double b) {
    return fabs(edit->breaks->periodic ? remainder(a - b, edit->length) : a - b);
}

// The break nearest to `t`, or -1 where there is none.
static int nearest(const Edit *edit, double t) {
    int best = -1;
    for (int i = 0; i < kw_breaks_count(edit->breaks); i++)
        if (best < 0 ||
            distance(edit, value_at(edit, i), t) < distance(edit, value_at(edit, best), t))
            best = i;
    return best;
}

// `t` in the period that the breaks are kept in.
static double into_period(const Edit *edit, double t) {
    const double *range = edit->breaks->range;
    if (t < range[0] || t >= range[1])
        t -= floor((t - range[0]) / edit->length) * edit->length;
    return t - range[0] <= edit->same || range[1] - t <= edit->same ? range[0] : t;
}

static bool refuse_missing(const Edit *edit, double t, int near, GError **error) {
    if (near < 0)
        return kw_fail(error, KW_ERROR_REFUSED, "there is no knot at %s: %s has no interior knots",
                       kw_number(t).text, edit->name);
    const int other = near + (value_at(edit, near) < t ? 1 : -1);
    if (other < 0 || other >= kw_breaks_count(edit->breaks))
        return kw_fail(error, KW_ERROR_REFUSED, "there is no knot at %s in %s; the nearest is %s",
                       kw_number(t).text, edit->name, kw_number(value_at(edit, near)).text);
    return kw_fail(error, KW_ERROR_REFUSED,
                   "there is no knot at %s in %s; the nearest are %s and %s", kw_number(t).text,
                   edit->name, kw_number(value_at(edit, MIN(near, other))).text,
                   kw_number(value_at(edit, MAX(near, other))).text);
}

static bool find_named_knot(const Edit *edit, Knot *knot, GError **error) {
    const double t = edit->step->knot;
    const int index = nearest(edit, t);
    const double gap = index < 0 ? INFINITY : distance(edit, value_at(edit, index), t);
    for (int side = 0; side < 2 && !edit->breaks->periodic; side++) {
        const double end = edit->breaks->range[side];
        if (fabs(t - end) <= KW_NEAR_KNOT * edit->length && fabs(t - end) < gap)
            return kw_fail(error, KW_ERROR_REFUSED,
                           "%s is an end knot of %s, and the ends of the domain stay",
                           kw_number(end).text, edit->name);
    }
    if (gap > KW_NEAR_KNOT * edit->length)
        return refuse_missing(edit, t, index, error);
    *knot = knot_at(edit, index);
    return true;
}

static bool check_inside(const Edit *edit, GError **error) {
    const KwBreaks *breaks = edit->breaks;
    const double t = edit->step->knot;
    const double *range = breaks->range;
    // A periodic domain starts at its first knot, which a step may have taken past the range.
    const double end = breaks->periodic ? value_at(edit, 0) + edit->length : range[1];
    // Under trims it may then start at its last knot, a period earlier.
    const double start = breaks->periodic && value_at(edit, 0) > range[0]
                             ? value_at(edit, kw_breaks_count(breaks) - 1) - edit->length
                             : range[0];
    if (t < start - edit->same || t > end + edit->same)
        return kw_fail(error, KW_ERROR_REFUSED, "%s is outside the domain of %s, %s to %s",
                       kw_number(t).text, edit->name, kw_number(range[0]).text,
                       kw_number(end).text);
    if (!breaks->periodic && (t <= range[0] + edit->same || t >= range[1] - edit->same))
        return kw_fail(error, KW_ERROR_REFUSED,
                       "%s is an end knot of %s, and takes no more repeats", kw_number(t).text,
                       edit->name);
    return true;
}

static bool insert(const Edit *edit, GError **error) {
    if (!check_inside(edit, error))
        return false;
    KwBreaks *breaks = edit->breaks;
    double t = breaks->periodic ? into_period(edit, edit->step->knot) : edit->step->knot;
    const int index = nearest(edit, t);
    if (index >= 0 && distance(edit, value_at(edit, index), t) <= edit->same) {
        t = value_at(edit, index);
        if (knot_at(edit, index).multiplicity > breaks->degree)
            return kw_fail(error, KW_ERROR_REFUSED,
                           "the knot %s in %s already has multiplicity %d, the most at degree %d",
                           kw_number(t).text, edit->name, breaks->degree + 1, breaks->degree);
    }
    kw_breaks_add(breaks, t, 1);
    return true;
}

static bool remove_knot(const Edit *edit, GError **error) {
    Knot knot;
    if (!find_named_knot(edit, &knot, error))
        return false;
    if (edit->breaks->periodic && knot.end - knot.first == kw_breaks_count(edit->breaks))
        return kw_fail(error, KW_ERROR_REFUSED, "%s is periodic, and this is its last knot",
                       edit->name);
    set_multiplicity(edit, knot, 0);
    return true;
}

// Section 4.6, Algorithm 4.13, “Subdivision” (h-refinement).
static bool subdivide(const Edit *edit, GError **error G_GNUC_UNUSED) {
    KwBreaks *breaks = edit->breaks;
    g_autoptr(GArray) old = breaks->items;
    const KwBreak *items = (const KwBreak *)(gconstpointer)old->data;
    breaks->items = g_array_sized_new(false, false, sizeof(KwBreak), 2 * old->len + 1);
    for (guint i = breaks->periodic ? 1 : 0; i <= old->len; i++) {
        const double from = i > 0 ? items[i - 1].value : breaks->range[0];
        double to = i < old->len ? items[i].value : breaks->range[1];
        if (i == old->len && breaks->periodic)
            to += items[0].value - breaks->range[0];
        if (i > 0)
            kw_breaks_add(breaks, from, items[i - 1].multiplicity);
        const double middle = (from + to) / 2;
        if (to - from > INDIVISIBLE * edit->same)
            kw_breaks_add(breaks, breaks->periodic ? into_period(edit, middle) : middle, 1);
    }
    return true;
}

double kw_step_subdivided_count(const KwKnots *knots, int times) {
    const double shortest = INDIVISIBLE * kw_same_knot(knots->frame[0], knots->frame[1]);
    double count = knots->count;
    for (int element = 0; times > 0 && element < knots->elements; element++) {
        const double length = kw_knots_border(knots, element + 1) - kw_knots_border(knots, element);
        if (length > shortest)
            count += ldexp(1, MIN(times, ilogb(length / shortest))) - 1;
    }
    return count;
}

// Section 4.6, Algorithm 4.14, “Merging” (h-coarsening).
static bool merge(const Edit *edit, GError **error G_GNUC_UNUSED) {
    bool goes = !edit->breaks->periodic; // a seam is no interior knot
    for (int i = 0; i < kw_breaks_count(edit->breaks); goes = !goes) {
        const Knot knot = knot_at(edit, i);
        if (goes)
            set_multiplicity(edit, knot, 0);
        i = knot.end;
    }
    return true;
}

// Every control point changes with the degree, so nothing is gained by keeping unclamped ends.
static bool set_degree(const Edit *edit, int degree, GError **error) {
    if (degree > KW_MAX_DEGREE)
        return kw_fail(error, KW_ERROR_REFUSED, "that makes degree %d in %s, and the limit is %d",
                       degree, edit->name, KW_MAX_DEGREE);
    if (degree < 1)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "%s has degree %d, and the degree cannot be reduced below 1", edit->name,
                       edit->breaks->degree);
    edit->breaks->degree = degree;
    g_clear_pointer(&edit->breaks->ends, kw_knots_unref);
    return true;
}

// Section 4.2, Algorithm 4.4, “Degree elevation” (p-refinement).
static bool elevate(const Edit *edit, GError **error) {
    for (int i = 0; i < kw_breaks_count(edit->breaks); i++)
        kw_breaks_at(edit->breaks, i)->multiplicity += edit->step->degree;
    return set_degree(edit, edit->breaks->degree + edit->step->degree, error);
}

// Section 4.2, Algorithm 4.5, “Degree reduction” (p-coarsening).
static bool reduce(const Edit *edit, GError **error) {
    const int degree = edit->breaks->degree - edit->step->degree;
    for (int i = 0; i < kw_breaks_count(edit->breaks); i++) {
        KwBreak *item = kw_breaks_at(edit->breaks, i);
        item->multiplicity = MAX(item->multiplicity - edit->step->degree, 1);
    }
    return set_degree(edit, degree, error);
}

// Returns whether the multiplicity could change.
static bool change_smoothness(const Edit *edit, Knot knot) {
    const bool rougher = edit->step->kind == KW_STEP_ROUGHEN;
    if (rougher ? knot.multiplicity >= edit->breaks->degree : knot.multiplicity == 1)
        return false;
    set_multiplicity(edit, knot, knot.multiplicity + (rougher ? 1 : -1));
    return true;
}

// Section 4.4, Algorithms 4.9, “Roughening”, and 4.10, “Smoothing” (k-adaptivity).
static bool roughen_or_smooth(const Edit *edit, GError **error) {
    Knot knot = {0};
    if (edit->step->all_knots) {
        while (knot.end < kw_breaks_count(edit->breaks))
            change_smoothness(edit, knot = knot_at(edit, knot.end));
        return true;
    }
    if (!find_named_knot(edit, &knot, error))
        return false;
    if (change_smoothness(edit, knot))
        return true;
    return kw_fail(error, KW_ERROR_REFUSED, "the knot %s in %s %s",
                   kw_number(value_at(edit, knot.first)).text, edit->name,
                   edit->step->kind == KW_STEP_ROUGHEN
                       ? _("already allows a corner (C0), and cannot be rougher")
                       : _("is already a simple knot; only removing it is smoother"));
}

// The knots on either side, which may be the ends, or lie in the next period.
static void find_neighbours(const Edit *edit, Knot knot, double limits[2]) {
    const KwBreaks *breaks = edit->breaks;
    const int count = kw_breaks_count(breaks);
    limits[0] = breaks->periodic ? value_at(edit, count - 1) - edit->length : breaks->range[0];
    limits[1] = breaks->periodic ? value_at(edit, 0) + edit->length : breaks->range[1];
    if (knot.first > 0)
        limits[0] = value_at(edit, knot.first - 1);
    if (knot.end < count)
        limits[1] = value_at(edit, knot.end);
}

// Section 4.8, Algorithm 4.17, “Reparameterization” (r-adaptivity).
static bool move(const Edit *edit, GError **error) {
    KwBreaks *breaks = edit->breaks;
    Knot knot;
    if (!find_named_knot(edit, &knot, error))
        return false;
    double limits[2];
    find_neighbours(edit, knot, limits);
    const double shift =
        breaks->periodic
            ? edit->length * round((edit->step->knot - value_at(edit, knot.first)) / edit->length)
            : 0;
    double t = edit->step->destination - shift;
    if (t < limits[0] - edit->same || t > limits[1] + edit->same)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "a knot cannot pass its neighbours: this one can move from %s to %s",
                       kw_number(limits[0] + shift).text, kw_number(limits[1] + shift).text);

    g_array_remove_range(breaks->items, knot.first, knot.end - knot.first);
    if (breaks->periodic)
        t = into_period(edit, t);
    else if (t <= breaks->range[0] + edit->same || t >= breaks->range[1] - edit->same)
        return true; // an end takes no more repeats

    const int index = nearest(edit, t);
    if (index < 0 || distance(edit, value_at(edit, index), t) > edit->same) {
        kw_breaks_add(breaks, t, MIN(knot.multiplicity, breaks->degree + 1));
        return true;
    }
    // Joined knots add up, but do not tear a shape that was whole.
    const Knot other = knot_at(edit, index);
    const int most = MAX(breaks->degree, MAX(knot.multiplicity, other.multiplicity));
    set_multiplicity(edit, other, MIN(knot.multiplicity + other.multiplicity, most));
    return true;
}

static bool rebuild(const Edit *edit, GError **error) {
    KwBreaks *breaks = edit->breaks;
    const int spans = edit->step->spans;
    if (edit->length / spans <= edit->same)
        return kw_fail(error, KW_ERROR_REFUSED, "%d spans are too short to tell apart in %s", spans,
                       edit->name);
    g_array_set_size(breaks->items, 0);
    for (int i = breaks->periodic ? 0 : 1; i < spans; i++)
        kw_breaks_add(breaks, breaks->range[0] + edit->length * i / spans, 1);
    return set_degree(edit, edit->step->degree, error);
}

static Edit edit_of(const KwStep *step, int direction, KwBreaks *breaks) {
    return (Edit){step, breaks, kw_direction_name(direction), breaks->range[1] - breaks->range[0],
                  kw_same_knot(breaks->range[0], breaks->range[1])};
}

bool kw_step_edit(const KwStep *step, int direction, KwBreaks *breaks, GError **error) {
    static bool (*const EDITS[])(const Edit *, GError **) = {
        [KW_STEP_INSERT] = insert,
        [KW_STEP_REMOVE] = remove_knot,
        [KW_STEP_SUBDIVIDE] = subdivide,
        [KW_STEP_MERGE] = merge,
        [KW_STEP_ELEVATE] = elevate,
        [KW_STEP_REDUCE] = reduce,
        [KW_STEP_ROUGHEN] = roughen_or_smooth,
        [KW_STEP_SMOOTH] = roughen_or_smooth,
        [KW_STEP_MOVE] = move,
        [KW_STEP_REBUILD] = rebuild,
    };
    g_return_val_if_fail(step->kind < G_N_ELEMENTS(EDITS), false);
    const Edit edit = edit_of(step, direction, breaks);
    return EDITS[step->kind](&edit, error);
}

bool kw_step_find_knot(const KwStep *step, const KwKnots *knots, double *value, GError **error) {
    g_autoptr(KwBreaks) breaks = kw_breaks_of(knots);
    const Edit edit = edit_of(step, step->direction, breaks);
    Knot knot;
    *value = step->knot;
    if (step->kind == KW_STEP_INSERT)
        return check_inside(&edit, error);
    if (!find_named_knot(&edit, &knot, error))
        return false;
    *value = value_at(&edit, knot.first);
    return true;
}
