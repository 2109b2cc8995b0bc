#include "core/edit/offset/interpolant.h"

#include "core/basis/knots-private.h"
#include "core/spline/spline-private.h"

enum {
    STENCIL = 5,
};

typedef struct {
    const double *at, *values, *slack;
    int count, width;
    double *slopes;
    GArray *nodes; // the numbers of the samples at which spans end
} Samples;

// Those of the polynomial through the samples around each.
static double *slopes_of(const Samples *samples) {
    const double *at = samples->at;
    const int used = MIN(STENCIL, samples->count);
    double *slopes = g_new0(double, (size_t)samples->count * samples->width);
    for (int i = 0; i < samples->count; i++) {
        const int first = CLAMP(i - used / 2, 0, samples->count - used);
        for (int j = first; j < first + used; j++) {
            double term = j == i ? 0 : 1 / (at[j] - at[i]);
            for (int k = first; k < first + used; k++)
                term *= k == i || k == j ? 1 : (at[i] - at[k]) / (at[j] - at[k]);
            for (int c = 0; c < samples->width; c++)
                slopes[i * samples->width + c] += term * (samples->values[j * samples->width + c] -
                                                          samples->values[i * samples->width + c]);
        }
    }
    return slopes;
}

// Whether the line, or Hermite's cubic, between two samples passes those between them.
static bool passes(const Samples *samples, int from, int to, bool straight) {
    const int width = samples->width;
    const double length = samples->at[to] - samples->at[from];
    for (int i = from + 1; i < to; i++)
        for (int c = 0; c < width; c++) {
            const double s = (samples->at[i] - samples->at[from]) / length;
            const double rise = samples->values[to * width + c] - samples->values[from * width + c];
            const double bulge = s * (1 - s) *
                                 ((1 - s) * (length * samples->slopes[from * width + c] - rise) -
                                  s * (length * samples->slopes[to * width + c] - rise));
            const double value =
                samples->values[from * width + c] + s * rise + (straight ? 0 : bulge);
            if (!(fabs(value - samples->values[i * width + c]) <= samples->slack[c]))
                return false;
        }
    return true;
}

static void divide(Samples *samples, int from, int to) {
    if (passes(samples, from, to, false)) {
        g_array_append_val(samples->nodes, to);
        return;
    }
    divide(samples, from, (from + to) / 2);
    divide(samples, (from + to) / 2, to);
}

static KwSpline *curve_of(int degree, double *knots, int count, int width, double *points) {
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){kw_knots_take(degree, knots, count + degree + 1, false)});
    return kw_spline_take(space, width, points, NULL);
}

KwSpline *kw_interpolant(const double *at, const double *values, int count, int width,
                         const double *slack) {
    g_autoptr(GArray) nodes = g_array_new(false, false, sizeof(int));
    Samples samples = {at, values, slack, count, width, .nodes = nodes};
    g_autofree double *slopes = slopes_of(&samples);
    samples.slopes = slopes;
    const bool straight = passes(&samples, 0, count - 1, true);
    g_array_append_vals(nodes, (int[]){0, count - 1}, straight ? 2 : 1);
    if (!straight)
        divide(&samples, 0, count - 1);

    // The inner Bézier points of each span, between the two ends.
    const int *node = (const int *)nodes->data;
    const int inner = straight ? 0 : 2 * ((int)nodes->len - 1);
    const int degree = straight ? 1 : 3;
    double *knots = g_new0(double, inner + degree + 3);
    double *points = g_new0(double, (size_t)(inner + 2) * width);
    for (int i = 0; i < inner + degree + 3; i++)
        knots[i] = at[node[CLAMP((i - degree + 1) / 2, 0, (int)nodes->len - 1)]];
    for (int i = 0; i < inner + 2; i++) {
        const int own = node[straight ? i : i / 2];
        const int other = i == 0 || i == inner + 1 ? own : node[i % 2 ? i / 2 + 1 : i / 2 - 1];
        for (int c = 0; c < width; c++)
            points[i * width + c] =
                values[own * width + c] + (at[other] - at[own]) / 3 * slopes[own * width + c];
    }
    return curve_of(degree, knots, inner + 2, width, points);
}
