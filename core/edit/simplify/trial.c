#include "core/edit/simplify/trial.h"

#include "core/base/arrays.h"
#include "core/base/band.h"
#include "core/basis/knots-private.h"
#include "core/edit/simplify/layout.h"
#include "core/edit/simplify/seams.h"

#include <math.h>
#include <string.h>

// The weight that holds a control point, where all rows together weigh 1.
static const double HOLD = 1e20;

enum {
    LEAST_SPAN_ROWS = 2, // with fewer, an error could hide between them
    ROW_EFFORT = 4,      // the basis at a row costs as much as so many lanes
};

typedef struct {
    const KwProfile *profile;
    KwKnots *knots;
    int order, count; // of the basis, and of its distinct functions
    int *first;       // for each row, its first function
    double *basis;    // rows × order
    KwBand band;
    int held; // control points at each end, or to each side of a seam
} Trial;

static void clear_trial(Trial *trial) {
    kw_knots_unref(trial->knots);
    g_free(trial->first);
    g_free(trial->basis);
    kw_band_clear(&trial->band);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, clear_trial)

// The rows from `from` to before `to` lie in one span, and so share the divisions of Cox-de Boor.
static void evaluate_basis(const Trial *trial, int span, int from, int to) {
    const double *inner = trial->knots->values + span + 1;
    for (int row = from; row < to; row++) {
        trial->first[row] = span - trial->order + 1;
        trial->basis[(size_t)row * trial->order] = 1;
    }
    for (int level = 1; level < trial->order; level++) {
        double inverse[KW_MAX_ORDER];
        for (int i = 0; i < level; i++)
            inverse[i] = 1 / (inner[i] - inner[i - level]);
        for (int row = from; row < to; row++) {
            double *values = trial->basis + (size_t)row * trial->order;
            double carried = 0;
            for (int i = 0; i < level; i++) {
                const double part = values[i] * inverse[i];
                values[i] = carried + (inner[i] - trial->profile->at[row]) * part;
                carried = (trial->profile->at[row] - inner[i - level]) * part;
            }
            values[level] = carried;
        }
    }
}

// The function that is `depth` places from an end.
static int held_function(const KwKnots *knots, int side, int depth) {
    return side ? knots->count - 1 - depth : (knots->periodic ? knots->degree - 1 : 0) + depth;
}

// Returns whether the samples determine a fit.
static bool prepare(Trial *trial, const KwProfile *profile, const KwBreaks *layout) {
    KwKnots *knots = kw_breaks_to_knots(layout);
    const int order = knots->degree + 1;
    const int count = kw_knots_distinct(knots);
    // A periodic seam is held only where its knot allows a corner.
    const int held = !knots->periodic || kw_seam_can_be_held(knots) ? profile->held : 0;
    *trial = (Trial){profile,
                     knots,
                     order,
                     count,
                     g_new0(int, profile->rows),
                     g_new0(double, (size_t)profile->rows *order),
                     kw_band_new(count, order, knots->periodic),
                     held};
    if (knots->count < 2 * trial->held ||
        knots->elements != kw_breaks_count(layout) + !knots->periodic)
        return false;
    const double same = kw_same_knot(layout->range[0], layout->range[1]);
    for (int e = 0, row = 0; e < knots->elements; e++) {
        const int from = row;
        const double end = e + 1 < knots->elements ? kw_knots_border(knots, e + 1) : INFINITY;
        while (row < profile->rows && profile->at[row] < end)
            row++;
        if (row - from < LEAST_SPAN_ROWS || end - kw_knots_border(knots, e) <= same)
            return false;
        evaluate_basis(trial, knots->spans[e], from, row);
    }
    for (int row = 0; row < profile->rows; row++)
        kw_band_add(&trial->band, trial->first[row], order, trial->basis + (size_t)row * order,
                    profile->weights[row]);
    for (int i = 0; i < 2 * trial->held; i++) {
        const int function = kw_knots_wrap(knots, held_function(knots, i % 2, i / 2));
        *kw_band_at(&trial->band, function, function) += HOLD;
    }
    return kw_band_factor(&trial->band);
}

