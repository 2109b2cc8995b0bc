// An evaluator that shares no mathematics with the core: plain Cox-de Boor in long double.
#pragma once

#include "core/knotwork.h"

// The degree + 1 functions that are not zero at t. Returns the first. A periodic t is wrapped.
int reference_basis(const KwKnots *knots, long double t, long double *values);

void reference_point(const KwSpline *spline, const long double *at, long double point[3]);
double reference_distance_at(const KwSpline *a, const KwSpline *b, const long double *at);

// The largest distance at a fixed number of places, spread evenly over the elements of both splines
// however short these are.
double reference_distance(const KwSpline *a, const KwSpline *b);

// The shape did not move: reference_distance() is within 1e-12 of the size of `before`.
void assert_same_shape(const KwSpline *before, const KwSpline *after);

typedef struct {
    long double at, weight;
} Node;

// Of Node: Gauss's rule with `order` points between all knots of `a` and `b`, over the domain of
// `b`. The weights sum to 1.
GArray *reference_quadrature(const KwKnots *a, const KwKnots *b, int order);

double reference_rms(const KwSpline *a, const KwSpline *b, int order);

// Solves by elimination with pivoting. Each of the n rows holds n coefficients and the right side,
// which becomes the solution.
void reference_solve(int n, long double *rows);
