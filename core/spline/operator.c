#include "core/spline/operator.h"

#include <math.h>

typedef struct {
    int column;
    double weight;
} Term;

typedef struct {
    int pivot;
    guint first, count; // its terms, the pivot left out
} Row;

struct KwOperator {
    const KwKnots *source;
    bool derivative;
    GArray *rows;
    GArray *terms;
};

KwOperator *kw_operator_new(const KwKnots *source, bool derivative) {
    KwOperator *op = g_new(KwOperator, 1);
    *op = (KwOperator){
        .source = source,
        .derivative = derivative,
        .rows = g_array_new(false, false, sizeof(Row)),
        .terms = g_array_new(false, false, sizeof(Term)),
    };
    return op;
}

void kw_operator_free(KwOperator *op) {
    g_array_unref(op->rows);
    g_array_unref(op->terms);
    g_free(op);
}

static int column_of(const KwOperator *op, int first, const int *functions, int index) {
    return functions ? functions[index] : kw_knots_wrap(op->source, first + index);
}

static void add(KwOperator *op, int first, const int *functions, int count, const double *weights) {
    int largest = 0;
    for (int i = 1; i < count; i++)
        if (fabs(weights[i]) > fabs(weights[largest]))
            largest = i;

    Row row = {column_of(op, first, functions, largest), op->terms->len, 0};
    for (int i = 0; i < count; i++) {
        if (i != largest && weights[i] != 0) {
            Term term = {column_of(op, first, functions, i), weights[i]};
            g_array_append_val(op->terms, term);
            row.count++;
        }
    }
    g_array_append_val(op->rows, row);
}

void kw_operator_add_row(KwOperator *op, int first, int count, const double *weights) {
    add(op, first, NULL, count, weights);
}

void kw_operator_add_terms(KwOperator *op, const int *functions, const double *weights, int count) {
    add(op, 0, functions, count, weights);
}

void kw_operator_repeat_row(KwOperator *op, int row) {
    Row copy = g_array_index(op->rows, Row, row);
    g_array_append_val(op->rows, copy);
}

int kw_operator_copied(const KwOperator *op, int row) {
    const Row *found = &g_array_index(op->rows, Row, row);
    return found->count == 0 ? found->pivot : -1;
}

static void apply_row(const KwOperator *op, const Row *row, const double *restrict in, size_t lanes,
                      double *restrict out) {
    const double *pivot = in + row->pivot * lanes;
    // Unlike +0, -0 leaves every number as it is when added to it.
    for (size_t lane = 0; lane < lanes; lane++)
        out[lane] = -0.0;
    for (guint k = 0; k < row->count; k++) {
        const Term term = g_array_index(op->terms, Term, row->first + k);
        const double *other = in + term.column * lanes;
        for (size_t lane = 0; lane < lanes; lane++)
            out[lane] += term.weight * (other[lane] - pivot[lane]);
    }
    if (!op->derivative)
        for (size_t lane = 0; lane < lanes; lane++)
            out[lane] += pivot[lane];
}

KwNet kw_operator_apply(const KwOperator *op, const KwNet *net, int direction) {
    const KwNet product = kw_net_resized(net, direction, (int)op->rows->len);
    const size_t lanes = kw_net_lanes(net, direction);
    const size_t blocks = kw_net_blocks(net, direction);
    double *out = product.values;
    for (size_t block = 0; block < blocks; block++) {
        const double *in = net->values + block * net->size[direction] * lanes;
        for (guint row = 0; row < op->rows->len; row++, out += lanes)
            apply_row(op, &g_array_index(op->rows, Row, row), in, lanes, out);
    }
    return product;
}