static void hold_end(const Trial *trial, const KwLanes *lanes, int side, double *points) {
    const KwProfile *profile = trial->profile;
    const size_t width = (size_t)lanes->count * KW_LANE_WIDTH;
    const int row = side ? profile->rows - 1 : 0;
    for (int i = 0; i < trial->held; i++) {
        const int function = held_function(trial->knots, side, i);
        const double reach = kw_knots_greville(trial->knots, function) - profile->at[row];
        double *point = points + kw_knots_wrap(trial->knots, function) * width;
        kw_add_scaled(point, HOLD, lanes->given + row * width, width);
        kw_add_scaled(point, HOLD * reach, lanes->given + (profile->rows + side) * width, width);
    }
}

// The control points for every function, wrapped ones too; NULL if a weight is not positive.
static double *fit(const Trial *trial, const KwLanes *lanes) {
    const KwProfile *profile = trial->profile;
    const size_t width = (size_t)lanes->count * KW_LANE_WIDTH;
    g_autofree double *points = g_new0(double, trial->knots->count *width + 1);
    for (size_t row = 0; row < (size_t)profile->rows; row++)
        for (int a = 0; a < trial->order; a++)
            kw_add_scaled(points + (trial->first[row] + a) * width,
                          profile->weights[row] * trial->basis[row * trial->order + a],
                          lanes->given + row * width, width);
    for (int i = trial->count; i < trial->knots->count; i++)
        kw_add_scaled(points + i % trial->count * width, 1, points + i * width, width);
    hold_end(trial, lanes, 0, points);
    hold_end(trial, lanes, 1, points);
    kw_band_solve(&trial->band, points, width);
    for (int i = trial->count; i < trial->knots->count; i++)
        memcpy(points + i * width, points + i % trial->count * width, width * sizeof(double));
    for (size_t i = 3; i < trial->count * width; i += KW_LANE_WIDTH)
        if (!(points[i] > 0))
            return NULL;
    return g_steal_pointer(&points);
}

// The squared length of the coordinates of `sum`, less its weight times `point`.
static inline double squared_offset(const double sum[KW_LANE_WIDTH], const double *point) {
    double square = 0;
    for (int c = 0; c < 3; c++)
        square += (sum[c] - sum[3] * point[c]) * (sum[c] - sum[3] * point[c]);
    return square;
}

static double row_error(const Trial *trial, const KwLanes *lanes, const double *points, size_t row,
                        int *worst) {
    const size_t width = (size_t)lanes->count * KW_LANE_WIDTH;
    double most = 0;
    for (int lane = 0; lane < lanes->count; lane++) {
        double sum[KW_LANE_WIDTH] = {0};
        const double *point = points + trial->first[row] * width + lane * KW_LANE_WIDTH;
        for (int a = 0; a < trial->order; a++, point += width)
            kw_add_scaled(sum, trial->basis[row * trial->order + a], point, KW_LANE_WIDTH);
        const double *wanted = lanes->wanted + row * width + lane * KW_LANE_WIDTH;
        const double square =
            squared_offset(sum, wanted) * wanted[3] * wanted[3] / (sum[3] * sum[3]);
        *worst = square > most ? lane : *worst;
        most = MAX(most, square);
    }
    return sqrt(most);
}

static void spend(KwEffort *effort, const Trial *trial, int lanes) {
    effort->spent += (double)trial->profile->rows * lanes * trial->order;
}

double kw_trial_estimate(const KwProfile *profile, const KwBreaks *layout, double *errors,
                         KwEffort *effort) {
    g_auto(Trial) trial = {0};
    const bool sound = prepare(&trial, profile, layout);
    spend(effort, &trial, profile->watched.count + ROW_EFFORT);
    if (sound && profile->watched.count == 0) {
        memset(errors, 0, profile->rows * sizeof *errors);
        return 0;
    }
    g_autofree double *points = sound ? fit(&trial, &profile->watched) : NULL;
    double most = points ? 0 : INFINITY;
    for (int row = 0, lane = 0; points && row < profile->rows; row++) {
        errors[row] = row_error(&trial, &profile->watched, points, row, &lane);
        most = MAX(most, errors[row]);
    }
    return most;
}

