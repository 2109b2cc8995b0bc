#include "core/body/analytic.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/base/vector.h"
#include "core/region/trim-curve.h"
#include "core/spline/raw.h"
#include "core/spline/spline-private.h"

#include <math.h>

// In radians: a rounded right angle is still one arc.
static const double ANGLE_ROUNDING = 1e-6;

// How far a refitted trim may stray, relative to the ranges.
static const double TRIM_TOLERANCE = 1e-7;

enum {
    MOST_ARCS = 8, // two turns
    DEEPEST_HALVING = 10
};

static int arc_count(KwInterval range) {
    return (int)fmax(1, ceil((range.to - range.from - ANGLE_ROUNDING) / G_PI_2));
}

static bool check_range(KwInterval range, GError **error) {
    if (range.from < range.to && (!range.angular || range.to - range.from <= MOST_ARCS * G_PI_2))
        return true;
    return kw_fail(error, KW_ERROR_INVALID, "the range %s to %s is %s", kw_number(range.from).text,
                   kw_number(range.to).text,
                   range.from < range.to ? _("over two turns") : _("empty"));
}

// Gives `raw` a new last direction, and returns the number of functions in it.
static int add_direction(KwRawSpline *raw, KwInterval range) {
    const int d = raw->directions++;
    const int p = raw->degree[d] = range.angular ? 2 : 1;
    const int spans = range.angular ? arc_count(range) : 1;
    raw->length[d] = p * (spans + 1) + 2;
    raw->knots[d] = g_new(double, raw->length[d]);
    for (int i = 0; i < raw->length[d]; i++) {
        const int border = MAX(i - 1, 0) / p;
        raw->knots[d][i] =
            border >= spans ? range.to : range.from + (range.to - range.from) * border / spans;
    }
    return p * spans + 1;
}

static int copy_direction(KwRawSpline *raw, const KwKnots *knots) {
    const int d = raw->directions++;
    const double *values = kw_knots_values(knots, &raw->length[d]);
    raw->knots[d] = g_memdup2(values, raw->length[d] * sizeof *values);
    raw->degree[d] = knots->degree;
    return knots->count;
}

static void make_room(KwRawSpline *raw, int count) {
    raw->dimension = 3;
    raw->count = count;
    raw->points = g_new0(double, 3 * (size_t)count);
    raw->weights = g_new0(double, count);
}

// Control point `index` of an arc. Returns its weight.
static double arc_point(const double *centre, const double *x, const double *y, KwInterval range,
                        int index, double *point) {
    const double step = (range.to - range.from) / (2 * arc_count(range));
    const double weight = index % 2 ? cos(step) : 1;
    const double angle = range.from + index * step;
    for (int c = 0; c < 3; c++)
        point[c] = centre[c] + (x[c] * cos(angle) + y[c] * sin(angle)) / weight;
    return weight;
}

KwSpline *kw_analytic_line(const double *origin, const double *direction, KwInterval range,
                           GError **error) {
    if (!check_range(range, error))
        return NULL;
    g_auto(KwRawSpline) raw = {0};
    make_room(&raw, add_direction(&raw, range));
    for (int i = 0; i < 6; i++)
        raw.points[i] = origin[i % 3] + direction[i % 3] * (i < 3 ? range.from : range.to);
    raw.weights[0] = raw.weights[1] = 1;
    return kw_raw_spline_finish(&raw, error);
}

KwSpline *kw_analytic_arc(const double *centre, const double *x, const double *y, KwInterval range,
                          GError **error) {
    if (!check_range(range, error))
        return NULL;
    g_auto(KwRawSpline) raw = {0};
    make_room(&raw, add_direction(&raw, range));
    for (int i = 0; i < raw.count; i++)
        raw.weights[i] = arc_point(centre, x, y, range, i, raw.points + 3 * i);
    return kw_raw_spline_finish(&raw, error);
}

KwSpline *kw_analytic_extrusion(const KwSpline *profile, const double *direction, KwInterval range,
                                GError **error) {
    if (!check_range(range, error))
        return NULL;
    g_auto(KwRawSpline) raw = {0};
    const int count = copy_direction(&raw, kw_space_knots(profile->space, 0));
    make_room(&raw, count * add_direction(&raw, range));
    for (int i = 0; i < raw.count; i++) {
        double *point = raw.points + 3 * (size_t)i;
        raw.weights[i] = kw_spline_point(profile, i % count, point);
        for (int c = 0; c < 3; c++)
            point[c] += direction[c] * (i < count ? range.from : range.to);
    }
    return kw_raw_spline_finish(&raw, error);
}

KwSpline *kw_analytic_revolution(const KwSpline *profile, const double *origin, const double *axis,
                                 KwInterval range, GError **error) {
    if (!check_range(range, error) ||
        !kw_space_check_size((2.0 * arc_count(range) + 1) * kw_spline_point_count(profile), error))
        return NULL;
    g_auto(KwRawSpline) raw = {0};
    const int count = add_direction(&raw, range);
    make_room(&raw, count * copy_direction(&raw, kw_space_knots(profile->space, 0)));
    for (int i = 0; i < raw.count; i++) {
        double x[3];
        double y[3];
        double centre[3];
        const double weight = kw_spline_point(profile, i / count, x);
        double height = 0;
        for (int c = 0; c < 3; c++)
            height += (x[c] - origin[c]) * axis[c];
        for (int c = 0; c < 3; c++) {
            centre[c] = origin[c] + height * axis[c];
            x[c] -= centre[c];
        }
        kw_cross(axis, x, y);
        raw.weights[i] = weight * arc_point(centre, x, y, range, i % count, raw.points + 3 * i);
    }
    return kw_raw_spline_finish(&raw, error);
}

