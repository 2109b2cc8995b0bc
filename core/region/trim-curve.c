#include "core/region/trim-curve.h"

#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/spline/net.h"

#include <math.h>
#include <string.h>

// A range that ends this close to the end of the domain, relative to its length, was meant to end
// there: files round the two separately.
static const double RANGE_ROUNDING = 1e-7;

static KwSpace *take_knots(int degree, double *values, int length) {
    KwKnots *knots = kw_knots_take(degree, values, length, false);
    return kw_space_take(1, &knots);
}

KwSpline *kw_curve_of_lines(const double *points, int dimension, int count, GError **error) {
    if (count < 2)
        return kw_fail_null(error, KW_ERROR_INVALID, "a line needs 2 points, not %d", count);
    double *values = g_new(double, count + 2);
    for (int i = 0; i < count + 2; i++)
        values[i] = CLAMP(i - 1, 0, count - 1);
    g_autoptr(KwSpace) space = take_knots(1, values, count + 2);
    return kw_spline_new(space, dimension, count, points, NULL, error);
}

KwSpline *kw_curve_planar(const KwSpline *curve) {
    if (curve->dimension == 2)
        return kw_spline_ref(curve);
    const int count = kw_spline_point_count(curve);
    double *points = g_new0(double, 2 * (size_t)count + 1);
    for (int i = 0; i < count; i++)
        kw_spline_point(curve, i, points + 2 * i);
    return kw_spline_take(curve->space, 2, points,
                          g_memdup2(curve->weights, count * sizeof(double)));
}

static double *backwards(const double *rows, int count, size_t width) {
    double *copy = rows ? g_new0(double, count *width) : NULL;
    for (int i = 0; copy && i < count; i++)
        memcpy(copy + i * width, rows + (count - 1 - i) * width, width * sizeof *rows);
    return copy;
}

// With t replaced by sum - t.
static KwSpline *mirrored(const KwSpline *curve, double sum) {
    const KwKnots *knots = kw_space_knots(curve->space, 0);
    const int length = knots->count + knots->degree + 1;
    double *values = backwards(knots->values, length, 1);
    for (int i = 0; i < length; i++)
        values[i] = sum - values[i];
    g_autoptr(KwSpace) space = take_knots(knots->degree, values, length);
    return kw_spline_take(space, curve->dimension,
                          backwards(curve->points, knots->count, curve->dimension),
                          backwards(curve->weights, knots->count, 1));
}

KwSpline *kw_curve_reversed(const KwSpline *curve) {
    const KwKnots *knots = kw_space_knots(curve->space, 0);
    return mirrored(curve, kw_knots_start(knots) + kw_knots_end(knots));
}

// The curve from `t` on, by de Boor's algorithm.
static KwSpline *rest_from(const KwSpline *curve, double t) {
    const KwKnots *knots = kw_space_knots(curve->space, 0);
    if (t - kw_knots_start(knots) <= RANGE_ROUNDING * (kw_knots_end(knots) - t))
        return kw_spline_ref(curve);
    const int p = knots->degree;
    const int first = knots->spans[kw_knots_find(knots, t)] - p;
    const int count = knots->count - first;

    g_auto(KwNet) whole = kw_net_of(curve);
    g_auto(KwNet) net = kw_net_resized(&whole, 0, count);
    memcpy(net.values, whole.values + (size_t)first * net.width,
           kw_net_length(&net) * sizeof(double));
    double *values = g_memdup2(knots->values + first, (count + p + 1) * sizeof *values);
    for (int round = 1; round <= p; round++) {
        for (int i = 0; i + round <= p; i++) {
            const double share = (t - values[i + round]) / (values[i + p + 1] - values[i + round]);
            for (int c = i * net.width; c < (i + 1) * net.width; c++)
                net.values[c] += share * (net.values[c + net.width] - net.values[c]);
        }
    }
    for (int i = 0; i <= p; i++)
        values[i] = t;
    g_autoptr(KwSpace) space = take_knots(p, values, count + p + 1);
    return kw_net_to_spline(&net, space);
}

KwSpline *kw_curve_part(const KwSpline *curve, double from, double to, GError **error) {
    const KwKnots *knots = kw_space_knots(curve->space, 0);
    const double low = fmax(fmin(from, to), kw_knots_start(knots));
    const double high = fmin(fmax(from, to), kw_knots_end(knots));
    if (!(low < high))
        return kw_fail_null(error, KW_ERROR_INVALID, "the range %s to %s holds none of the curve",
                            kw_number(from).text, kw_number(to).text);
    // Negating knots is exact.
    g_autoptr(KwSpline) tail = rest_from(curve, low);
    g_autoptr(KwSpline) turned = mirrored(tail, 0);
    g_autoptr(KwSpline) cut = rest_from(turned, -high);
    g_autoptr(KwSpline) part = mirrored(cut, 0);
    return from < to ? g_steal_pointer(&part) : kw_curve_reversed(part);
}

void kw_curve_end(const KwSpline *curve, int side, double point[3]) {
    const KwKnots *knots = kw_space_knots(curve->space, 0);
    const double t = side ? kw_knots_end(knots) : kw_knots_start(knots);
    point[1] = point[2] = 0;
    kw_spline_evaluate(curve, &t, point);
}
