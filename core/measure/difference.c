#include "core/measure/difference.h"

#include "core/basis/binomial.h"
#include "core/spline/unstructured.h"

#include <string.h>

static double *binomials_of(const int *size, bool inverse) {
    double *scales = g_new(double, kw_grid_count(size));
    for (int i = 0; i < kw_grid_count(size); i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, place);
        long double scale = 1;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            scale *= kw_binomial(size[d] - 1, place[d]);
        scales[i] = (double)(inverse ? 1 / scale : scale);
    }
    return scales;
}

static bool is_rational(const KwSpline *spline) {
    const KwUBasis *basis = kw_space_ubasis(spline->space);
    return kw_spline_weights_vary(spline) || (basis && !basis->unity);
}

KwDifference *kw_difference_new(const KwSpline *a, const KwSpline *b, const GArray *elements) {
    KwDifference *difference = g_new0(KwDifference, 1);
    const bool rational = is_rational(a) || is_rational(b);
    difference->shape = (KwNet){{1, 1, 1}, KW_QUAD, .rational = rational, .borrowed = true};
    for (int d = 0; d < a->space->directions; d++) {
        const int p = a->space->knots[d]->degree;
        const int q = b->space->knots[d]->degree;
        difference->shape.size[d] = (rational ? p + q : MAX(p, q)) + 1;
    }
    KwCellPair *pair = &difference->pair;
    pair->elements = elements;
    for (int s = 0; s < 2; s++) {
        pair->splines[s] = kw_spline_canonical(s ? b : a);
        pair->shapes[s] = difference->shape;
        for (int d = 0; rational && d < a->space->directions; d++)
            pair->shapes[s].size[d] = pair->splines[s]->space->knots[d]->degree + 1;
    }
    for (int i = 0; rational && i < 3; i++)
        difference->binomials[i] =
            binomials_of(i < 2 ? pair->shapes[i].size : difference->shape.size, i == 2);
    difference->kind = a->space->tspline ? &KW_CELLS_TSPLINE : &KW_CELLS_TENSOR;
    if (a->space->extracted)
        difference->kind = &KW_CELLS_UNSTRUCTURED;
    pair->cells = difference->kind->find(pair, &difference->count);
    return difference;
}

void kw_difference_free(KwDifference *difference) {
    difference->kind->free(difference->pair.cells);
    kw_spline_unref(difference->pair.splines[0]);
    kw_spline_unref(difference->pair.splines[1]);
    for (int i = 0; i < 3; i++)
        g_free(difference->binomials[i]);
    g_free(difference);
}

void kw_difference_reader_clear(KwDifferenceReader *reader) {
    for (int s = 0; reader->values && s < 2; s++)
        reader->difference->kind->free_reader(reader->readers[s]);
    g_free(reader->values);
}

KW_KERNEL void scale(KwQuad *values, const KwNet *shape, const double *factors) {
    const int count = kw_grid_count(shape->size);
    for (int i = 0; i < count; i++)
        values[i] *= factors[i];
}

// Adds the products of one coefficient of the first spline with all those of `b`.
KW_KERNEL void add_products(const KwQuad *a, const KwQuad *restrict b, const int *b_size,
                            const int *size, KwQuad *restrict sums) {
    // With a 0 for its weight, one formula serves the coordinates and the weight.
    const KwQuad point = *a * (KwQuad){1, 1, 1, 0};
    const double weight = (*a)[3];
    const int row = b_size[0];
    for (int k = 0; k < b_size[2]; k++) {
        for (int j = 0; j < b_size[1]; j++, b += row) {
            KwQuad *out = sums + kw_grid_index(size, (int[]){0, j, k});
            for (int i = 0; i < row; i++)
                out[i] += b[i] * weight - point * b[i][3];
        }
    }
}

KW_VECTORISED static void cross_multiply(const KwDifference *difference, KwQuad *a, KwQuad *b,
                                         KwQuad *product) {
    const KwNet shapes[] = {difference->pair.shapes[0], difference->pair.shapes[1],
                            difference->shape};
    scale(a, &shapes[0], difference->binomials[0]);
    scale(b, &shapes[1], difference->binomials[1]);
    memset(product, 0, kw_grid_count(shapes[2].size) * sizeof *product);
    for (int k = 0; k < shapes[0].size[2]; k++)
        for (int j = 0; j < shapes[0].size[1]; j++)
            for (int i = 0; i < shapes[0].size[0]; i++)
                add_products(a++, b, shapes[1].size, shapes[2].size,
                             product + kw_grid_index(shapes[2].size, (int[]){i, j, k}));
    scale(product, &shapes[2], difference->binomials[2]);
}

KW_VECTORISED static void subtract(const KwQuad *a, const KwQuad *b, int count, KwQuad *out) {
    for (int i = 0; i < count; i++)
        out[i] = b[i] - a[i];
}

KwPiece kw_difference_read(KwDifferenceReader *reader, size_t index) {
    const KwDifference *difference = reader->difference;
    if (!reader->values) {
        for (int s = 0; s < 2; s++)
            reader->readers[s] = difference->kind->new_reader(&difference->pair, s);
        reader->values = g_new(double, kw_net_length(&difference->shape));
    }
    KwPiece piece = {.net = difference->shape};
    piece.net.values = reader->values;
    double *nets[2];
    difference->kind->read(&difference->pair, reader->readers, index, nets, &piece);
    if (piece.net.rational)
        cross_multiply(difference, (KwQuad *)nets[0], (KwQuad *)nets[1], (KwQuad *)reader->values);
    else
        subtract((KwQuad *)nets[0], (KwQuad *)nets[1], kw_grid_count(piece.net.size),
                 (KwQuad *)reader->values);
    return piece;
}
