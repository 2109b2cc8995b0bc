#include "core/basis/knots-private.h"

#include "core/base/fail.h"
#include "core/base/number.h"

#include <float.h>
#include <math.h>

// Knots stay within this magnitude, and domains above its inverse, so that squares are finite.
static const double LARGEST_KNOT = 1e100;

// How far a periodic knot may be from its image one period away, relative to the largest knot.
static const double PERIOD_TOLERANCE = 64 * DBL_EPSILON;

static bool check_values(const double *values, int length, GError **error) {
    for (int i = 0; i < length; i++) {
        if (!(fabs(values[i]) <= LARGEST_KNOT))
            return kw_fail(error, KW_ERROR_INVALID, "knot %d is %s, not a finite number within ±%s",
                           i, kw_number(values[i]).text, kw_number(LARGEST_KNOT).text);
        if (i > 0 && values[i] < values[i - 1])
            return kw_fail(error, KW_ERROR_INVALID,
                           "the knots are not sorted: knot %d is %s, after %s", i,
                           kw_number(values[i]).text, kw_number(values[i - 1]).text);
    }
    return true;
}

static bool check_period(int degree, const double *values, int length, GError **error) {
    const int cycle = length - 2 * degree - 1;
    const double period = values[degree + cycle] - values[degree];
    const double slack = PERIOD_TOLERANCE * fmax(fabs(values[0]), fabs(values[length - 1]));
    for (int i = 0; i + cycle < length; i++)
        if (fabs(values[i + cycle] - values[i] - period) > slack)
            return kw_fail(error, KW_ERROR_INVALID,
                           "the knots are marked periodic, but knot %d (%s) is not one period (%s) "
                           "after knot %d (%s)",
                           i + cycle, kw_number(values[i + cycle]).text, kw_number(period).text, i,
                           kw_number(values[i]).text);
    return true;
}

KwKnots *kw_knots_new(int degree, const double *values, int length, bool periodic, GError **error) {
    g_return_val_if_fail(values || length <= 0, NULL);
    if (degree < 1 || degree > KW_MAX_DEGREE)
        return kw_fail_null(error, KW_ERROR_INVALID,
                            "degree %d is not supported: it must be from 1 to %d", degree,
                            KW_MAX_DEGREE);
    if (length < 2 * degree + 2)
        return kw_fail_null(error, KW_ERROR_INVALID,
                            "degree %d needs at least %d knots, but there are %d", degree,
                            2 * degree + 2, length);
    if (!check_values(values, length, error))
        return NULL;
    if (values[length - degree - 1] - values[degree] < 1 / LARGEST_KNOT)
        return kw_fail_null(error, KW_ERROR_INVALID,
                            "the domain is empty: knots %d and %d are both %s", degree,
                            length - degree - 1, kw_number(values[degree]).text);
    if (periodic && !check_period(degree, values, length, error))
        return NULL;
    return kw_knots_take(degree, g_memdup2(values, length * sizeof *values), length, periodic);
}

KwKnots *kw_knots_take(int degree, double *values, int length, bool periodic) {
    KwKnots *knots = g_atomic_rc_box_new0(KwKnots);
    knots->degree = degree;
    knots->count = length - degree - 1;
    knots->periodic = periodic;
    knots->values = values;
    knots->frame[0] = values[degree];
    knots->frame[1] = values[knots->count];
    knots->spans = g_new(int, knots->count - degree);
    for (int span = degree; span < knots->count; span++)
        if (values[span] < values[span + 1])
            knots->spans[knots->elements++] = span;
    return knots;
}

static double repeated(const double *cycle, int length, const double frame[2], int index) {
    const int place = (index % length + length) % length;
    const int turns = (index - place) / length;
    if (turns == 0)
        return cycle[place];
    const double period = frame[1] - frame[0];
    // Measured from the seam that it lies beyond, a knot cannot round to the wrong side of it.
    if (turns > 0)
        return frame[1] + (turns - 1) * period + (cycle[place] - frame[0]);
    if (cycle[place] == frame[0])
        return frame[0] + turns * period;
    return fmax(frame[0] + (turns + 1) * period - (frame[1] - cycle[place]),
                frame[0] + turns * period);
}

KwKnots *kw_knots_repeat(int degree, const double *cycle, int length, const double frame[2]) {
    const int total = length + 2 * degree + 1;
    double *values = g_new0(double, total);
    for (int i = 0; i < total; i++) {
        values[i] = repeated(cycle, length, frame, i - degree);
        if (i > 0 && values[i] < values[i - 1])
            values[i] = values[i - 1];
    }
    KwKnots *knots = kw_knots_take(degree, values, total, true);
    knots->frame[0] = frame[0];
    knots->frame[1] = frame[1];
    return knots;
}

KwKnots *kw_knots_ref(const KwKnots *knots) {
    g_return_val_if_fail(knots, NULL);
    return g_atomic_rc_box_acquire((KwKnots *)knots);
}

static void finalize(gpointer data) {
    KwKnots *knots = data;
    g_free(knots->values);
    g_free(knots->spans);
}

