#include "core/spline/spline-private.h"

#include "core/base/bounds.h"
#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/base/vector.h"

#include <math.h>
#include <string.h>

// Measuring multiplies a coordinate by two weights, and squares distances: all must stay finite.
static const double LARGEST_WEIGHT = 1e50;

// How far a wrapped point may be from the one that it repeats, relative to the largest coordinate.
static const double REPEAT_TOLERANCE = 1e-14;

static KwBounds range_of_coordinates(const KwSpline *spline) {
    return kw_bounds_of(spline->points, (size_t)kw_spline_point_count(spline) * spline->dimension,
                        1);
}

bool kw_spline_in_range(const KwSpline *spline) {
    const KwBounds weights = kw_bounds_of(spline->weights ? spline->weights : (const double[]){1},
                                          spline->weights ? kw_spline_point_count(spline) : 1, 1);
    const KwBounds coordinates = range_of_coordinates(spline);
    return !weights.has_nan && weights.low[0] >= 1 / LARGEST_WEIGHT &&
           weights.high[0] <= LARGEST_WEIGHT && !coordinates.has_nan &&
           fmax(coordinates.high[0], -coordinates.low[0]) <= KW_LARGEST_COORDINATE;
}

static bool check_range(const KwSpline *spline, GError **error) {
    const int count = kw_spline_in_range(spline) ? 0 : kw_spline_point_count(spline);
    for (int i = 0; i < count; i++) {
        const double weight = spline->weights ? spline->weights[i] : 1;
        if (!(weight > 0))
            return kw_fail(error, KW_ERROR_INVALID, "weight %d is %s, but weights must be positive",
                           i, kw_number(weight).text);
        if (weight < 1 / LARGEST_WEIGHT || weight > LARGEST_WEIGHT)
            return kw_fail(error, KW_ERROR_INVALID, "weight %d is %s, outside the range %s to %s",
                           i, kw_number(weight).text, kw_number_rounded(1 / LARGEST_WEIGHT, 1).text,
                           kw_number_rounded(LARGEST_WEIGHT, 1).text);
        for (int c = 0; c < spline->dimension; c++) {
            const double x = spline->points[(size_t)i * spline->dimension + c];
            if (!(fabs(x) <= KW_LARGEST_COORDINATE))
                return kw_fail(error, KW_ERROR_INVALID,
                               "point %d has the coordinate %s, not a finite number within ±%s", i,
                               kw_number(x).text, kw_number(KW_LARGEST_COORDINATE).text);
        }
    }
    return true;
}

bool kw_spline_weights_vary(const KwSpline *spline) {
    for (int i = 1; spline->weights && i < kw_spline_point_count(spline); i++)
        if (spline->weights[i] != spline->weights[0])
            return true;
    return false;
}

static bool check_repeats(const KwSpline *spline, GError **error) {
    const double slack = REPEAT_TOLERANCE * kw_spline_magnitude(spline);
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        const int first = kw_space_wrap(spline->space, i);
        if (first == i)
            continue;
        double gap = 0;
        for (size_t c = 0, width = spline->dimension; c < width; c++)
            gap = hypot(gap, spline->points[i * width + c] - spline->points[first * width + c]);
        const double ratio = spline->weights ? spline->weights[i] / spline->weights[first] : 1;
        if (gap > slack || fabs(ratio - 1) > REPEAT_TOLERANCE)
            return kw_fail(error, KW_ERROR_INVALID,
                           "the spline is marked periodic, but point %d does not repeat point %d",
                           i, first);
    }
    return true;
}

bool kw_spline_check(const KwSpline *spline, GError **error) {
    return check_range(spline, error) && check_repeats(spline, error) &&
           (!spline->space->kind->check || spline->space->kind->check(spline, error));
}

KwSpline *kw_spline_new(const KwSpace *space, int dimension, int count, const double *points,
                        const double *weights, GError **error) {
    g_return_val_if_fail(space && (points || count <= 0), NULL);
    if (dimension < 1 || dimension > 3)
        return kw_fail_null(error, KW_ERROR_INVALID, "points have 1 to 3 coordinates, not %d",
                            dimension);
    if (count != kw_space_function_count(space))
        return kw_fail_null(error, KW_ERROR_INVALID,
                            "the knots and degrees call for %d control points, but there are %d",
                            kw_space_function_count(space), count);

    g_autoptr(KwSpline) spline =
        kw_spline_take(space, dimension, g_memdup2(points, sizeof *points * count * dimension),
                       g_memdup2(weights, sizeof *weights * count));
    if (space->extracted && !weights) {
        spline->weights = g_new0(double, count);
        for (int i = 0; i < count; i++)
            spline->weights[i] = 1;
    }
    return kw_spline_check(spline, error) ? g_steal_pointer(&spline) : NULL;
}

