#include "core/formats/g2/loop.h"

#include "core/base/vector.h"
#include "core/formats/clamp.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Weights at the two ends of a curve that differ by less, relatively, are equal.
static const double SAME_WEIGHT = 1e-14;

// Beyond this ratio of the speeds at its ends, the knots of a curve would lose too many digits.
static const double STEEPEST_CHANGE = 1e3;

enum {
    MOST_PARTS = 256,  // of one span
    MOST_CURVES = 4096 // that a loop is cut into
};

// The same shape with a weight of 1 at both ends, or NULL. The change of parameter
// s → r s / (1 - s + r s) keeps the control points, and divides each weight by the product of
// those denominators at its inner knots. `curve` is clamped.
static KwSpline *with_unit_ends(const KwSpline *curve) {
    const KwKnots *knots = curve->space->knots[0];
    const int p = knots->degree;
    const int count = knots->count;
    const double ratio = curve->weights ? curve->weights[count - 1] / curve->weights[0] : 1;
    const double r = fabs(ratio - 1) > SAME_WEIGHT ? pow(ratio, 1.0 / p) : 1;
    if (fmax(r, 1 / r) > STEEPEST_CHANGE)
        return NULL;
    double *weights = g_new0(double, count);
    for (int i = 0; i < count; i++)
        weights[i] = curve->weights ? curve->weights[i] / curve->weights[0] : 1;
    double *values = g_memdup2(knots->values, (count + p + 1) * sizeof *values);
    const double start = kw_knots_start(knots);
    const double end = kw_knots_end(knots);
    for (int k = p + 1; r != 1 && k < count + p; k++) {
        const double s = (values[k] - start) / (end - start);
        const double denominator = 1 - s + r * s;
        for (int i = k - p; i < MIN(k, count); i++)
            weights[i] /= denominator;
        if (k < count)
            values[k] = CLAMP(start + (end - start) * r * s / denominator, values[k - 1], end);
    }
    weights[count - 1] = 1;
    KwKnots *changed = kw_knots_take(p, values, count + p + 1, false);
    g_autoptr(KwSpace) space = kw_space_take(1, &changed);
    return kw_spline_take(space, 2, g_memdup2(curve->points, 2 * sizeof(double) * count), weights);
}

static bool add_curve(GPtrArray *curves, const KwSpline *curve, bool rational) {
    g_autoptr(KwSpline) clamped = curve ? kw_spline_clamped(curve) : NULL;
    KwSpline *added = clamped && rational ? with_unit_ends(clamped) : g_steal_pointer(&clamped);
    if (added)
        g_ptr_array_add(curves, added);
    return added != NULL;
}

// The shorter a part, the nearer its weights come to 1, and its polygon to the curve.
static bool add_parts(GPtrArray *curves, const KwSpline *curve, int parts, bool rational) {
    const KwKnots *knots = curve->space->knots[0];
    if (parts == 0 || (knots->degree == 1 && !curve->weights))
        return add_curve(curves, curve, rational);
    for (int e = 0; e < knots->elements; e++) {
        const double from = kw_knots_border(knots, e);
        const double step = (kw_knots_border(knots, e + 1) - from) / parts;
        for (int i = 0; i < parts; i++) {
            const double to = i + 1 < parts ? from + (i + 1) * step : kw_knots_border(knots, e + 1);
            g_autoptr(KwSpline) part = kw_curve_part(curve, from + i * step, to, NULL);
            if (curves->len >= MOST_CURVES || !add_curve(curves, part, rational))
                return false;
        }
    }
    return true;
}

// With each span in so many parts, or with whole curves for 0. NULL if that cannot be done.
static GPtrArray *in_parts(const GPtrArray *given, int parts) {
    bool rational = false;
    for (guint i = 0; i < given->len; i++)
        rational |= ((const KwSpline *)given->pdata[i])->weights != NULL;
    g_autoptr(GPtrArray) curves = kw_curve_list_new();
    for (guint i = 0; i < given->len; i++)
        if (!add_parts(curves, given->pdata[i], parts, rational))
            return NULL;
    return g_steal_pointer(&curves);
}

static bool turns_once(const GPtrArray *curves) {
    g_autoptr(GArray) corners = g_array_new(false, false, sizeof(KwUv));
    for (guint i = 0; i < curves->len; i++) {
        for (int k = 1; k < kw_spline_point_count(curves->pdata[i]); k++) {
            double point[3];
            const double weight = kw_spline_point(curves->pdata[i], k, point);
            g_array_append_vals(corners, (&(KwUv){weight * point[0], weight * point[1]}), 1);
        }
    }
    double turned = 0;
    double heading = 0;
    for (guint i = 0; i <= corners->len; i++) {
        const KwUv from = g_array_index(corners, KwUv, i % corners->len);
        const KwUv to = g_array_index(corners, KwUv, (i + 1) % corners->len);
        const double next = atan2(to.v - from.v, to.u - from.u);
        turned += i > 0 ? remainder(next - heading, 2 * G_PI) : 0;
        heading = next;
    }
    return fabs(fabs(turned) - 2 * G_PI) < 1;
}

GPtrArray *kw_g2_loop_curves(const KwLoop *loop, bool *accepted) {
    *accepted = true;
    for (int parts = 0; parts <= MOST_PARTS; parts = MAX(2 * parts, 1)) {
        g_autoptr(GPtrArray) curves = in_parts(loop->curves, parts);
        if (curves && turns_once(curves))
            return g_steal_pointer(&curves);
    }
    *accepted = false;
    return g_ptr_array_ref(loop->curves);
}

double kw_g2_loop_gap(const GPtrArray *curves) {
    double gap = 0;
    for (guint i = 0; i < curves->len; i++) {
        double end[3];
        double start[3];
        kw_curve_end(curves->pdata[i], 1, end);
        kw_curve_end(curves->pdata[(i + 1) % curves->len], 0, start);
        gap = fmax(gap, kw_distance(end, start));
    }
    return gap;
}
