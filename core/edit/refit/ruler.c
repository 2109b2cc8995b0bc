#include "core/edit/refit/ruler.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/basis/knots-private.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// A kink is a corner from the first angle on, or from the second if it is so many times as sharp
// as the kinks next to it.
static const double SURE_CORNER = 25 * G_PI / 180;
static const double LEAST_CORNER = 2 * G_PI / 180;
static const double STANDING_OUT = 3;

// It must still show between chords of so many tolerances.
static const double CHORD = 8;

// The tangents at a knot are taken this part of an element away from it.
static const double BESIDE = 1e-7;

// Points are one within this part of the tolerance.
static const double SAME = 1e-2;

// What turning counts for in the measure, and the knots among the ticks.
static const double TURNING_SHARE = 0.4;
static const double KNOT_SHARE = 0.3;

enum {
    LANES = 9,
    ROWS = 96, // at least
    ELEMENT_ROWS = 3,
};

// Lines of a spline along the direction.
typedef struct {
    const KwSpline *spline;
    int direction, lanes;
    double across[LANES];
    const GArray *at;
    double *points;
} Lines;

static double *sample_at(const Lines *lines, const double *at, int count, int along) {
    KwLattice lattice = {.count = {1, 1, 1}};
    lattice.at[1 - lines->direction] = lines->across;
    lattice.count[1 - lines->direction] = lines->lanes;
    lattice.at[lines->direction] = at;
    lattice.count[lines->direction] = count;
    return kw_spline_sample(lines->spline, &lattice, along);
}

static const double *entry_of(const Lines *lines, const double *values, size_t rows, size_t row,
                              size_t lane) {
    return values + 3 * (lines->direction ? row * lines->lanes + lane : lane * rows + row);
}

static const double *point_of(const Lines *lines, int row, int lane) {
    return entry_of(lines, lines->points, lines->at->len, row, lane);
}

static GArray *rows_of(const KwKnots *knots, const double range[2]) {
    GArray *at = g_array_new(false, false, sizeof(double));
    for (int e = 0; e < knots->elements; e++) {
        const double from = fmax(kw_knots_border(knots, e), range[0]);
        const double to = fmin(kw_knots_border(knots, e + 1), range[1]);
        const int parts = MAX(MIN(ELEMENT_ROWS, knots->degree + 1),
                              (int)(ROWS * (to - from) / (range[1] - range[0])));
        for (int i = 0; from < to && i < parts; i++)
            g_array_append_vals(at, (double[]){from + (to - from) * i / parts}, 1);
    }
    return g_array_append_vals(at, range + 1, 1);
}

// The angle between the chords to the first points that are `reach` away on both sides.
static double turn_at(const Lines *lines, int row, int lane, double reach) {
    const double *own = point_of(lines, row, lane);
    int before = MAX(row - 1, 0);
    int after = MIN(row + 1, (int)lines->at->len - 1);
    while (before > 0 && kw_distance(point_of(lines, before, lane), own) < reach)
        before--;
    while (after + 1 < (int)lines->at->len &&
           kw_distance(point_of(lines, after, lane), own) < reach)
        after++;
    double chords[2][3];
    kw_subtract(own, point_of(lines, before, lane), chords[0]);
    kw_subtract(point_of(lines, after, lane), own, chords[1]);
    return kw_angle(chords[0], chords[1]);
}

