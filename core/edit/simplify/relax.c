// First the knots are spread so that all spans have about the same error, which gets near from far
// away. Then Newton's method lowers a high power mean of the errors, which is smooth where the
// maximum is not.
#include "core/edit/simplify/relax.h"

#include "core/base/band.h"
#include "core/edit/simplify/layout.h"

#include <math.h>
#include <string.h>

enum {
    SPREADS = 8,
    NEWTON_STEPS = 24,
    DAMPINGS = 6,
    // A knot hardly changes the error this many knots away, so knots that far apart are probed
    // together.
    WINDOW = 8,
};

// Spreading goes this part of the way, and takes smaller errors as this part of the largest.
static const double SPREAD_RATE = 0.8;
static const double SPREAD_FLOOR = 1e-3;

// As parts of the distance to the next knot: a probe for a derivative, and the longest move.
static const double PROBE = 1e-5;
static const double LONGEST_MOVE = 0.45;

// A Newton step aims to take a part of the errors away, which grows while steps succeed.
static const double LEAST_AIM = 0.15;
static const double MOST_AIM = 0.8;
static const double FIRST_DAMPING = 0.001;

// Newton's method goes on while a step leaves less than this part of the error, or so many more
// steps like it would reach the goal.
static const double BRISK = 0.93;
static const double PATIENCE = 16;

typedef struct {
    const KwProfile *profile;
    KwEffort *effort;
    KwBreaks *layout; // the best so far, with its errors, their maximum and their power mean
    double *errors;
    double max, mean;
    double *spare; // errors of another layout
    double damping, aim;
} State;

static double tenth_power(double x) {
    const double square = x * x;
    return square * square * square * square * square;
}

static double power_mean(const double *errors, int count, double max) {
    double sum = 0;
    for (int i = 0; max > 0 && isfinite(max) && i < count; i++) {
        const double ratio = errors[i] / max;
        sum += tenth_power(ratio) * ratio * ratio;
    }
    return isfinite(max) ? max * pow(sum, 1.0 / 12) : max;
}

// Returns the largest error of `layout`, leaves its errors in `spare`, and keeps it if it is
// better.
static double offer(State *state, const KwBreaks *layout) {
    const double max = kw_trial_estimate(state->profile, layout, state->spare, state->effort);
    const double mean = power_mean(state->spare, state->profile->rows, max);
    if (mean < state->mean || max <= 1) {
        kw_layout_replace(&state->layout, kw_layout_copy(layout));
        memcpy(state->errors, state->spare, state->profile->rows * sizeof(double));
        state->max = max;
        state->mean = mean;
    }
    return max;
}

// Gives the spans `first` to `last` equal shares of their mass.
static void spread_run(const KwBreaks *from, const double *masses, int first, int last,
                       const KwBreaks *to) {
    double total = 0;
    for (int span = first; span <= last; span++)
        total += masses[span];
    double passed = 0;
    for (int i = first, span = first; i < last; i++) {
        const double goal = total * (i - first + 1) / (last - first + 1);
        while (span < last && passed + masses[span] < goal)
            passed += masses[span++];
        const double start = kw_layout_value(from, span - 1);
        kw_breaks_at(to, i)->value =
            start + (kw_layout_value(from, span) - start) * (goal - passed) / masses[span];
    }
}

static KwBreaks *spread(const KwProfile *profile, const KwBreaks *layout, const double *errors,
                        double max) {
    const int count = kw_breaks_count(layout);
    g_autofree double *masses = kw_trial_span_errors(profile, layout, errors);
    for (int span = 0; span <= count; span++)
        masses[span] = pow(masses[span] / max + SPREAD_FLOOR, SPREAD_RATE / (layout->degree + 1));
    KwBreaks *next = kw_layout_copy(layout);
    for (int first = 0, last = 0; last <= count; last++) {
        if (kw_layout_can_move(layout, last))
            continue;
        spread_run(layout, masses, first, last, next);
        first = last + 1;
    }
    return next;
}

static void even_out(State *state) {
    g_autoptr(KwBreaks) layout = kw_layout_copy(state->layout);
    double max = state->max;
    for (int i = 0, misses = 0; i < SPREADS && misses < 2 && max > 1 && isfinite(max); i++) {
        const double before = state->mean;
        kw_layout_replace(&layout, spread(state->profile, layout, state->spare, max));
        max = offer(state, layout);
        misses += !(state->mean < before);
    }
}

static double room(const KwBreaks *layout, int index, int way) {
    return fabs(kw_layout_value(layout, index + way) - kw_layout_value(layout, index));
}

