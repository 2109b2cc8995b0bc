// The Bernstein basis on [0, 1] and its operators. Matrices are row-major, in storage that the
// caller provides, and degrees run from 0 to KW_MAX_DEGREE.
//
// These are the paper's sections 2.1, “Univariate Bernstein basis”, 2.2.1, “Relations between
// Bernstein polynomials over different intervals”, 2.2.2, “The Gramian of the Bernstein basis and
// its inverse”, and E and D of 4.2, “p-adaptivity”. Projection applies them in the Legendre basis,
// where G is the identity and E and D pad and truncate.
#pragma once

#include "core/base/api.h"

G_BEGIN_DECLS

// The degree + 1 polynomials at t.
KW_API void kw_bernstein_values(int degree, double t, double *values);

// A, square: for coefficients c on [0, 1], A c are those of the same polynomial on [from, to].
KW_API void kw_bernstein_interval(int degree, double from, double to, double *matrix);

// G, square: the integrals over [0, 1] of the products of two polynomials. On the paper's
// interval [-1, 1] they are twice as large.
KW_API void kw_bernstein_gramian(int degree, double *matrix);
KW_API void kw_bernstein_gramian_inverse(int degree, double *matrix);

// E, (low + 1) × (high + 1): row i is polynomial i of degree `low` in the basis of degree `high`.
KW_API void kw_bernstein_elevation(int low, int high, double *matrix);

// D, (high + 1) × (low + 1): row i is the best L2 fit of degree `low` to polynomial i of degree
// `high`.
KW_API void kw_bernstein_reduction(int high, int low, double *matrix);

G_END_DECLS