KwSpline *kw_spline_take(const KwSpace *space, int dimension, double *points, double *weights) {
    KwSpline *spline = g_atomic_rc_box_new0(KwSpline);
    spline->space = kw_space_ref(space);
    spline->dimension = dimension;
    spline->points = points;
    spline->weights = weights;
    return spline;
}

KwSpline *kw_spline_ref(const KwSpline *spline) {
    g_return_val_if_fail(spline, NULL);
    return g_atomic_rc_box_acquire((KwSpline *)spline);
}

static void finalize(gpointer data) {
    KwSpline *spline = data;
    kw_space_unref(spline->space);
    g_free(spline->points);
    g_free(spline->weights);
    g_clear_pointer(&spline->fields, g_ptr_array_unref);
}

void kw_spline_unref(KwSpline *spline) {
    g_return_if_fail(spline);
    g_atomic_rc_box_release_full(spline, finalize);
}

const KwSpace *kw_spline_space(const KwSpline *spline) {
    g_return_val_if_fail(spline, NULL);
    return spline->space;
}

int kw_spline_dimension(const KwSpline *spline) {
    g_return_val_if_fail(spline, 0);
    return spline->dimension;
}

int kw_spline_point_count(const KwSpline *spline) {
    g_return_val_if_fail(spline, 0);
    return kw_space_function_count(spline->space);
}

const double *kw_spline_points(const KwSpline *spline) {
    g_return_val_if_fail(spline, NULL);
    return spline->points;
}

const double *kw_spline_weights(const KwSpline *spline) {
    g_return_val_if_fail(spline, NULL);
    return spline->weights;
}

double kw_spline_point(const KwSpline *spline, int index, double point[3]) {
    for (int c = 0; c < 3; c++)
        point[c] =
            c < spline->dimension ? spline->points[(size_t)index * spline->dimension + c] : 0;
    return spline->weights ? spline->weights[index] : 1;
}

void kw_spline_bounds(const KwSpline *spline, double low[3], double high[3]) {
    const KwBounds all =
        kw_bounds_of(spline->points, kw_spline_point_count(spline), spline->dimension);
    memcpy(low, all.low, sizeof all.low);
    memcpy(high, all.high, sizeof all.high);
}

double kw_spline_size(const KwSpline *spline) {
    double low[3];
    double high[3];
    kw_spline_bounds(spline, low, high);
    return kw_distance(low, high);
}

double kw_spline_magnitude(const KwSpline *spline) {
    const KwBounds all = range_of_coordinates(spline);
    return fmax(all.high[0], -all.low[0]);
}

// The rows of `values` that `picks` names.
static double *gather(const double *values, int width, const int *picks, int count) {
    if (!values)
        return NULL;
    if (!picks)
        return g_memdup2(values, sizeof *values * count * width);
    double *gathered = g_new0(double, (size_t)count *width);
    for (int i = 0; i < count; i++)
        memcpy(gathered + (size_t)i * width, values + (size_t)picks[i] * width,
               width * sizeof *values);
    return gathered;
}

KwSpline *kw_spline_gather(const KwSpline *spline, const KwSpace *space, const int *picks) {
    const int count = kw_space_function_count(space);
    return kw_spline_take(space, spline->dimension,
                          gather(spline->points, spline->dimension, picks, count),
                          gather(spline->weights, 1, picks, count));
}

KwSpline *kw_spline_relabel(const KwSpline *spline, const KwSpace *space) {
    KwSpline *same = kw_spline_gather(spline, space, NULL);
    same->fields = spline->fields ? g_ptr_array_ref(spline->fields) : NULL;
    return same;
}

KwSpline *kw_spline_weight_function(const KwSpace *space, const double *weights) {
    return kw_spline_take(space, 1, gather(weights, 1, NULL, kw_space_function_count(space)), NULL);
}

KwSpline *kw_spline_with_point(const KwSpline *spline, int index, const double point[3],
                               double weight, GError **error) {
    const int count = kw_spline_point_count(spline);
    g_return_val_if_fail(index >= 0 && index < count, NULL);
    int dimension = spline->dimension;
    for (int c = dimension; c < 3; c++)
        if (point[c] != 0)
            dimension = c + 1;

    double *points = g_new0(double, (size_t)count *dimension);
    double *weights = spline->weights || weight != 1 ? g_new0(double, count) : NULL;
    const int changed = kw_space_wrap(spline->space, index);
    for (int i = 0; i < count; i++) {
        double old[3];
        const double old_weight = kw_spline_point(spline, i, old);
        const bool same = kw_space_wrap(spline->space, i) != changed;
        memcpy(points + (size_t)i * dimension, same ? old : point, dimension * sizeof *points);
        if (weights)
            weights[i] = same ? old_weight : weight;
    }
    g_autoptr(KwSpline) copy = kw_spline_take(spline->space, dimension, points, weights);
    copy->fields = spline->fields ? g_ptr_array_ref(spline->fields) : NULL;
    return kw_spline_check(copy, error) ? g_steal_pointer(&copy) : NULL;
}
