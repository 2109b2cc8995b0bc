#include "core/formats/dxf/spline.h"

#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/formats/format.h"
#include "core/formats/raw-spline.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Rounding the numbers in a file opens a closed spline by less, relative to its size.
static const double ROUNDED_GAP = 1e-5;

enum {
    CLOSED = 1, // in group 70
    // Each sweep at least halves the error of the bends, so these leave only rounding.
    SWEEPS = 60,
};

// A cubic through points, with the lengths of the chords as its knot intervals.
typedef struct {
    int spans;
    double (*points)[3]; // one more than spans
    double *chords;
    bool closed;
    double tangents[2][3]; // zero where the end is free
} Fit;

// Drops repeated points, and closes the loop. `points` needs room for one more.
static void measure_chords(Fit *fit, int count) {
    for (int i = 1; i < count + fit->closed; i++) {
        const double *next = fit->points[i % count];
        const double *last = fit->points[fit->spans];
        const double chord = kw_distance(next, last);
        if (chord > 0) {
            fit->chords[fit->spans++] = chord;
            memmove(fit->points[fit->spans], next, sizeof *fit->points);
        }
    }
}

// The span before (side 0) or after (side 1) a point, or -1.
static int span_beside(const Fit *fit, int point, int side) {
    const int span = point - 1 + side;
    if (fit->closed)
        return (span + fit->spans) % fit->spans;
    return span < fit->spans ? span : -1;
}

// The second derivative at a point that makes the first continuous there, given its neighbours'.
static double bend_at(const Fit *fit, const double *bends, int point, int c) {
    double sum = 0;
    double width = 0;
    for (int side = 0; side < 2; side++) {
        const int span = span_beside(fit, point, side);
        const double sign = side ? 6 : -6;
        if (span >= 0) {
            const double chord = fit->chords[span];
            sum += sign * (fit->points[span + 1][c] - fit->points[span][c]) / chord -
                   chord * bends[span + side];
            width += chord;
        } else if (kw_length(fit->tangents[side]) > 0) {
            sum += sign * fit->tangents[side][c] / kw_length(fit->tangents[side]);
        } else {
            return 0;
        }
    }
    return sum / (2 * width);
}

// One coordinate of the control points, each of which is a blossom at a knot and its neighbours.
static void solve(const Fit *fit, int c, KwRawSpline *raw) {
    const int n = fit->spans;
    g_autofree double *bends = g_new0(double, n + 1);
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int i = 0; i <= n; i++)
            bends[i] = bend_at(fit, bends, i, c);
    for (int i = 0; i <= n; i++) {
        const int span = MIN(i, n - 1);
        const double h = fit->chords[span];
        const double turn = i < n ? -2 * bends[i] - bends[i + 1] : 2 * bends[n] + bends[n - 1];
        const double slope = (fit->points[span + 1][c] - fit->points[span][c]) / h + h * turn / 6;
        const double before = i > 0 ? fit->chords[i - 1] : 0;
        const double after = i < n ? h : 0;
        raw->points[3 * (i + 1) + c] =
            fit->points[i][c] + (after - before) / 3 * slope - before * after / 6 * bends[i];
    }
    raw->points[c] = fit->points[0][c];
    raw->points[3 * (n + 2) + c] = fit->points[n][c];
}

static bool read_fit(const KwDxfRecord *record, KwRawSpline *raw, GError **error) {
    int count = 0;
    double flags = 0;
    Fit fit = {0};
    g_autofree double *points = kw_dxf_list(record, 11, 3, &count, error);
    if (!points || !kw_dxf_number(record, 70, &flags, error) ||
        !kw_dxf_point(record, 12, fit.tangents[0], error) ||
        !kw_dxf_point(record, 13, fit.tangents[1], error))
        return false;
    points = g_renew(double, points, 3 * (count + 1));
    g_autofree double *chords = g_new0(double, count + 1);
    fit.points = (double(*)[3])points;
    fit.chords = chords;
    fit.closed = fmod(flags, 2) == CLOSED;
    measure_chords(&fit, count);
    if (fit.spans == 0)
        return kw_fail(error, KW_ERROR_INVALID,
                       "line %d: the spline has neither control points nor two fit points",
                       record->line);

    kw_raw_spline_clear(raw);
    *raw = (KwRawSpline){.directions = 1,
                         .degree = {3},
                         .length = {fit.spans + 7},
                         .dimension = 3,
                         .count = fit.spans + 3};
    double *knots = raw->knots[0] = g_new0(double, raw->length[0]);
    for (int i = 4; i < raw->length[0]; i++)
        knots[i] = knots[i - 1] + (i - 4 < fit.spans ? chords[i - 4] : 0);
    raw->points = g_new0(double, 3 * raw->count);
    for (int c = 0; c < 3; c++)
        solve(&fit, c, raw);
    return true;
}

// The stated counts and the periodic flag are often wrong, so only the numbers themselves are used.
static bool read_net(const KwDxfRecord *record, KwRawSpline *raw, GError **error) {
    double degree = 3;
    int weights = 0;
    raw->knots[0] = kw_dxf_list(record, 40, 1, &raw->length[0], error);
    raw->weights = raw->knots[0] ? kw_dxf_list(record, 41, 1, &weights, error) : NULL;
    if (!raw->weights || !kw_dxf_number(record, 71, &degree, error))
        return false;
    raw->degree[0] = (int)CLAMP(degree, 0, G_MAXSHORT);
    if (weights == 0)
        g_clear_pointer(&raw->weights, g_free);
    return weights == 0 || weights == raw->count ||
           kw_fail(error, KW_ERROR_INVALID, "line %d: there are %d weights for %d control points",
                   record->line, weights, raw->count);
}

KwSpline *kw_dxf_spline(const KwDxfRecord *record, GPtrArray *warnings, GError **error) {
    g_auto(KwRawSpline) raw = {.directions = 1, .dimension = 3};
    raw.points = kw_dxf_list(record, 10, 3, &raw.count, error);
    if (!raw.points)
        return NULL;
    const bool fitted = raw.count == 0;
    if (!(fitted ? read_fit(record, &raw, error) : read_net(record, &raw, error)))
        return NULL;
    KwSpline *spline = kw_raw_spline_finish(&raw, error);
    if (!spline)
        kw_blame_line(record->line, error);
    else if (fitted)
        kw_warn(warnings, "Splines with only fit points were interpolated by cubics; between the "
                          "points they may differ from the drawing.");
    return spline;
}

double kw_dxf_spline_gap(const KwDxfRecord *record, const KwSpline *spline) {
    double flags = 0;
    if (!kw_dxf_number(record, 70, &flags, NULL) || fmod(flags, 2) != CLOSED)
        return 0;
    double ends[2][3];
    kw_curve_end(spline, 0, ends[0]);
    kw_curve_end(spline, 1, ends[1]);
    const double gap = kw_distance(ends[0], ends[1]);
    return gap > ROUNDED_GAP * kw_spline_size(spline) ? gap : 0;
}