KwSpline *kw_surface_swapped(const KwSpline *surface, GError **error) {
    g_auto(KwRawSpline) raw = {0};
    const int across = copy_direction(&raw, kw_space_knots(surface->space, 1));
    const int along = copy_direction(&raw, kw_space_knots(surface->space, 0));
    make_room(&raw, across * along);
    for (int i = 0; i < raw.count; i++)
        raw.weights[i] =
            kw_spline_point(surface, i / across + i % across * along, raw.points + 3 * (size_t)i);
    return kw_raw_spline_finish(&raw, error);
}

// Within an arc, the parameter is linear in the tangent of half the angle from its middle.
double kw_analytic_parameter(KwInterval range, double angle) {
    if (!range.angular || angle <= range.from || angle >= range.to)
        return angle;
    const double half = (range.to - range.from) / (2 * arc_count(range));
    const double middle = range.from + half * (2 * floor((angle - range.from) / (2 * half)) + 1);
    return middle + half * tan((angle - middle) / 2) / tan(half / 2);
}

typedef struct {
    const KwTrimPath *path;
    const KwInterval *ranges;
    GArray *knots, *points;
} Refit;

static void carried_point(const Refit *refit, double t, double point[3]) {
    refit->path->evaluate(refit->path->data, t, point);
    for (int d = 0; d < 2; d++)
        point[d] = kw_analytic_parameter(refit->ranges[d], point[d]);
}

static double slack_of(KwInterval range) {
    return TRIM_TOLERANCE * (range.to - range.from);
}

// Appends cubics through every other of seven points, halving until they pass the rest too.
static void refit_span(const Refit *refit, double from, double to, int depth) {
    double p[7][3];
    for (int i = 0; i < 7; i++)
        carried_point(refit, from + (to - from) * i / 6, p[i]);
    double cubic[3][2];
    bool close = true;
    for (int d = 0; d < 2; d++) {
        cubic[0][d] = (-5 * p[0][d] + 18 * p[2][d] - 9 * p[4][d] + 2 * p[6][d]) / 6;
        cubic[1][d] = (2 * p[0][d] - 9 * p[2][d] + 18 * p[4][d] - 5 * p[6][d]) / 6;
        cubic[2][d] = p[6][d];
        const double early = (5 * p[0][d] + 15 * p[2][d] - 5 * p[4][d] + p[6][d]) / 16 - p[1][d];
        const double late = (p[0][d] - 5 * p[2][d] + 15 * p[4][d] + 5 * p[6][d]) / 16 - p[5][d];
        close &= fmax(fabs(early), fabs(late)) <= refit->path->slack[d];
    }
    if (!close && depth < DEEPEST_HALVING) {
        refit_span(refit, from, (from + to) / 2, depth + 1);
        refit_span(refit, (from + to) / 2, to, depth + 1);
        return;
    }
    g_array_append_vals(refit->points, cubic, 6);
    g_array_append_vals(refit->knots, ((double[]){to, to, to}), 3);
}

KwSpline *kw_analytic_refit(const KwTrimPath *path, const KwInterval ranges[2], GError **error) {
    const KwKnots *knots = path->knots;
    const Refit refit = {path, ranges, g_array_new(false, false, sizeof(double)),
                         g_array_new(false, false, sizeof(double))};
    const double start = kw_knots_start(knots);
    double first[3];
    carried_point(&refit, start, first);
    g_array_append_vals(refit.points, first, 2);
    g_array_append_vals(refit.knots, ((double[]){start, start, start, start}), 4);
    for (int e = 0; e < knots->elements; e++)
        refit_span(&refit, kw_knots_border(knots, e), kw_knots_border(knots, e + 1), 0);
    g_array_append_vals(refit.knots, (double[]){kw_knots_end(knots)}, 1);

    g_auto(KwRawSpline) raw = {.directions = 1,
                               .degree = {3},
                               .length = {(int)refit.knots->len},
                               .dimension = 2,
                               .count = (int)refit.points->len / 2};
    raw.knots[0] = (double *)g_array_free(refit.knots, false);
    raw.points = (double *)g_array_free(refit.points, false);
    return kw_raw_spline_finish(&raw, error);
}

static void evaluate_curve(gconstpointer curve, double t, double point[3]) {
    point[1] = 0;
    kw_spline_evaluate(curve, &t, point);
}

KwSpline *kw_analytic_trim(const KwSpline *curve, const KwInterval ranges[2], GError **error) {
    if (!ranges[0].angular && !ranges[1].angular)
        return kw_spline_ref(curve);
    double low[3];
    double high[3];
    kw_spline_bounds(curve, low, high);
    const KwTrimPath path = {
        evaluate_curve, curve, curve->space->knots[0], {slack_of(ranges[0]), slack_of(ranges[1])}};
    if (high[0] - low[0] > path.slack[0] && high[1] - low[1] > path.slack[1])
        return kw_analytic_refit(&path, ranges, error);

    double ends[4];
    for (int i = 0; i < 4; i++) {
        double end[3];
        kw_curve_end(curve, i / 2, end);
        ends[i] = kw_analytic_parameter(ranges[i % 2], end[i % 2]);
    }
    return kw_curve_of_lines(ends, 2, 2, error);
}