void kw_knots_unref(KwKnots *knots) {
    g_return_if_fail(knots);
    g_atomic_rc_box_release_full(knots, finalize);
}

int kw_knots_degree(const KwKnots *knots) {
    g_return_val_if_fail(knots, 0);
    return knots->degree;
}

bool kw_knots_is_periodic(const KwKnots *knots) {
    g_return_val_if_fail(knots, false);
    return knots->periodic;
}

int kw_knots_function_count(const KwKnots *knots) {
    g_return_val_if_fail(knots, 0);
    return knots->count;
}

int kw_knots_element_count(const KwKnots *knots) {
    g_return_val_if_fail(knots, 0);
    return knots->elements;
}

double kw_knots_start(const KwKnots *knots) {
    g_return_val_if_fail(knots, NAN);
    return knots->values[knots->degree];
}

double kw_knots_end(const KwKnots *knots) {
    g_return_val_if_fail(knots, NAN);
    return knots->values[knots->count];
}

const double *kw_knots_values(const KwKnots *knots, int *length) {
    g_return_val_if_fail(knots, NULL);
    if (length)
        *length = knots->count + knots->degree + 1;
    return knots->values;
}

bool kw_knots_equal(const KwKnots *a, const KwKnots *b) {
    g_return_val_if_fail(a && b, false);
    if (a->degree != b->degree || a->count != b->count || a->periodic != b->periodic)
        return false;
    for (int i = 0; a != b && i <= a->count + a->degree; i++)
        if (a->values[i] != b->values[i])
            return false;
    return true;
}

static bool is_stored(const KwKnots *knots, int index) {
    return index >= 0 && index <= knots->count + knots->degree;
}

double kw_knots_at(const KwKnots *knots, int index) {
    if (is_stored(knots, index))
        return knots->values[index];
    return repeated(knots->values + knots->degree, kw_knots_distinct(knots), knots->frame,
                    index - knots->degree);
}

const double *kw_knots_around(const KwKnots *knots, int span, double *room) {
    if (span >= knots->degree && span < knots->count)
        return knots->values + span - knots->degree + 1;
    for (int i = 0; i < 2 * knots->degree; i++)
        room[i] = kw_knots_at(knots, span - knots->degree + 1 + i);
    return room;
}

int kw_knots_multiplicity(const KwKnots *knots, int index) {
    const double value = kw_knots_at(knots, index);
    int multiplicity = 1;
    for (int way = -1; way <= 1; way += 2)
        for (int i = index + way;
             (knots->periodic || is_stored(knots, i)) && kw_knots_at(knots, i) == value; i += way)
            multiplicity++;
    return multiplicity;
}

double kw_knots_confine(const KwKnots *knots, double t) {
    const double start = kw_knots_start(knots);
    const double end = kw_knots_end(knots);
    if (knots->periodic && (t < start || t > end))
        t -= floor((t - start) / (end - start)) * (end - start);
    return fmin(fmax(t, start), end);
}

int kw_knots_find(const KwKnots *knots, double t) {
    int low = 0;
    int high = knots->elements - 1;
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (knots->values[knots->spans[middle]] <= t)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

// Only repeated knots leave anything to search.
int kw_knots_find_span(const KwKnots *knots, int span) {
    const int repeats = knots->count - knots->degree - knots->elements;
    int high = CLAMP(span - knots->degree, 0, knots->elements - 1);
    int low = CLAMP(span - knots->degree - repeats, 0, high);
    while (low < high) {
        const int middle = (low + high) / 2;
        if (knots->spans[middle] < span)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int kw_knots_span(const KwKnots *knots, int element) {
    return knots->spans[element];
}

double kw_knots_border(const KwKnots *knots, int index) {
    return index < knots->elements ? knots->values[knots->spans[index]] : kw_knots_end(knots);
}

double kw_knots_greville(const KwKnots *knots, int function) {
    const double *inner = knots->values + function + 1;
    double sum = 0;
    for (int i = 1; i < knots->degree; i++)
        sum += inner[i] - inner[0];
    return inner[0] + sum / knots->degree;
}

bool kw_knots_is_clamped(const KwKnots *knots, int side) {
    const double *inner = knots->values + (side == 0 ? 1 : knots->count);
    return !knots->periodic && inner[0] == inner[knots->degree - 1];
}

KwKnots *kw_knots_clamp(const KwKnots *knots, bool start, bool end) {
    const int length = knots->count + knots->degree + 1;
    double *values = g_memdup2(knots->values, length * sizeof *values);
    for (int i = 1; i <= knots->degree; i++) {
        if (start && !kw_knots_is_clamped(knots, 0))
            values[knots->degree - i] = kw_knots_start(knots);
        if (end && !kw_knots_is_clamped(knots, 1))
            values[knots->count + i] = kw_knots_end(knots);
    }
    return kw_knots_take(knots->degree, values, length, false);
}

double kw_same_knot(double start, double end) {
    return fmax(1e-12 * (end - start), 4 * DBL_EPSILON * fmax(fabs(start), fabs(end)));
}

const char *kw_direction_name(int direction) {
    static const char *const names[KW_MAX_DIRECTIONS] = {"u", "v", "w"};
    return names[direction];
}
