#include "core/spline/operator.h"

#include "core/base/parallel.h"
#include "core/base/simd.h"

#include <math.h>
#include <string.h>

enum {
    // Quads whose sums stay in registers.
    WIDE = 6,
    // Layers that are made at once. Those at the ends of a slab are read for its neighbours too.
    SLAB = 32,
};

typedef struct {
    int column;
    double weight;
} Term;

typedef struct {
    int pivot;
    guint first, count; // its terms, the pivot left out if differences are taken from it
} Row;

struct KwOperator {
    const KwKnots *source;
    KwRowKind kind;
    GArray *rows;
    GArray *terms;
};

KwOperator *kw_operator_new(const KwKnots *source, KwRowKind kind) {
    KwOperator *op = g_new(KwOperator, 1);
    *op = (KwOperator){
        .source = source,
        .kind = kind,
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
    if (functions)
        return functions[index];
    return op->source ? kw_knots_wrap(op->source, first + index) : first + index;
}

static void add(KwOperator *op, int first, const int *functions, int count, const double *weights) {
    int largest = 0;
    for (int i = 1; i < count; i++)
        if (fabs(weights[i]) > fabs(weights[largest]))
            largest = i;

    Row row = {column_of(op, first, functions, largest), op->terms->len, 0};
    g_array_set_size(op->terms, row.first + count);
    for (int i = 0; i < count; i++)
        if ((i != largest || op->kind == KW_ROWS_ANY) && weights[i] != 0)
            g_array_index(op->terms, Term, row.first + row.count++) =
                (Term){column_of(op, first, functions, i), weights[i]};
    g_array_set_size(op->terms, row.first + row.count);
    g_array_append_val(op->rows, row);
}

void kw_operator_add_row(KwOperator *op, int first, int count, const double *weights) {
    add(op, first, NULL, count, weights);
}

void kw_operator_add_terms(KwOperator *op, const int *functions, const double *weights, int count) {
    add(op, 0, functions, count, weights);
}

void kw_operator_add_copy(KwOperator *op, int column) {
    const Row row = {.pivot = column};
    g_array_append_val(op->rows, row);
}

int kw_operator_copied(const KwOperator *op, int row) {
    const Row *found = &g_array_index(op->rows, Row, row);
    return found->count == 0 ? found->pivot : -1;
}

// Some rows of an operator at work on one block of a net.
typedef struct {
    const KwOperator *op;
    int from, to;
    size_t lanes;
    const double *in;
    int offset;  // the column that `in` starts at
    bool padded; // one more number may be read after the block
    double *out; // for row `from`
} Pass;

static inline const double *column_in(const Pass *pass, int column, size_t lane) {
    return pass->in + (column - pass->offset) * pass->lanes + lane;
}

// `count` quads of a row, from `lane` on. Unlike +0, -0 leaves every number as it is when added.
KW_KERNEL void combine_quads(const Pass *pass, KwRowKind kind, Row row, size_t lane, int count,
                             KwQuad *restrict out) {
    static const KwQuad ZEROS[WIDE];
    const KwQuad *pivot =
        kind == KW_ROWS_ANY ? ZEROS : (const KwQuad *)column_in(pass, row.pivot, lane);
    const Term *terms = (const Term *)pass->op->terms->data + row.first;
    KwQuad sums[WIDE];
    KW_UNROLLED for (int i = 0; i < count; i++) sums[i] = (KwQuad){-0.0, -0.0, -0.0, -0.0};
    for (guint k = 0; k < row.count; k++) {
        const KwQuad *other = (const KwQuad *)column_in(pass, terms[k].column, lane);
        KW_UNROLLED for (int i = 0; i < count; i++) sums[i] +=
            terms[k].weight * (other[i] - pivot[i]);
    }
    KW_UNROLLED for (int i = 0; i < count; i++) {
        if (kind == KW_ROWS_POINTS)
            sums[i] += pivot[i];
        out[i] = sums[i];
    }
}

KW_KERNEL double combine_lane(const Pass *pass, KwRowKind kind, Row row, size_t lane) {
    const double pivot = *column_in(pass, row.pivot, lane);
    const Term *terms = (const Term *)pass->op->terms->data + row.first;
    double sum = -0.0;
    for (guint k = 0; k < row.count; k++)
        sum += terms[k].weight *
               (*column_in(pass, terms[k].column, lane) - (kind == KW_ROWS_ANY ? 0 : pivot));
    return kind == KW_ROWS_POINTS ? sum + pivot : sum;
}

KW_KERNEL void combine_rows(Pass pass, KwRowKind kind, size_t lanes) {
    pass.lanes = lanes;
    const Row *rows = (const Row *)pass.op->rows->data;
    double *out = pass.out;
    for (int r = pass.from; r < pass.to; r++, out += lanes) {
        size_t lane = 0;
        for (; lane + (size_t)WIDE * KW_QUAD <= lanes; lane += (size_t)WIDE * KW_QUAD)
            combine_quads(&pass, kind, rows[r], lane, WIDE, (KwQuad *)(out + lane));
        // A point in space is a quad too, whose fourth number the next row overwrites.
        for (; lane + KW_QUAD <= lanes || (lane + 3 == lanes && pass.padded && r + 1 < pass.to);
             lane += KW_QUAD)
            combine_quads(&pass, kind, rows[r], lane, 1, (KwQuad *)(out + lane));
        for (; lane < lanes; lane++)
            out[lane] = combine_lane(&pass, kind, rows[r], lane);
    }
}

KW_KERNEL void combine_rows_of(const Pass *pass, KwRowKind kind) {
    if (pass->lanes == 3)
        combine_rows(*pass, kind, 3);
    else if (pass->lanes == 4)
        combine_rows(*pass, kind, 4);
    else
        combine_rows(*pass, kind, pass->lanes);
}

KW_VECTORISED static void run(const Pass *pass) {
    if (pass->op->kind == KW_ROWS_POINTS)
        combine_rows_of(pass, KW_ROWS_POINTS);
    else if (pass->op->kind == KW_ROWS_DERIVATIVES)
        combine_rows_of(pass, KW_ROWS_DERIVATIVES);
    else
        combine_rows_of(pass, KW_ROWS_ANY);
}

static size_t work_per_row(const KwOperator *op) {
    return 1 + op->terms->len / MAX(op->rows->len, 1);
}

typedef struct {
    const KwOperator *op;
    const KwNet *net;
    int direction;
    double *out;       // the operator's first row in the first block
    size_t block_rows; // in `out`
} Product;

// The rows of all blocks are numbered through.
static void multiply_rows(KwShare share, gpointer data) {
    const Product *product = data;
    const size_t rows = product->op->rows->len;
    const size_t lanes = kw_net_lanes(product->net, product->direction);
    const size_t blocks = kw_net_blocks(product->net, product->direction);
    const size_t block_length = lanes * product->net->size[product->direction];
    for (size_t block = share.from / rows, next = share.from; next < share.to; block++) {
        const size_t end = MIN(share.to, (block + 1) * rows);
        run(&(Pass){product->op, (int)(next - block * rows), (int)(end - block * rows), lanes,
                    product->net->values + block * block_length, 0, block + 1 < blocks,
                    product->out + (block * product->block_rows + next - block * rows) * lanes});
        next = end;
    }
}

static size_t rows_through(const Product *product) {
    return kw_net_blocks(product->net, product->direction) * product->op->rows->len;
}

void kw_operator_apply_into(const KwOperator *op, const KwNet *net, int direction,
                            const KwNet *result, int first) {
    const size_t lanes = kw_net_lanes(net, direction);
    Product product = {op, net, direction, result->values + first * lanes, result->size[direction]};
    kw_parallel_for(rows_through(&product), lanes * work_per_row(op), multiply_rows, &product);
}

KwNet kw_operator_apply(const KwOperator *op, const KwNet *net, int direction) {
    const KwNet result = kw_net_resized(net, direction, (int)op->rows->len);
    kw_operator_apply_into(op, net, direction, &result, 0);
    return result;
}

// Widens the half-open range `columns` to those that `row` reads.
static void widen(const KwOperator *op, const Row *row, int columns[2]) {
    for (guint k = 0; k <= row->count; k++) {
        const int column =
            k < row->count ? g_array_index(op->terms, Term, row->first + k).column : row->pivot;
        columns[0] = MIN(columns[0], column);
        columns[1] = MAX(columns[1], column + 1);
    }
}

static void make_layers(const KwOperator *const *ops, const KwNet *net, int last, int offset,
                        int from, int to, double *out) {
    int columns[2] = {ops[last] ? G_MAXINT : from, ops[last] ? 0 : to};
    for (int row = from; ops[last] && row < to; row++)
        widen(ops[last], &g_array_index(ops[last]->rows, Row, row), columns);
    g_auto(KwNet) slab = *net;
    slab.borrowed = true;
    slab.values += (columns[0] - offset) * kw_net_lanes(net, last);
    slab.size[last] = columns[1] - columns[0];

    for (int d = 0; d < last; d++) {
        if (!ops[d])
            continue;
        const KwNet next = kw_net_resized(&slab, d, (int)ops[d]->rows->len);
        Product product = {ops[d], &slab, d, next.values, next.size[d]};
        multiply_rows((KwShare){.to = rows_through(&product)}, &product);
        kw_net_replace(&slab, next);
    }
    if (ops[last])
        run(&(Pass){ops[last], from, to, kw_net_lanes(&slab, last), slab.values, columns[0], false,
                    out});
    else
        memcpy(out, slab.values, kw_net_length(&slab) * sizeof *out);
}

static KwNet shape_after(const KwOperator *const *ops, const KwNet *net) {
    KwNet shape = *net;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        shape.size[d] = ops[d] ? (int)ops[d]->rows->len : net->size[d];
    return shape;
}

KwNet kw_operators_apply_layers(const KwOperator *const ops[KW_MAX_DIRECTIONS], const KwNet *net,
                                int last, int offset, int from, int to) {
    const KwNet shape = shape_after(ops, net);
    const KwNet result = kw_net_resized(&shape, last, to - from);
    make_layers(ops, net, last, offset, from, to, result.values);
    return result;
}

typedef struct {
    const KwOperator *const *ops;
    const KwNet *net;
    int last;
    KwNet result;
} Slabs;

static void make_slabs(KwShare share, gpointer data) {
    const Slabs *slabs = data;
    const size_t lanes = kw_net_lanes(&slabs->result, slabs->last);
    for (size_t from = share.from * SLAB; from < share.to * SLAB; from += SLAB)
        make_layers(slabs->ops, slabs->net, slabs->last, 0, (int)from,
                    MIN((int)from + SLAB, slabs->result.size[slabs->last]),
                    slabs->result.values + from * lanes);
}

KwNet kw_operators_apply(const KwOperator *const ops[KW_MAX_DIRECTIONS], const KwNet *net) {
    const int last = net->size[2] > 1 ? 2 : 1;
    const KwNet shape = shape_after(ops, net);
    Slabs slabs = {ops, net, last, kw_net_resized(&shape, last, shape.size[last])};
    kw_parallel_for((shape.size[last] + SLAB - 1) / SLAB, kw_net_lanes(&shape, last) * SLAB * 2,
                    make_slabs, &slabs);
    return slabs.result;
}
