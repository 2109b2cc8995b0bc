// A sparse, symmetric, positive definite system, solved by conjugate gradients.
//
// The preconditioner is Cholesky's factorisation without fill. On the Gramian of a tensor basis
// that is exact, and so on that of a T-mesh a few iterations suffice. All is in long double,
// because normal equations square the condition of the basis.
#pragma once

#include "core/base/api.h"

typedef struct KwSparse KwSparse;

KwSparse *kw_sparse_new(void);
void kw_sparse_free(KwSparse *matrix);

// Fills the lower triangle by rows, columns ascending. The diagonal entry ends its row.
void kw_sparse_add(KwSparse *matrix, int column, long double value);

// Replaces right sides, which lie one after the other, by their solutions. After the first call no
// more can be added. Once cancelled, it leaves numbers that mean nothing.
void kw_sparse_solve(KwSparse *matrix, long double *values, int sides, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSparse, kw_sparse_free)