// The root of length times turn is what evens out the error of chords.
static GArray *measure_of(const Lines *lines, double tolerance) {
    const int rows = (int)lines->at->len;
    g_autofree double *lengths = g_new0(double, rows);
    g_autofree double *turns = g_new0(double, rows);
    for (int row = 1; row < rows; row++) {
        lengths[row] = lengths[row - 1];
        turns[row] = turns[row - 1];
        for (int lane = 0; lane < lines->lanes; lane++) {
            const double length =
                kw_distance(point_of(lines, row - 1, lane), point_of(lines, row, lane));
            const double turn = turn_at(lines, row - 1, lane, CHORD * tolerance) +
                                turn_at(lines, row, lane, CHORD * tolerance);
            lengths[row] += length;
            turns[row] += length * sqrt(turn / fmax(length, CHORD * tolerance));
        }
    }
    // A shape that hardly turns is measured by its length.
    const double share = TURNING_SHARE * fmin(turns[rows - 1] / lines->lanes, 1);
    GArray *measure = g_array_new(false, false, sizeof(double));
    for (int row = 0; row < rows; row++)
        g_array_append_vals(
            measure,
            (double[]){(1 - share) * (lengths[rows - 1] > 0 ? lengths[row] / lengths[rows - 1]
                                                            : row / (rows - 1.0)) +
                       (share > 0 ? share * turns[row] / turns[rows - 1] : 0)},
            1);
    return measure;
}

// The largest angle at the start of an element. At the first, that with the end of the last.
static double kink_at(const Lines *lines, int element, int *worst) {
    const KwKnots *knots = lines->spline->space->knots[lines->direction];
    const int last = element > 0 ? element : knots->elements;
    if (element > 0 && kw_knots_multiplicity(knots, knots->spans[element]) < knots->degree)
        return 0;
    const double end = kw_knots_border(knots, last);
    const double start = kw_knots_border(knots, element);
    const double at[] = {start + BESIDE * (kw_knots_border(knots, element + 1) - start),
                         end - BESIDE * (end - kw_knots_border(knots, last - 1))};
    g_autofree double *leaving = sample_at(lines, at, 1, lines->direction);
    g_autofree double *arriving = sample_at(lines, at + 1, 1, lines->direction);
    double most = 0;
    for (int lane = 0; lane < lines->lanes; lane++) {
        const double angle = kw_angle(leaving + 3 * lane, arriving + 3 * lane);
        *worst = angle > most ? lane : *worst;
        most = fmax(most, angle);
    }
    return most;
}

static void find_corners(const Lines *lines, double tolerance, KwRuler *ruler) {
    const KwKnots *knots = lines->spline->space->knots[lines->direction];
    const double *at = (const double *)lines->at->data;
    const int rows = (int)lines->at->len;
    g_autofree double *kinks = g_new0(double, knots->elements + 1);
    g_autofree int *lanes = g_new0(int, knots->elements);
    for (int e = !ruler->closed; e < knots->elements; e++)
        kinks[e] = kink_at(lines, e, &lanes[e]);
    kinks[knots->elements] = kinks[0];
    g_array_append_vals(ruler->corners, (double[]){kw_knots_start(knots)}, 1);
    for (int e = 0; e < knots->elements; e++) {
        const double t = kw_knots_border(knots, e);
        const double beside = fmax(kinks[(e > 0 ? e : knots->elements) - 1], kinks[e + 1]);
        const bool sharp =
            kinks[e] > SURE_CORNER ||
            (kinks[e] > LEAST_CORNER && (knots->elements == 1 || kinks[e] > STANDING_OUT * beside));
        if (e == 0)
            ruler->smooth = ruler->closed && !sharp;
        else if (sharp && t > at[0] && t < at[rows - 1] &&
                 turn_at(lines, kw_count_below(at, rows, t), lanes[e], CHORD * tolerance) >
                     kinks[e] / 2)
            g_array_append_val(ruler->corners, t);
    }
    g_array_append_vals(ruler->corners, (double[]){kw_knots_end(knots)}, 1);
}

