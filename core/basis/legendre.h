// Polynomials on an element as series of orthonormal Legendre polynomials, the element being
// mapped to [-1, 1] and given measure 1.
//
// This basis diagonalises the Gramian, so a best fit is a truncation and nothing is inverted. On an
// element of length h, term k of a smooth function is of size h^k and is computed to its own
// relative accuracy, which Bernstein coefficients cannot offer. That is what lets reconstruction
// extrapolate from very short elements; long double supplies the exponent range for it.
#pragma once

#include "core/basis/knots.h"

typedef struct {
    long double term[KW_MAX_ORDER];
} KwSeries;

long double kw_series_dot(const KwSeries *a, const KwSeries *b, int degree);

// The degree + 1 Bernstein polynomials.
void kw_legendre_of_bernstein(int degree, KwSeries *series);

// The degree + 1 B-splines of knot span `span`, on its part [from, to].
void kw_legendre_of_basis(const KwKnots *knots, int span, double from, double to, KwSeries *series);

// The blossom of each Legendre polynomial of [from, to], up to `degree`, at `degree` arguments.
void kw_legendre_blossoms_on(int degree, double from, double to, const double *arguments,
                             KwSeries *blossoms);

// For each of `count` polynomials of degree `given` on `part` of `element`, and zero on the rest,
// adds the degree + 1 terms of its best fit on the element to `fits`.
void kw_legendre_add_fits(const KwSeries *pieces, int count, int given, const double part[2],
                          const double element[2], int degree, long double *fits);

// Gauss's rule on [0, 1].
void kw_legendre_gauss(int count, double *nodes, double *weights);
