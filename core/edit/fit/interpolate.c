#include "core/edit/fit/interpolate.h"

#include "core/basis/blossom.h"
#include "core/spline/spline-private.h"

static KwKnots *averaged_knots(const double *at, int count, int degree) {
    double *values = g_new0(double, count + degree + 1);
    for (int i = degree + 1; i < count; i++) {
        for (int k = i - degree; k < i; k++)
            values[i] += at[k];
        values[i] /= degree;
    }
    for (int i = count; i <= count + degree; i++)
        values[i] = 1;
    return kw_knots_take(degree, values, count + degree + 1, false);
}

KwSpline *kw_curve_interpolate(const double *points, int dimension, const double *at, int count,
                               int degree) {
    KwKnots *knots = averaged_knots(at, count, degree);
    g_autoptr(KwSpace) space = kw_space_take(1, &knots);
    const size_t order = degree + 1;
    const size_t width = dimension;
    g_autofree double *rows = g_new0(double, count *order);
    g_autofree int *firsts = g_new0(int, count);
    double *solution = g_memdup2(points, sizeof *points * count * width);

    // The matrix is totally positive, so elimination needs no pivoting, and it fills nothing in.
    for (int i = 0; i < count; i++) {
        const int span = knots->spans[kw_knots_find(knots, at[i])];
        const int first = firsts[i] = span - degree;
        double *row = rows + i * order;
        kw_knots_derivative(knots, span, at[i], 0, row);
        for (int j = first; j < i; j++) {
            const double *above = rows + j * order;
            const double factor = row[j - first] / above[j - firsts[j]];
            for (int k = j + 1; k <= firsts[j] + degree; k++)
                row[k - first] -= factor * above[k - firsts[j]];
            for (size_t c = 0; c < width; c++)
                solution[i * width + c] -= factor * solution[j * width + c];
        }
    }
    for (int i = count - 1; i >= 0; i--)
        for (size_t c = 0; c < width; c++) {
            for (int k = i + 1; k <= firsts[i] + degree; k++)
                solution[i * width + c] -=
                    rows[i * order + k - firsts[i]] * solution[k * width + c];
            solution[i * width + c] /= rows[i * order + i - firsts[i]];
        }
    return kw_spline_take(space, dimension, solution, NULL);
}
