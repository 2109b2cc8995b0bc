#include "core/basis/polynomial.h"

#include <math.h>

KwPolynomial kw_polynomial_new(int first, int second) {
    return (KwPolynomial){{first, second}, g_new0(double, (size_t)first *second)};
}

void kw_polynomial_clear(KwPolynomial *polynomial) {
    g_clear_pointer(&polynomial->values, g_free);
}

KwPolynomial kw_polynomial_derivative(const KwPolynomial *polynomial, int d) {
    const int *order = polynomial->order;
    const KwPolynomial slope = kw_polynomial_new(order[0] - !d, order[1] - d);
    for (int j = 0; j < slope.order[1]; j++)
        for (int i = 0; i < slope.order[0]; i++) {
            const double *value = polynomial->values + (size_t)j * order[0] + i;
            slope.values[j * slope.order[0] + i] =
                (order[d] - 1) * (value[d ? order[0] : 1] - *value);
        }
    return slope;
}

// Multiplies or divides each coefficient by its binomials, with which a product is a convolution.
static void scale(const KwPolynomial *from, gboolean dividing, double factor, double *sums) {
    g_assert(sums);
    const int *order = from->order;
    double row = 1;
    for (int j = 0; j < order[1]; j++) {
        double both = row;
        for (int i = 0; i < order[0]; i++) {
            sums[j * order[0] + i] +=
                factor * from->values[j * order[0] + i] * (dividing ? 1 / both : both);
            both = both * (order[0] - 1 - i) / (i + 1);
        }
        row = row * (order[1] - 1 - j) / (j + 1);
    }
}

void kw_polynomial_add_product(KwPolynomial *sum, double factor, const KwPolynomial *a,
                               const KwPolynomial *b) {
    g_auto(KwPolynomial) product =
        kw_polynomial_new(a->order[0] + b->order[0] - 1, a->order[1] + b->order[1] - 1);
    g_autofree double *left = g_new0(double, kw_polynomial_count(a));
    g_autofree double *right = g_new0(double, kw_polynomial_count(b));
    scale(a, FALSE, 1, left);
    scale(b, FALSE, 1, right);
    for (int k = 0; k < kw_polynomial_count(a); k++)
        for (int j = 0; j < b->order[1]; j++) {
            double *row =
                product.values + (size_t)(k / a->order[0] + j) * product.order[0] + k % a->order[0];
            for (int i = 0; i < b->order[0]; i++)
                row[i] += left[k] * right[j * b->order[0] + i];
        }
    if (!sum->values)
        *sum = kw_polynomial_new(product.order[0], product.order[1]);
    scale(&product, TRUE, factor, sum->values);
}

KwPolynomial kw_polynomial_halve(KwPolynomial *polynomial, int d) {
    const int *order = polynomial->order;
    const KwPolynomial upper = kw_polynomial_new(order[0], order[1]);
    const ptrdiff_t steps[] = {1, order[0]};
    const ptrdiff_t step = steps[d];
    const int last = order[d] - 1;
    for (int k = 0; k < order[!d]; k++) {
        double *row = polynomial->values + k * steps[!d];
        for (int level = 0; level <= last; level++) {
            upper.values[k * steps[!d] + (last - level) * step] = row[last * step];
            for (int i = last; i > level; i--)
                row[i * step] = (row[i * step] + row[(i - 1) * step]) / 2;
        }
    }
    return upper;
}

void kw_polynomial_range(const KwPolynomial *polynomial, double range[2]) {
    range[0] = range[1] = polynomial->values[0];
    for (int i = 1; i < kw_polynomial_count(polynomial); i++) {
        range[0] = MIN(range[0], polynomial->values[i]);
        range[1] = MAX(range[1], polynomial->values[i]);
    }
}

double kw_polynomial_variation(const KwPolynomial *polynomial, int d) {
    const int *order = polynomial->order;
    double most = 0;
    for (int j = 0; j < order[1]; j++)
        for (int i = 0; i < order[0]; i++) {
            const double change = fabs(polynomial->values[j * order[0] + i] -
                                       polynomial->values[d ? i : j * order[0]]);
            most = MAX(most, change);
        }
    return most;
}
