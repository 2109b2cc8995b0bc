// Points and derivatives at single parameters.
#include "core/basis/binomial.h"
#include "core/spline/spline-private.h"

#include <string.h>

// A derivative of the homogeneous spline: three weighted coordinates, then the weight.
typedef struct {
    double c[4];
} Homogeneous;

static Homogeneous homogeneous_derivative(const KwSpline *spline, const double *at,
                                          const int *orders) {
    Homogeneous sum = {{0}};
    spline->space->kind->derive(spline, at, orders, sum.c);
    return sum;
}

// The number of ways in which Leibniz's rule splits `lower` off `order`, and what remains.
static double split_order(const int *order, const int *lower, int *rest) {
    long double ways = 1;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        ways *= kw_binomial(order[d], lower[d]);
        rest[d] = order[d] - lower[d];
    }
    return (double)ways;
}

// Solves Leibniz's rule for (w x) in ascending order, through all lower derivatives.
static Homogeneous rational_derivative(const KwSpline *spline, const double *at,
                                       const int *orders) {
    const int size[KW_MAX_DIRECTIONS] = {orders[0] + 1, orders[1] + 1, orders[2] + 1};
    const int count = kw_grid_count(size);
    g_autofree Homogeneous *table = g_new0(Homogeneous, count);
    for (int i = 0; i < count; i++) {
        int order[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, order);
        table[i] = homogeneous_derivative(spline, at, order);
        for (int j = 0; j < i; j++) {
            int lower[KW_MAX_DIRECTIONS];
            int rest[KW_MAX_DIRECTIONS];
            kw_grid_place(size, j, lower);
            const double ways = split_order(order, lower, rest);
            for (int c = 0; ways > 0 && c < 3; c++)
                table[i].c[c] -= ways * table[kw_grid_index(size, rest)].c[3] * table[j].c[c];
        }
        for (int c = 0; c < 3; c++)
            table[i].c[c] /= table[0].c[3];
    }
    return table[count - 1];
}

void kw_spline_derivative(const KwSpline *spline, const double *at, const int *orders,
                          double *derivative) {
    g_return_if_fail(spline && at && orders && derivative);
    int padded[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < spline->space->directions; d++) {
        g_return_if_fail(orders[d] >= 0 && orders[d] <= KW_MAX_ORDER);
        padded[d] = orders[d];
    }
    const Homogeneous result = spline->weights ? rational_derivative(spline, at, padded)
                                               : homogeneous_derivative(spline, at, padded);
    memcpy(derivative, result.c, spline->dimension * sizeof *derivative);
}

void kw_spline_evaluate(const KwSpline *spline, const double *at, double *point) {
    kw_spline_derivative(spline, at, (const int[KW_MAX_DIRECTIONS]){0}, point);
}
