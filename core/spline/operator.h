// A sparse matrix that acts along one direction of a net.
#pragma once

#include "core/spline/net.h"

typedef struct KwOperator KwOperator;

// Rows that give points or derivatives are applied to the differences from the entry with their
// largest weight. So a constant stays the same to the bit, and a row with one weight copies.
typedef enum {
    KW_ROWS_POINTS,      // each sums to 1
    KW_ROWS_DERIVATIVES, // each sums to 0
    KW_ROWS_ANY,
} KwRowKind;

// Without rows. `source`, unless NULL, is the basis of the columns, which wrap around if it is
// periodic. It must outlive the operator.
KwOperator *kw_operator_new(const KwKnots *source, KwRowKind kind);
void kw_operator_free(KwOperator *op);

// Appends a row with `count` weights, for the functions from `first` on.
void kw_operator_add_row(KwOperator *op, int first, int count, const double *weights);

// The same for any functions.
void kw_operator_add_terms(KwOperator *op, const int *functions, const double *weights, int count);

// Appends a row that copies `column`.
void kw_operator_add_copy(KwOperator *op, int column);

// The column that `row` copies, or -1 where it does more.
int kw_operator_copied(const KwOperator *op, int row);

KwNet kw_operator_apply(const KwOperator *op, const KwNet *net, int direction);

// The same into the rows of `result` from `first` on.
void kw_operator_apply_into(const KwOperator *op, const KwNet *net, int direction,
                            const KwNet *result, int first);

// Applies one operator per direction, from u on, where NULL leaves a direction as it is. The net,
// of a surface or volume, is taken a few layers at a time, so nothing of full size is made but the
// product.
KwNet kw_operators_apply(const KwOperator *const ops[KW_MAX_DIRECTIONS], const KwNet *net);

// Of that product, only the layers `from` to `to` of direction `last`, beyond which the net has no
// extent. `net` may itself be a part, whose first layer is `offset`.
KwNet kw_operators_apply_layers(const KwOperator *const ops[KW_MAX_DIRECTIONS], const KwNet *net,
                                int last, int offset, int from, int to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwOperator, kw_operator_free)
