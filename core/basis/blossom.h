// Blossoms of the B-splines of one knot span. Each function fills degree + 1 weights, for the
// functions from span - degree to span.
#pragma once

#include "core/basis/knots.h"

// The blossom at `count` ascending arguments, where `count` is at least the degree: above it, the
// blossom of the degree-elevated polynomial. At the inner knots of a function of a finer basis
// whose support meets the span, the weights are that function's row of the refinement matrix. They
// are then found by convex combinations alone, and are exactly 0 and 1 where nothing changes.
void kw_knots_blossom(const KwKnots *knots, int span, const double *arguments, int count,
                      double *weights);

// The derivative of the given order at t; order 0 gives the values.
void kw_knots_derivative(const KwKnots *knots, int span, double t, int order, double *weights);

// Orders 0 and 1 at the cost of one.
void kw_knots_values_and_slopes(const KwKnots *knots, int span, double t, double *values,
                                double *slopes);

// Bézier extraction on the part [from, to] of the span, into degree `degree`, which is at least
// that of the knots. Row j of `matrix` holds the weights of Bézier point j.
void kw_knots_bezier(const KwKnots *knots, int span, double from, double to, int degree,
                     double *matrix);

// The blossoms of the Bernstein polynomials of [from, to] at `degree` ascending arguments.
void kw_bernstein_blossom(int degree, double from, double to, const double *arguments,
                          double *weights);
