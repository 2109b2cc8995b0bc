#include "core/basis/blossom.h"

#include "core/basis/knots-private.h"

#include <string.h>

// One level of the Cox-de Boor triangle, from `level` weights to level + 1. `inner` points at the
// first knot after the start of the span.
static void raise_at(const double *inner, int level, double t, const double *from, double *to) {
    double carried = 0;
    for (int i = 0; i < level; i++) {
        const double left = inner[i - level];
        const double right = inner[i];
        const double weight = from[i];
        to[i] = carried + (right - t) / (right - left) * weight;
        carried = (t - left) / (right - left) * weight;
    }
    to[level] = carried;
}

// Taken outwards from the span, each argument lies between the knots of every weight that is not
// zero yet.
static void order_outwards(const double *arguments, int count, double start, double *ordered) {
    int below = 0;
    while (below < count && arguments[below] < start)
        below++;
    for (int i = 0; i < count; i++)
        ordered[i] = i < count - below ? arguments[below + i] : arguments[count - 1 - i];
}

void kw_knots_blossom(const KwKnots *knots, int span, const double *arguments, int count,
                      double *weights) {
    const int p = knots->degree;
    double room[2 * KW_MAX_DEGREE];
    const double *local = kw_knots_around(knots, span, room);
    double ordered[KW_MAX_DEGREE];
    order_outwards(arguments, count, local[p - 1], ordered);
    weights[0] = 1;
    for (int level = 1; count == p && level <= p; level++)
        raise_at(local + p, level, ordered[level - 1], weights, weights);
    if (count == p)
        return;

    // After n arguments, mean[k] is the mean over all ways to choose k of them.
    double mean[KW_MAX_ORDER][KW_MAX_ORDER];
    mean[0][0] = 1;
    for (int n = 1; n <= count; n++) {
        for (int k = MIN(n, p); k >= MAX(1, n - (count - p)); k--) {
            double chosen[KW_MAX_ORDER];
            raise_at(local + p, k, ordered[n - 1], mean[k - 1], chosen);
            for (int i = 0; i <= k; i++)
                mean[k][i] = k == n ? chosen[i] : (k * chosen[i] + (n - k) * mean[k][i]) / n;
        }
    }
    memcpy(weights, mean[p], (p + 1) * sizeof *weights);
}

// The recursion of Cox and de Boor (the paper's section 2.3, “Univariate spline basis”).
void kw_knots_derivative(const KwKnots *knots, int span, double t, int order, double *weights) {
    const int p = knots->degree;
    if (order > p) {
        memset(weights, 0, (p + 1) * sizeof *weights);
        return;
    }

    double room[2 * KW_MAX_DEGREE];
    const double *local = kw_knots_around(knots, span, room);
    weights[0] = 1;
    for (int level = 1; level <= p - order; level++)
        raise_at(local + p, level, t, weights, weights);
    for (int level = p - order + 1; level <= p; level++) {
        double carried = 0;
        for (int i = 0; i < level; i++) {
            const double slope = level * weights[i] / (local[p + i] - local[p + i - level]);
            weights[i] = carried - slope;
            carried = slope;
        }
        weights[level] = carried;
    }
}

G_ALWAYS_INLINE static inline void cox_de_boor(const double *inner, int p, double t,
                                               double *restrict values, double *restrict slopes) {
    values[0] = 1;
#pragma GCC unroll 5
    for (int level = 1; level <= p; level++) {
        double carried = 0;
        double before = 0;
#pragma GCC unroll 5
        for (int i = 0; i < level; i++) {
            const double part = values[i] / (inner[i] - inner[i - level]);
            values[i] = carried + (inner[i] - t) * part;
            carried = (t - inner[i - level]) * part;
            slopes[i] = level * (before - part);
            before = part;
        }
        values[level] = carried;
        slopes[level] = level * before;
    }
}

// The usual degrees are constants, so that their loops are unrolled.
void kw_knots_values_and_slopes(const KwKnots *knots, int span, double t, double *values,
                                double *slopes) {
    const int p = knots->degree;
    double room[2 * KW_MAX_DEGREE];
    const double *inner = kw_knots_around(knots, span, room) + p;
    if (p == 3)
        cox_de_boor(inner, 3, t, values, slopes);
    else if (p == 5)
        cox_de_boor(inner, 5, t, values, slopes);
    else
        cox_de_boor(inner, p, t, values, slopes);
}

void kw_knots_bezier(const KwKnots *knots, int span, double from, double to, int degree,
                     double *matrix) {
    const int p = knots->degree;
    const int width = p + 1;
    for (int j = 0; j <= p; j++) {
        double ends[KW_MAX_DEGREE];
        for (int i = 0; i < p; i++)
            ends[i] = i < p - j ? from : to;
        kw_knots_blossom(knots, span, ends, p, matrix + j * width);
    }
    for (int n = p + 1; n <= degree; n++) {
        memcpy(matrix + n * width, matrix + (n - 1) * width, width * sizeof *matrix);
        for (int k = n * width - 1; k >= width; k--) {
            const int j = k / width;
            matrix[k] = (j * matrix[k - width] + (n - j) * matrix[k]) / n;
        }
    }
}

void kw_bernstein_blossom(int degree, double from, double to, const double *arguments,
                          double *weights) {
    double ends[2 * KW_MAX_ORDER];
    for (int i = 0; i < 2 * KW_MAX_ORDER; i++)
        ends[i] = i <= degree ? from : to;
    const KwKnots knots = {.degree = degree, .count = degree + 1, .values = ends};
    kw_knots_blossom(&knots, degree, arguments, degree, weights);
}
