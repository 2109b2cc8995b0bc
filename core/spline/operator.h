// A sparse matrix that acts along one direction of a net, and whose rows all sum to 1 (they give
// points) or all to 0 (they give derivatives).
//
// A row is applied to the differences from the entry with its largest weight. So a constant stays
// the same to the bit, and a row with one weight copies.
#pragma once

#include "core/spline/net.h"

typedef struct KwOperator KwOperator;

// Without rows. `source` is the basis of the columns, and must outlive the operator.
KwOperator *kw_operator_new(const KwKnots *source, bool derivative);
void kw_operator_free(KwOperator *op);

// Appends a row with `count` weights, for the functions from `first` on.
void kw_operator_add_row(KwOperator *op, int first, int count, const double *weights);

// The same for any functions.
void kw_operator_add_terms(KwOperator *op, const int *functions, const double *weights, int count);

// Appends the row once more.
void kw_operator_repeat_row(KwOperator *op, int row);

// The column that `row` copies, or -1 where it does more.
int kw_operator_copied(const KwOperator *op, int row);

KwNet kw_operator_apply(const KwOperator *op, const KwNet *net, int direction);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwOperator, kw_operator_free)
