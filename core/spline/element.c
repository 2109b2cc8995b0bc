// The Bézier elements of a tensor space.
#include "core/basis/extraction.h"
#include "core/spline/space-private.h"

// An element as one element of each direction.
typedef struct {
    int element[KW_MAX_DIRECTIONS];
    int order[KW_MAX_DIRECTIONS];
} Factors;

static Factors factors_of(const KwSpace *space, int index) {
    Factors factors = {.order = {1, 1, 1}};
    for (int d = 0; d < space->directions; d++) {
        factors.element[d] = index % space->knots[d]->elements;
        factors.order[d] = space->knots[d]->degree + 1;
        index /= space->knots[d]->elements;
    }
    return factors;
}

static bool is_element(const KwSpace *space, int index) {
    return index >= 0 && index < kw_space_element_count(space);
}

KwElement kw_space_element(const KwSpace *space, int index) {
    KwElement element = {0};
    g_return_val_if_fail(is_element(space, index), element);
    const Factors factors = factors_of(space, index);
    for (int d = 0; d < space->directions; d++) {
        element.from[d] = kw_knots_border(space->knots[d], factors.element[d]);
        element.to[d] = kw_knots_border(space->knots[d], factors.element[d] + 1);
        element.degree[d] = space->knots[d]->degree;
    }
    element.functions = element.polynomials = kw_grid_count(factors.order);
    return element;
}

void kw_space_element_functions(const KwSpace *space, int index, int *functions) {
    g_return_if_fail(is_element(space, index));
    const Factors factors = factors_of(space, index);
    for (int i = 0; i < kw_grid_count(factors.order); i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(factors.order, i, place);
        for (int d = 0; d < KW_MAX_DIRECTIONS && space->knots[d]; d++)
            place[d] += kw_knots_element(space->knots[d], factors.element[d], NULL);
        functions[i] = kw_grid_index(space->size, place);
    }
}

// The Kronecker product of what `factor` gives per direction: square matrices, or single rows.
static void kronecker(const KwSpace *space, int index,
                      void (*factor)(const KwKnots *, int, double *), bool square,
                      double *product) {
    g_return_if_fail(is_element(space, index));
    const Factors factors = factors_of(space, index);
    double matrices[KW_MAX_DIRECTIONS][KW_MAX_ORDER * KW_MAX_ORDER] = {{1}, {1}, {1}};
    for (int d = 0; d < space->directions; d++)
        factor(space->knots[d], factors.element[d], matrices[d]);

    const int count = kw_grid_count(factors.order);
    for (int i = 0; i < (square ? count : 1); i++) {
        int row[KW_MAX_DIRECTIONS];
        kw_grid_place(factors.order, i, row);
        for (int j = 0; j < count; j++, product++) {
            int column[KW_MAX_DIRECTIONS];
            kw_grid_place(factors.order, j, column);
            *product = 1;
            for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
                *product *= matrices[d][row[d] * factors.order[d] + column[d]];
        }
    }
}

void kw_space_extraction(const KwSpace *space, int index, double *matrix) {
    kronecker(space, index, kw_knots_extraction, true, matrix);
}

void kw_space_reconstruction(const KwSpace *space, int index, double *matrix) {
    kronecker(space, index, kw_knots_reconstruction, true, matrix);
}

void kw_space_averaging_weights(const KwSpace *space, int index, double *weights) {
    kronecker(space, index, kw_knots_averaging_weights, false, weights);
}