static void look_at_ends(const Lines *lines, double tolerance, KwRuler *ruler) {
    const KwKnots *knots = lines->spline->space->knots[lines->direction];
    const int last = (int)lines->at->len - 1;
    const bool reached[] = {g_array_index(lines->at, double, 0) == kw_knots_start(knots),
                            g_array_index(lines->at, double, last) == kw_knots_end(knots)};
    ruler->closed = reached[0] && reached[1];
    for (int lane = 0; lane < lines->lanes; lane++)
        ruler->closed &=
            kw_distance(point_of(lines, 0, lane), point_of(lines, last, lane)) < SAME * tolerance;
    for (int side = 0; side < 2 && lines->lanes > 1; side++) {
        ruler->poles[side] = reached[side];
        for (int lane = 1; lane < lines->lanes; lane++)
            ruler->poles[side] &= kw_distance(point_of(lines, side * last, lane),
                                              point_of(lines, side * last, 0)) < SAME * tolerance;
    }
}

KwRuler kw_ruler_of(const KwSpline *spline, int direction, double box[2][2], double tolerance) {
    KwRuler ruler = {rows_of(spline->space->knots[direction], box[direction]),
                     .corners = g_array_new(false, false, sizeof(double))};
    Lines lines = {spline, direction, spline->space->directions == 2 ? LANES : 1, .at = ruler.at};
    const double *across = box[1 - direction];
    for (int lane = 0; lane < lines.lanes; lane++)
        lines.across[lane] = across[0] + (across[1] - across[0]) * lane / (LANES - 1);
    lines.points =
        sample_at(&lines, (const double *)ruler.at->data, (int)ruler.at->len, KW_SAMPLE_POINTS);
    ruler.measure = measure_of(&lines, tolerance);
    look_at_ends(&lines, tolerance, &ruler);
    find_corners(&lines, tolerance, &ruler);
    g_free(lines.points);
    return ruler;
}

void kw_ruler_clear(KwRuler *ruler) {
    g_clear_pointer(&ruler->at, g_array_unref);
    g_clear_pointer(&ruler->measure, g_array_unref);
    g_clear_pointer(&ruler->corners, g_array_unref);
}

// From the ascending `from` to `to`, by straight lines.
static double interpolate(const double *from, const double *to, int count, double value) {
    g_assert(count > 1);
    const int below = kw_count_below(from, count, value);
    const int i = CLAMP(below, 1, count - 1);
    const double part = (value - from[i - 1]) / (from[i] - from[i - 1]);
    return part >= 1 ? to[i] : part > 0 ? to[i - 1] + part * (to[i] - to[i - 1]) : to[i - 1];
}

double kw_ruler_measure(const KwRuler *ruler, double t) {
    return interpolate((const double *)ruler->at->data, (const double *)ruler->measure->data,
                       (int)ruler->at->len, t);
}

GArray *kw_ruler_ticks(const KwRuler *ruler, int count) {
    const int rows = (int)ruler->at->len;
    const double *at = (const double *)ruler->at->data;
    g_autofree double *blend = g_new(double, rows);
    for (int i = 0; i < rows; i++)
        blend[i] = (1 - KNOT_SHARE) * g_array_index(ruler->measure, double, i) +
                   KNOT_SHARE * i / (rows - 1);
    GArray *ticks = g_array_new(false, false, sizeof(double));
    for (guint k = 1; k < ruler->corners->len; k++) {
        const double from = fmax(g_array_index(ruler->corners, double, k - 1), at[0]);
        const double to = fmin(g_array_index(ruler->corners, double, k), at[rows - 1]);
        const double start = interpolate(at, blend, rows, from);
        const double share = interpolate(at, blend, rows, to) - start;
        const int parts = MAX((int)ceil(count * share), 2 * ELEMENT_ROWS);
        for (int i = 0; i < parts; i++)
            g_array_append_vals(
                ticks,
                (double[]){i ? interpolate(blend, at, rows, start + share * i / parts) : from}, 1);
    }
    return g_array_append_vals(ticks, at + rows - 1, 1);
}

void kw_ruler_stretch(const KwRuler *ruler, double t, double *low, double *high) {
    const double *corners = (const double *)ruler->corners->data;
    const int next = kw_count_below(corners, (int)ruler->corners->len - 1, t);
    *high = corners[next];
    *low = corners[next] <= t || next == 0 ? *high : corners[next - 1];
}