// The least change of control points, in the maximum norm, that lets the knot at index `last` go.
// The factors are the combination that vanishes on all that knot insertion can produce.
static double removal_cost(const Trial *trial, const KwLanes *lanes, const double *points, int last,
                           int multiplicity) {
    const int first = last - trial->order;
    const int count = trial->order + 2 - multiplicity;
    const double knot = trial->knots->values[last];
    double factors[KW_MAX_ORDER + 1] = {1};
    double norm = 1;
    double share = 1;
    for (int i = 1; i < count; i++) {
        const double from = kw_knots_at(trial->knots, first + i);
        const double next =
            (knot - from) / (kw_knots_at(trial->knots, first + i + trial->order) - from);
        factors[i] = -factors[i - 1] * share / (1 - next);
        norm += fabs(factors[i]);
        share = next;
    }
    const size_t width = (size_t)lanes->count * KW_LANE_WIDTH;
    const double *rows[KW_MAX_ORDER + 1] = {NULL};
    for (int i = 0; i < count; i++)
        rows[i] = points + kw_knots_wrap(trial->knots, first + i) * width;
    const size_t row = kw_count_below(trial->profile->at, trial->profile->rows - 1, knot);
    double most = 0;
    for (size_t lane = 0; lane < width; lane += KW_LANE_WIDTH) {
        double sum[KW_LANE_WIDTH] = {0};
        for (int i = 0; i < count; i++)
            kw_add_scaled(sum, factors[i], rows[i] + lane, KW_LANE_WIDTH);
        const double *near = rows[count / 2] + lane;
        const double inverse = 1 / near[3];
        const double point[3] = {near[0] * inverse, near[1] * inverse, near[2] * inverse};
        const double factor = inverse * lanes->wanted[row * width + lane + 3];
        most = MAX(most, squared_offset(sum, point) * factor * factor);
    }
    return sqrt(most) / norm;
}

// The lane with the largest error if that is above 1, else -1.
static int worst_lane(const Trial *trial, const KwLanes *lanes, const double *points) {
    int worst = -1;
    double most = 1;
    for (int row = 0, lane = 0; row < trial->profile->rows; row++) {
        const double error = row_error(trial, lanes, points, row, &lane);
        worst = error > most ? lane : worst;
        most = MAX(most, error);
    }
    return worst;
}

bool kw_trial_confirm(KwProfile *profile, const KwBreaks *layout, double *costs, KwEffort *effort) {
    g_auto(Trial) trial = {0};
    if (!prepare(&trial, profile, layout))
        return false;
    for (int i = 0; i < kw_breaks_count(layout); i++)
        costs[i] = 0;
    bool passed = true;
    for (guint k = 0; k < profile->parts->len; k++) {
        const KwLanes *part = &g_array_index(profile->parts, KwLanes, k);
        spend(effort, &trial, part->count);
        g_autofree double *points = fit(&trial, part);
        if (!points)
            return false;
        const int lane = worst_lane(&trial, part, points);
        if (lane >= 0)
            kw_profile_watch(profile, part, lane);
        passed &= lane < 0;
        for (int i = 0; passed && i < kw_breaks_count(layout); i++)
            costs[i] = fmax(costs[i], removal_cost(&trial, part, points,
                                                   trial.knots->spans[i + !layout->periodic],
                                                   kw_breaks_at(layout, i)->multiplicity));
    }
    return passed;
}

double *kw_trial_span_errors(const KwProfile *profile, const KwBreaks *layout,
                             const double *errors) {
    const int count = kw_breaks_count(layout);
    double *spans = g_new0(double, count + 1);
    for (int row = 0, span = 0; row < profile->rows; row++) {
        while (span < count && profile->at[row] >= kw_layout_value(layout, span))
            span++;
        spans[span] = MAX(spans[span], errors[row]);
    }
    return spans;
}

double kw_trial_halve(const KwProfile *profile, double from, double to) {
    const int first = kw_count_below(profile->at, profile->rows, from) + LEAST_SPAN_ROWS;
    const int last = kw_count_below(profile->at, profile->rows, to) - LEAST_SPAN_ROWS;
    if (first > last)
        return NAN;
    const double middle = (from + to) / 2;
    const int row = kw_count_below(profile->at, profile->rows, middle);
    const int nearest = CLAMP(row, first, last);
    return row == nearest ? middle : (profile->at[nearest - 1] + profile->at[nearest]) / 2;
}
