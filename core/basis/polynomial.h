// Polynomials of two variables on the unit square, in Bernstein form.
#pragma once

#include <glib.h>

typedef struct {
    int order[2];
    double *values; // with the first variable running fastest
} KwPolynomial;

// All zero.
KwPolynomial kw_polynomial_new(int first, int second);
void kw_polynomial_clear(KwPolynomial *polynomial);

static inline int kw_polynomial_count(const KwPolynomial *polynomial) {
    return polynomial->order[0] * polynomial->order[1];
}

// The order along `d` is at least 2.
KwPolynomial kw_polynomial_derivative(const KwPolynomial *polynomial, int d);

// Adds `factor` a b to `sum`, which has the orders of that product or else no values yet.
void kw_polynomial_add_product(KwPolynomial *sum, double factor, const KwPolynomial *a,
                               const KwPolynomial *b);

// Keeps the lower half along `d`, and returns the upper.
KwPolynomial kw_polynomial_halve(KwPolynomial *polynomial, int d);

// The least and the largest coefficient, between which it stays.
void kw_polynomial_range(const KwPolynomial *polynomial, double range[2]);

// The largest difference between the ends of a row along `d`, or within it.
double kw_polynomial_variation(const KwPolynomial *polynomial, int d);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwPolynomial, kw_polynomial_clear)
