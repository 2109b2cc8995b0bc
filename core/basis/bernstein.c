#include "core/basis/bernstein-private.h"

#include "core/basis/binomial.h"
#include "core/basis/legendre.h"

static bool is_degree(int degree) {
    return degree >= 0 && degree <= KW_MAX_DEGREE;
}

// One level of de Casteljau's triangle: from degree - 1 to degree.
static void raise_at(int degree, double t, double *values) {
    values[degree] = t * values[degree - 1];
    for (int i = degree - 1; i > 0; i--)
        values[i] = (1 - t) * values[i] + t * values[i - 1];
    values[0] *= 1 - t;
}

void kw_bernstein_fill(int degree, double t, double *values) {
    values[0] = 1;
    for (int level = 1; level <= degree; level++)
        raise_at(level, t, values);
}

void kw_bernstein_values(int degree, double t, double *values) {
    g_return_if_fail(is_degree(degree) && values);
    kw_bernstein_fill(degree, t, values);
}

void kw_bernstein_interval(int degree, double from, double to, double *matrix) {
    g_return_if_fail(is_degree(degree) && matrix);
    for (int j = 0; j <= degree; j++) {
        double *row = matrix + j * (degree + 1);
        kw_bernstein_fill(j, to, row);
        for (int level = j + 1; level <= degree; level++)
            raise_at(level, from, row);
    }
}

void kw_bernstein_gramian(int degree, double *matrix) {
    g_return_if_fail(is_degree(degree) && matrix);
    for (int j = 0; j <= degree; j++)
        for (int k = 0; k <= degree; k++)
            *matrix++ = (double)(kw_binomial(degree, j) * kw_binomial(degree, k) /
                                 (kw_binomial(2 * degree, j + k) * (2 * degree + 1)));
}

void kw_bernstein_gramian_inverse(int degree, double *matrix) {
    g_return_if_fail(is_degree(degree) && matrix);
    const int p = degree;
    for (int j = 0; j <= p; j++) {
        for (int k = 0; k <= p; k++) {
            long double sum = 0;
            for (int i = 0; i <= MIN(j, k); i++)
                sum += (2 * i + 1) * kw_binomial(p - i, p - j) * kw_binomial(p - i, p - k) *
                       kw_binomial(p + i + 1, p - j) * kw_binomial(p + i + 1, p - k);
            sum /= kw_binomial(p, j) * kw_binomial(p, k);
            *matrix++ = (double)((j + k) % 2 ? -sum : sum);
        }
    }
}

void kw_bernstein_elevation(int low, int high, double *matrix) {
    g_return_if_fail(is_degree(low) && is_degree(high) && low <= high && matrix);
    for (int i = 0; i <= low; i++)
        for (int j = 0; j <= high; j++)
            *matrix++ = (double)(kw_binomial(low, i) * kw_binomial(high - low, j - i) /
                                 kw_binomial(high, j));
}

// Cutting off a Legendre series is the best fit, and avoids the normal equations of E.
void kw_bernstein_reduction(int high, int low, double *matrix) {
    g_return_if_fail(is_degree(low) && is_degree(high) && low <= high && matrix);
    g_autofree KwSeries *series = g_new(KwSeries, high + 1);
    kw_legendre_of_bernstein(high, series);

    for (int j = 0; j <= low; j++) {
        double ends[KW_MAX_DEGREE];
        for (int k = 0; k < low; k++)
            ends[k] = k < j ? 1 : -1;
        KwSeries blossoms;
        kw_legendre_blossoms_on(low, -1, 1, ends, &blossoms);
        for (int i = 0; i <= high; i++)
            matrix[i * (low + 1) + j] = (double)kw_series_dot(&series[i], &blossoms, low);
    }
}
