// A sparse, symmetric, positive definite system, solved by conjugate gradients.
//
// The preconditioner is Cholesky's factorisation without fill. On the Gramian of a tensor basis
// that is exact, and so on that of a T-mesh a few iterations suffice. All is in long double,
// because normal equations square the condition of the basis.
#pragma once

#include "core/base/api.h"

typedef struct KwSparse KwSparse;

KwSparse *kw_sparse_new(int size);
void kw_sparse_free(KwSparse *matrix);

// Adds to entries of `row` in the lower triangle. Every diagonal entry must get a value.
void kw_sparse_add(KwSparse *matrix, int row, const int *columns, const long double *values,
                   int count);

// Multiplies the diagonal.
void kw_sparse_damp(KwSparse *matrix, long double factor);

// Makes room from the first entry of each row on, which makes the factorisation complete.
void kw_sparse_fill(KwSparse *matrix);

// Replaces right sides, which lie one after the other, by their solutions, which may be off by
// about `negligible`. The first call ends the adding. Once cancelled, it leaves numbers that mean
// nothing.
void kw_sparse_solve(KwSparse *matrix, long double *values, int sides, double negligible,
                     GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSparse, kw_sparse_free)
