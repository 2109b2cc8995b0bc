// The best L2 fit over some control values, from the same local fits as the paper's operator.
#pragma once

#include "core/project/source.h"

typedef struct KwLeastSquares KwLeastSquares;

// For the `unknown` control values of `values`, which must outlive it. Where functions are linearly
// dependent, the values move as little as they can.
KwLeastSquares *kw_least_squares_new(KwSpline *values, const bool *unknown);
void kw_least_squares_free(KwLeastSquares *system);

// The unknown values of the element's functions must have been given a start.
void kw_least_squares_add(KwLeastSquares *system, const KwLocal *element, const KwLocalFit *fit);

// Stores the solution, which may be off by about `negligible`. It means nothing once cancelled.
void kw_least_squares_solve(KwLeastSquares *system, double negligible, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwLeastSquares, kw_least_squares_free)
