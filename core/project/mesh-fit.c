#include "core/project/mesh-fit.h"

#include "core/base/sparse.h"
#include "core/basis/bernstein.h"
#include "core/project/mesh-average.h"
#include "core/spline/pieces.h"
#include "core/tmesh/memo.h"

// Gauss points beyond those for the product of two polynomials.
enum {
    EXTRA_POINTS = 4,
    MOST_POINTS = KW_MAX_ORDER + EXTRA_POINTS
};

// The inner products of the factors of two bases, as far as they have been needed.
typedef struct {
    const KwTMeshBasis *other;
    KwMemo *known[2];
} Products;

static Products products_with(const KwTMeshBasis *other) {
    return (Products){other, {kw_memo_new(sizeof(long double)), kw_memo_new(sizeof(long double))}};
}

static void clear_products(Products *products) {
    kw_memo_free(products->known[0]);
    kw_memo_free(products->known[1]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Products, clear_products)

static long double product_of(const Products *products, const KwTMeshFunction *function,
                              int other) {
    long double product = 1;
    for (int d = 0; d < 2; d++) {
        const KwFactor *second = products->other->functions[other].factors[d];
        bool known = false;
        long double *value = kw_memo_recall(
            products->known[d], (KwMemoKey){function->factors[d], second->number, 0}, &known);
        if (!known)
            *value = kw_factor_product(function->factors[d], second);
        product *= *value;
    }
    return product;
}

// The normal equations for a correction. Each is taken from the present value of its own unknown as
// a base, so that a constant leaves no residual at all.
typedef struct {
    const KwTMeshBasis *basis;
    KwNet *result;
    int count;
    int *unknown_of; // for each function, or -1
    KwSparse *matrix;
    long double *residuals; // width × count
    GCancellable *cancellable;
} System;

static bool goes_on(const System *system) {
    return !g_cancellable_is_cancelled(system->cancellable);
}

static int compare_ints(gconstpointer a, gconstpointer b) {
    return *(const int *)a - *(const int *)b;
}

static void add_residual(const System *system, int function, long double weight,
                         const double *value) {
    const size_t width = system->result->width;
    for (size_t c = 0; c < width; c++)
        system->residuals[c * system->count + system->unknown_of[function]] +=
            weight * ((long double)value[c] - system->result->values[function * width + c]);
}

static System system_of(const KwTMeshBasis *basis, const bool *unknown, KwNet *result,
                        GCancellable *cancellable) {
    System system = {basis,           result, 0,          g_new0(int, basis->count),
                     kw_sparse_new(), NULL,   cancellable};
    for (int i = 0; i < basis->count; i++)
        system.unknown_of[i] = unknown[i] ? system.count++ : -1;
    system.residuals = g_new0(long double, (size_t)system.count * result->width + 1);

    g_auto(Products) products = products_with(basis);
    g_autoptr(GArray) found = kw_found_new();
    for (int i = 0; i < basis->count && goes_on(&system); i++) {
        if (!unknown[i])
            continue;
        const KwArea support = kw_tmesh_function_support(&basis->functions[i]);
        kw_tmesh_basis_find(basis, &support, found);
        if (basis->numbers)
            g_array_sort(found, compare_ints);
        for (guint k = 0; k < found->len; k++) {
            const int other = kw_found_at(found, k);
            const long double product = product_of(&products, &basis->functions[i], other);
            add_residual(&system, i, -product, result->values + (size_t)other * result->width);
            if (unknown[other] && other <= i)
                kw_sparse_add(system.matrix, system.unknown_of[other], product);
        }
    }
    return system;
}

// Solves the system, corrects the result, and frees the system.
static void conclude(const System *system) {
    const size_t width = system->result->width;
    kw_sparse_solve(system->matrix, system->residuals, (int)width, system->cancellable);
    for (size_t c = 0; c < width && goes_on(system); c++) {
        const long double *corrections = system->residuals + c * system->count;
        for (int i = 0; i < system->basis->count; i++) {
            double *value = &system->result->values[i * width + c];
            if (system->unknown_of[i] >= 0)
                *value = (double)(*value + corrections[system->unknown_of[i]]);
        }
    }
    g_free(system->unknown_of);
    kw_sparse_free(system->matrix);
    g_free(system->residuals);
}

void kw_tmesh_fit(const KwTMeshBasis *from, const KwNet *source, const KwTMeshBasis *basis,
                  const bool *unknown, KwNet *result, GCancellable *cancellable) {
    const System system = system_of(basis, unknown, result, cancellable);
    g_auto(Products) products = products_with(from);
    g_autoptr(GArray) found = kw_found_new();
    for (int i = 0; i < basis->count && goes_on(&system); i++) {
        if (!unknown[i])
            continue;
        const KwArea support = kw_tmesh_function_support(&basis->functions[i]);
        kw_tmesh_basis_find(from, &support, found);
        for (guint k = 0; k < found->len; k++)
            add_residual(&system, i,
                         product_of(&products, &basis->functions[i], kw_found_at(found, k)),
                         source->values + (size_t)kw_found_at(found, k) * source->width);
    }
    conclude(&system);
}

// Gauss's rule for the source and the new weight function, on cells where both are one piece.
typedef struct {
    KwPieceReader *readers[2];
    int width; // of the source's samples
    int points[2];
    double nodes[2][MOST_POINTS], weights[2][MOST_POINTS];
    double bernstein[2][MOST_POINTS * KW_MAX_ORDER];
    double *work[3];
} Rule;

static double *sample_piece(const Rule *rule, int reader, const KwArea *cell) {
    KwNet net = kw_piece_reader_read(rule->readers[reader], cell, NULL);
    kw_net_multiply(&net, 0, rule->bernstein[0], rule->points[0], rule->work[2]);
    kw_net_multiply(&net, 1, rule->bernstein[1], rule->points[1], rule->work[reader]);
    return net.values;
}

static void integrate_cell(const System *system, const Rule *rule, const KwArea *cell,
                           const GArray *functions) {
    const size_t width = system->result->width;
    double *samples = sample_piece(rule, 0, cell);
    const double *weights = sample_piece(rule, 1, cell);
    const size_t stride = rule->width;
    for (size_t g = 0; g < (size_t)rule->points[0] * rule->points[1]; g++)
        for (size_t c = 0; c < width; c++)
            samples[g * stride + c] *= weights[g * KW_QUAD] / samples[g * stride + stride - 1];

    for (guint i = 0; i < functions->len; i++) {
        const int function = kw_found_at(functions, i);
        if (system->unknown_of[function] < 0)
            continue;
        double values[2][MOST_POINTS];
        for (int d = 0; d < 2; d++) {
            const double length = cell->to[d] - cell->from[d];
            for (int g = 0; g < rule->points[d]; g++)
                values[d][g] = length * rule->weights[d][g] *
                               kw_factor_derivative(system->basis->functions[function].factors[d],
                                                    cell->from[d],
                                                    cell->from[d] + length * rule->nodes[d][g], 0);
        }
        const double *sample = samples;
        for (int l = 0; l < rule->points[1]; l++)
            for (int k = 0; k < rule->points[0]; k++, sample += stride)
                add_residual(system, function, (long double)values[0][k] * values[1][l], sample);
    }
}

static void integrate(const System *system, const bool *unknown, const KwSpline *source,
                      const KwSpline *weight) {
    g_autofree Rule *rule = g_new0(Rule, 1);
    KwNet shape = {.size = {1, 1, 1}, .width = KW_QUAD};
    for (int d = 0; d < 2; d++) {
        shape.size[d] = MAX(source->space->knots[d]->degree, weight->space->knots[d]->degree) + 1;
        rule->points[d] = shape.size[d] + EXTRA_POINTS;
        kw_legendre_gauss(rule->points[d], rule->nodes[d], rule->weights[d]);
        for (int g = 0; g < rule->points[d]; g++)
            kw_bernstein_values(shape.size[d] - 1, rule->nodes[d][g],
                                rule->bernstein[d] + g * shape.size[d]);
    }
    rule->readers[1] = kw_piece_reader_new(weight, &shape);
    rule->width = shape.width = (source->dimension / KW_QUAD + 1) * KW_QUAD;
    shape.rational = true;
    rule->readers[0] = kw_piece_reader_new(source, &shape);
    const size_t length = (size_t)rule->points[0] * rule->points[1] * shape.width;
    g_autofree double *work = g_new(double, 3 * length);
    for (int i = 0; i < 3; i++)
        rule->work[i] = work + i * length;

    g_autoptr(GArray) elements = kw_tmesh_elements_under(system->basis, unknown);
    g_autoptr(GArray) functions = kw_found_new();
    g_autoptr(GArray) others = kw_found_new();
    for (guint e = 0; e < elements->len && goes_on(system); e++) {
        const KwArea *element = kw_boxes_at(system->basis->elements, kw_found_at(elements, e));
        kw_tmesh_basis_find(system->basis, element, functions);
        kw_boxes_find(source->space->tspline->elements, element, others);
        for (guint k = 0; k < others->len; k++) {
            const KwArea cell = kw_areas_common(
                element, kw_boxes_at(source->space->tspline->elements, kw_found_at(others, k)));
            integrate_cell(system, rule, &cell, functions);
        }
    }
    kw_piece_reader_free(rule->readers[0]);
    kw_piece_reader_free(rule->readers[1]);
}

void kw_tmesh_fit_rational(const KwSpline *source, const bool *unknown, KwSpline *result,
                           GCancellable *cancellable) {
    const size_t count = kw_spline_point_count(result);
    const size_t width = result->dimension;
    g_auto(KwNet) net = {.size = {(int)count, 1, 1},
                         .width = (int)width,
                         .values = g_new0(double, count *width + 1)};
    for (size_t i = 0; i < count * width; i++)
        net.values[i] = result->points[i] * result->weights[i / width];

    g_autoptr(KwSpline) weight = kw_spline_weight_function(result->space, result->weights);
    const System system = system_of(result->space->tspline, unknown, &net, cancellable);
    integrate(&system, unknown, source, weight);
    conclude(&system);
    for (size_t i = 0; i < count * width; i++)
        if (unknown[i / width])
            result->points[i] = net.values[i] / result->weights[i / width];
}
