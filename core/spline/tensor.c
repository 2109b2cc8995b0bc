// The tensor kind of space.
#include "core/basis/blossom.h"
#include "core/basis/canonical.h"
#include "core/basis/extraction.h"
#include "core/spline/field.h"
#include "core/spline/operator.h"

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

static KwElement element_at(const KwSpace *space, int index) {
    KwElement element = {0};
    const Factors factors = factors_of(space, index);
    for (int d = 0; d < space->directions; d++) {
        element.from[d] = kw_knots_border(space->knots[d], factors.element[d]);
        element.to[d] = kw_knots_border(space->knots[d], factors.element[d] + 1);
        element.degree[d] = space->knots[d]->degree;
    }
    element.functions = element.polynomials = kw_grid_count(factors.order);
    return element;
}

static void list_functions(const KwSpace *space, int index, int *functions) {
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

static void extraction(const KwSpace *space, int index, double *matrix) {
    kronecker(space, index, kw_knots_extraction, true, matrix);
}

static void reconstruction(const KwSpace *space, int index, double *matrix) {
    kronecker(space, index, kw_knots_reconstruction, true, matrix);
}

static void averaging_weights(const KwSpace *space, int index, double *weights) {
    kronecker(space, index, kw_knots_averaging_weights, false, weights);
}

static void derive(const KwSpline *spline, const double *at, const int *orders, double sum[4]) {
    const KwSpace *space = spline->space;
    double basis[KW_MAX_DIRECTIONS][KW_MAX_ORDER];
    int first[KW_MAX_DIRECTIONS] = {0};
    int size[KW_MAX_DIRECTIONS] = {1, 1, 1};
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const KwKnots *knots = space->knots[d];
        basis[d][0] = 1;
        if (!knots)
            continue;
        const double t = kw_knots_confine(knots, at[d]);
        const int span = knots->spans[kw_knots_find(knots, t)];
        kw_knots_derivative(knots, span, t, orders[d], basis[d]);
        first[d] = span - knots->degree;
        size[d] = knots->degree + 1;
    }

    for (int i = 0; i < kw_grid_count(size); i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, place);
        double factor = 1;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            factor *= basis[d][place[d]];
            place[d] += first[d];
        }
        kw_spline_accumulate(spline, kw_grid_index(space->size, place), factor, sum);
    }
}

static int span_at(const KwKnots *knots, double t) {
    return knots->spans[kw_knots_find(knots, kw_knots_confine(knots, t))];
}

// `net` starts at function `first` of the direction.
static KwNet sample_along(const KwNet *net, const KwKnots *knots, int first,
                          const KwLattice *lattice, int direction, bool derivative) {
    g_autoptr(KwOperator) op =
        kw_operator_new(knots, derivative ? KW_ROWS_DERIVATIVES : KW_ROWS_POINTS);
    for (int i = 0; i < lattice->count[direction]; i++) {
        const double t = kw_knots_confine(knots, lattice->at[direction][i]);
        const int span = span_at(knots, t);
        double weights[KW_MAX_ORDER];
        kw_knots_derivative(knots, span, t, derivative ? 1 : 0, weights);
        kw_operator_add_row(op, span - knots->degree - first, knots->degree + 1, weights);
    }
    return kw_operator_apply(op, net, direction);
}

// A lattice with one value in a direction needs only a few layers of the net. Sets `first`.
static KwNet net_for(const KwSpline *spline, const KwLattice *lattice,
                     int first[KW_MAX_DIRECTIONS]) {
    for (int d = spline->space->directions - 1; d >= 0; d--) {
        const KwKnots *knots = spline->space->knots[d];
        if (lattice->count[d] == 1 && !knots->periodic) {
            first[d] = span_at(knots, lattice->at[d][0]) - knots->degree;
            return kw_net_of_layers(spline, d, first[d], knots->degree + 1);
        }
    }
    return kw_net_of(spline);
}

static KwNet sample(const KwSpline *spline, const KwLattice *lattice, int along) {
    int first[KW_MAX_DIRECTIONS] = {0};
    KwNet net = net_for(spline, lattice, first);
    // Directions that shrink the net go first, so that it is never larger than at either end.
    for (int growing = 0; growing < 2; growing++)
        for (int d = 0; d < spline->space->directions; d++)
            if ((lattice->count[d] > spline->space->size[d]) == growing)
                kw_net_replace(&net, sample_along(&net, spline->space->knots[d], first[d], lattice,
                                                  d, d == along));
    return net;
}

static bool equal(const KwSpace *a, const KwSpace *b) {
    for (int d = 0; d < a->directions; d++)
        if (!kw_knots_equal(a->knots[d], b->knots[d]))
            return false;
    return true;
}

KwSpline *kw_spline_canonical(const KwSpline *spline) {
    const KwSpace *old = spline->space;
    if (old->kind != &KW_KIND_TENSOR)
        return kw_spline_ref(spline);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    int *origin[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < old->directions; d++)
        knots[d] = kw_knots_canonical(old->knots[d], &origin[d]);
    g_autoptr(KwSpace) space = kw_space_take(old->directions, knots);
    if (!origin[0] && !origin[1] && !origin[2])
        return kw_spline_ref(spline);

    const int count = kw_space_function_count(space);
    g_autofree int *picks = g_new0(int, count);
    for (int i = 0; i < count; i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(space->size, i, place);
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            place[d] = origin[d] ? origin[d][place[d]] : place[d];
        picks[i] = kw_grid_index(old->size, place);
    }
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(origin[d]);

    KwSpline *canonical = kw_spline_gather(spline, space, picks);
    for (int i = 0; i < kw_spline_field_count(spline); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(spline, i);
        g_autoptr(KwSpline) picked = kw_spline_gather(field, space, picks);
        kw_spline_attach_field(canonical, kw_spline_field_name(spline, i), field->dimension,
                               g_steal_pointer(&picked->points));
    }
    return canonical;
}

const KwSpaceKind KW_KIND_TENSOR = {
    "tensor", element_at, list_functions, extraction, reconstruction, averaging_weights, derive,
    sample,   equal,      NULL,           NULL};