// The unit in which a knot moves.
static double stride(const KwBreaks *layout, int index) {
    return kw_layout_can_move(layout, index) ? room(layout, index, -1) + room(layout, index, 1) : 0;
}

// Rows × width: the derivative of each row's error by the knots of each remainder modulo `width`.
static double *probe(const State *state, int width) {
    const int rows = state->profile->rows;
    double *slopes = g_new0(double, (size_t)rows *width);
    for (int k = 0; k < width; k++) {
        g_autoptr(KwBreaks) moved = kw_layout_copy(state->layout);
        for (int i = k; i < kw_breaks_count(moved); i += width)
            kw_breaks_at(moved, i)->value +=
                fmin(PROBE * stride(state->layout, i), LONGEST_MOVE * room(state->layout, i, 1));
        if (!isfinite(kw_trial_estimate(state->profile, moved, state->spare, state->effort)))
            continue;
        for (size_t row = 0; row < (size_t)rows; row++)
            slopes[row * width + k] = (state->spare[row] - state->errors[row]) / PROBE / state->max;
    }
    return slopes;
}

// The moves of a damped Newton step, in strides; NULL if there are none.
static double *newton_moves(const State *state, const double *slopes, int width) {
    const int count = kw_breaks_count(state->layout);
    g_auto(KwBand) band = kw_band_new(count, width, false);
    g_autofree double *moves = g_new0(double, count);
    for (int row = 0, span = 0; row < state->profile->rows; row++) {
        while (span < count && state->profile->at[row] >= kw_layout_value(state->layout, span))
            span++;
        const int first = CLAMP(span - width / 2, 0, count - width);
        const double error = state->errors[row] / state->max;
        double terms[WINDOW];
        for (int i = 0; i < width; i++)
            terms[i] = slopes[(size_t)row * width + (first + i) % width];
        kw_band_add(&band, first, width, terms, tenth_power(error));
        kw_add_scaled(moves + first, -state->aim * error * tenth_power(error), terms, width);
    }
    double mean = 0;
    for (int i = 0; i < count; i++)
        mean += *kw_band_at(&band, i, i) / count;
    for (int i = 0; i < count; i++)
        *kw_band_at(&band, i, i) += state->damping * mean;
    if (!kw_band_factor(&band))
        return NULL;
    kw_band_solve(&band, moves, 1);
    return g_steal_pointer(&moves);
}

static void newton_step(State *state) {
    const int count = kw_breaks_count(state->layout);
    const int width = MIN(count, WINDOW);
    g_autofree double *slopes = probe(state, width);
    const double before = state->mean;
    for (int attempt = 0; attempt < DAMPINGS && state->mean == before; attempt++) {
        g_autofree double *moves = newton_moves(state, slopes, width);
        if (!moves)
            return;
        const KwBreaks *layout = state->layout;
        g_autoptr(KwBreaks) moved = kw_layout_copy(layout);
        for (int i = 0; i < count; i++)
            kw_breaks_at(moved, i)->value +=
                fmin(fmax(moves[i] * stride(layout, i), -LONGEST_MOVE * room(layout, i, -1)),
                     LONGEST_MOVE * room(layout, i, 1));
        offer(state, moved);
        state->damping *= state->mean < before ? 0.25 : 8;
        state->aim = CLAMP(state->aim * (state->mean < before ? 1.5 : 0.5), LEAST_AIM, MOST_AIM);
    }
}

static bool has_movable(const KwProfile *profile, const KwBreaks *layout) {
    for (int i = 0; i < kw_breaks_count(layout); i++)
        if (kw_layout_can_move(layout, i))
            return kw_layout_is_free(profile->source, layout->degree);
    return false;
}

double kw_relax(const KwProfile *profile, KwBreaks **layout, double *errors, KwEffort *effort) {
    const double max = kw_trial_estimate(profile, *layout, errors, effort);
    if (max <= 1 || !isfinite(max) || !has_movable(profile, *layout))
        return max;
    g_autofree double *spare = g_memdup2(errors, profile->rows * sizeof *errors);
    State state = {profile, effort,        *layout,
                   errors,  max,           power_mean(errors, profile->rows, max),
                   spare,   FIRST_DAMPING, LEAST_AIM};
    even_out(&state);
    for (int i = 0; i < NEWTON_STEPS && state.max > 1 && !kw_effort_is_over(effort); i++) {
        const double before = state.mean;
        newton_step(&state);
        const double left = state.mean / before;
        if (left > BRISK && state.max * pow(left, PATIENCE) > 1)
            break;
    }
    *layout = state.layout;
    return state.max;
}
