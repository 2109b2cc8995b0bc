#include "core/edit/fit/fit.h"

#include "core/base/bounds.h"
#include "core/base/fail.h"
#include "core/base/length.h"
#include "core/base/vector.h"
#include "core/edit/fit/corners.h"
#include "core/edit/fit/departure.h"
#include "core/edit/fit/knot-search.h"
#include "core/spline/spline-private.h"

#include <float.h>
#include <string.h>

// A point repeats the one before it within this fraction of the length of the list.
static const double REPEAT = 1e-10;

// Ends within the tolerance of each other meet, unless that is more than this fraction of the
// length.
static const double WIDEST_SEAM = 0.02;

// The least tolerance, in roundings of the largest coordinate.
static const double ROUNDINGS = 16;

enum {
    USUAL_DEGREE = 3
};

static GArray *polygon_of(const double *points, int dimension, int count) {
    g_autoptr(GArray) all = kw_polygon_new();
    for (int i = 0; i < count; i++) {
        double place[3] = {0};
        memcpy(place, points + (size_t)i * dimension, dimension * sizeof *place);
        kw_polygon_add(all, place);
    }
    GArray *polygon = kw_polygon_new();
    for (int i = 0; i < count; i++) {
        const double *place = kw_polygon_at(all, i)->place;
        const bool repeats =
            i > 0 && kw_distance(place, kw_polygon_at(polygon, kw_polygon_sides(polygon))->place) <=
                         REPEAT * kw_polygon_length(all);
        if (repeats && i == count - 1)
            g_array_set_size(polygon, polygon->len - 1);
        if (!repeats || i == count - 1)
            kw_polygon_add(polygon, place);
    }
    return polygon;
}

// Closes `polygon` if its ends meet, or nearly so and smoothly.
static KwOutline read_outline(GArray *polygon, double tolerance) {
    const KwPolygonVertex first = *kw_polygon_at(polygon, 0);
    const KwPolygonVertex last = *kw_polygon_at(polygon, kw_polygon_sides(polygon));
    const double gap = kw_distance(first.place, last.place);
    const bool meet = gap <= REPEAT * last.run;
    if (polygon->len > 3 && (meet || gap <= fmin(tolerance, WIDEST_SEAM * last.run))) {
        g_array_set_size(polygon, polygon->len - meet);
        kw_polygon_add(polygon, first.place);
        KwOutline outline = kw_outline_of(polygon, true, tolerance);
        kw_outline_find_corners(&outline);
        if (meet || kw_outline_runs_on(&outline))
            return outline;
        kw_outline_clear(&outline);
        g_array_set_size(polygon, polygon->len - 1);
    }
    const KwOutline outline = kw_outline_of(polygon, false, tolerance);
    kw_outline_find_corners(&outline);
    return outline;
}

static KwSpline *with_dimension(const KwSpline *curve, int dimension) {
    const size_t count = kw_spline_point_count(curve);
    double *points = g_new(double, count *dimension);
    for (size_t i = 0; i < count; i++)
        memcpy(points + i * dimension, curve->points + 3 * i, dimension * sizeof *points);
    return kw_spline_take(curve->space, dimension, points, NULL);
}

static KwSpline *fit_polygon(GArray *polygon, const KwFitOptions *options, KwFitReport *report,
                             GCancellable *cancellable) {
    const int degree =
        MIN(options->degree ? options->degree : USUAL_DEGREE, kw_polygon_sides(polygon));
    g_auto(KwOutline) outline = read_outline(polygon, options->tolerance);
    *report = (KwFitReport){.closed = outline.closed,
                            .method = options->method == KW_METHOD_BEZIER ? KW_METHOD_BEZIER
                                                                          : KW_METHOD_L2};
    for (int i = 0; i < kw_outline_count(&outline); i++)
        report->corners += kw_outline_at(&outline, i)->corner;

    g_auto(KwCorridor) by_length = kw_corridor_of(polygon, &outline, KW_BY_LENGTH, degree > 1);
    g_auto(KwCorridor) centripetal = kw_corridor_of(polygon, &outline, KW_CENTRIPETAL, degree > 1);
    g_autoptr(KwSpline) first = kw_corridor_fit(&by_length, degree, report->method, cancellable);
    g_autoptr(KwSpline) second = kw_corridor_fit(&centripetal, degree, report->method, cancellable);
    const bool lighter =
        second && (!first || kw_spline_point_count(second) < kw_spline_point_count(first));
    KwSpline *best = lighter ? g_steal_pointer(&second) : g_steal_pointer(&first);
    if (best && !g_cancellable_is_cancelled(cancellable))
        kw_corridor_measure(lighter ? &centripetal : &by_length, polygon, best, report);
    return best;
}

KwSpline *kw_curve_fit(const double *points, int dimension, int count, const KwFitOptions *options,
                       KwFitReport *report, GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(dimension >= 1 && dimension <= 3, NULL);
    if (!(options->tolerance > 0))
        return kw_fail_null(error, KW_ERROR_REFUSED, "a tolerance must be positive");
    if (options->degree < 0 || options->degree > KW_MAX_DEGREE)
        return kw_fail_null(error, KW_ERROR_REFUSED, "the degree must be from 1 to %d",
                            KW_MAX_DEGREE);
    const KwBounds bounds = kw_bounds_of(points, (size_t)count * dimension, 1);
    const double magnitude = fmax(-bounds.low[0], bounds.high[0]);
    if (bounds.has_nan || magnitude > KW_LARGEST_COORDINATE)
        return kw_fail_null(error, KW_ERROR_REFUSED, "a coordinate is not a number within ±1e100");
    g_autoptr(GArray) polygon = polygon_of(points, dimension, count);
    if (polygon->len < 2)
        return kw_fail_null(error, KW_ERROR_REFUSED, "a curve needs two different points");

    g_autoptr(KwSpline) curve = options->tolerance >= ROUNDINGS * DBL_EPSILON * magnitude
                                    ? fit_polygon(polygon, options, report, cancellable)
                                    : NULL;
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (!curve)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "the tolerance %s is below the rounding error of these points",
                            kw_length_given(options->tolerance, options->units).text);
    return with_dimension(curve, dimension);
}
