// The normal equations, for a correction to the start.
#include "core/project/least-squares.h"

#include "core/base/sparse.h"
#include "core/spline/spline-private.h"

#include <float.h>

// Raising the diagonal by these fractions keeps the equations definite: against their own rounding
// at high degree, and where the functions of a space are linearly dependent.
static const long double DAMPING = 1e-18L;
static const long double DEPENDENT_DAMPING = 1e-15L;

// A function below this on the domain, as at an unclamped end, is too faint to be moved. Its
// control value would be rounding errors divided by its size.
static const long double FAINT = 1e-12L;

struct KwLeastSquares {
    KwSpline *values;
    int count;
    int *unknown_of; // for each function, or -1
    KwSparse *matrix;
    long double *residuals; // width × count
    bool dependent;

    int capacity; // of the room for one element:
    double *lack;
    int *columns;
    long double *entries;
};

KwLeastSquares *kw_least_squares_new(KwSpline *values, const bool *unknown) {
    const int functions = kw_spline_point_count(values);
    KwLeastSquares *system = g_new(KwLeastSquares, 1);
    *system = (KwLeastSquares){.values = values, .unknown_of = g_new0(int, functions)};
    for (int i = 0; i < functions; i++)
        system->unknown_of[i] = unknown[i] ? system->count++ : -1;
    system->matrix = kw_sparse_new(system->count);
    system->residuals = g_new0(long double, (size_t)system->count * values->dimension + 1);
    return system;
}

void kw_least_squares_free(KwLeastSquares *system) {
    g_free(system->unknown_of);
    kw_sparse_free(system->matrix);
    g_free(system->residuals);
    g_free(system->lack);
    g_free(system->columns);
    g_free(system->entries);
    g_free(system);
}

// The series of what the values still lack of the fit: width × terms.
static void find_lack(const KwLeastSquares *system, const KwLocal *element, const KwLocalFit *fit) {
    const KwSpline *values = system->values;
    const size_t width = values->dimension;
    const size_t terms = element->terms;
    for (size_t c = 0; c < width; c++) {
        double *restrict lack = system->lack + c * terms;
        for (size_t k = 0; k < terms; k++)
            lack[k] = fit->series[k * width + c];
        for (int a = 0; a < element->element.functions; a++) {
            const size_t function = element->functions[a];
            const double value = (values->weights ? values->weights[function] : 1) *
                                 (values->points[function * width + c] - fit->base[c]);
            for (size_t k = 0; k < terms; k++)
                lack[k] -= value * element->series[a * terms + k];
        }
    }
}

static inline long double dot(const double *a, const double *b, int count) {
    long double sum = 0;
    for (int k = 0; k < count; k++)
        sum += (long double)a[k] * b[k];
    return sum;
}

// The mean of a function's product with a series, and with another function. Both go by its
// factors, so that they are of the very same function: the equations would square any difference.
static long double mean_with_series(const int *lengths, const double *factors,
                                    const double *series) {
    const double *v = factors + lengths[0];
    const double *w = v + lengths[1];
    long double sum = 0;
    for (int k = 0; k < lengths[2]; k++)
        for (int j = 0; j < lengths[1]; j++, series += lengths[0])
            sum += dot(factors, series, lengths[0]) * v[j] * w[k];
    return sum;
}

static long double mean_with_function(const int *lengths, const double *a, const double *b) {
    long double product = 1;
    for (int d = 0; d < KW_MAX_DIRECTIONS; a += lengths[d], b += lengths[d], d++)
        product *= dot(a, b, lengths[d]);
    return product;
}

static void add_row(const KwLeastSquares *system, const KwLocal *element, int a, int row) {
    const int *lengths = element->factor_lengths;
    const size_t stride = kw_local_factor_stride(element);
    const double *own = element->factors + a * stride;
    for (size_t c = 0; c < (size_t)system->values->dimension; c++)
        system->residuals[c * system->count + row] +=
            element->volume * mean_with_series(lengths, own, system->lack + c * element->terms);
    int count = 0;
    for (int b = 0; b < element->element.functions; b++) {
        const int column = system->unknown_of[element->functions[b]];
        if (column < 0 || column > row)
            continue;
        system->columns[count] = column;
        system->entries[count++] =
            element->volume * (mean_with_function(lengths, own, element->factors + b * stride) +
                               (a == b ? FAINT * FAINT : 0));
    }
    kw_sparse_add(system->matrix, row, system->columns, system->entries, count);
}

void kw_least_squares_add(KwLeastSquares *system, const KwLocal *element, const KwLocalFit *fit) {
    if (element->element.functions > system->capacity) {
        system->capacity = element->element.functions;
        system->lack =
            g_renew(double, system->lack, (size_t)element->terms * system->values->dimension);
        system->columns = g_renew(int, system->columns, system->capacity);
        system->entries = g_renew(long double, system->entries, system->capacity);
    }
    system->dependent = element->dependent;
    find_lack(system, element, fit);
    for (int a = 0; a < element->element.functions; a++)
        if (system->unknown_of[element->functions[a]] >= 0)
            add_row(system, element, a, system->unknown_of[element->functions[a]]);
}

void kw_least_squares_solve(KwLeastSquares *system, double negligible, GCancellable *cancellable) {
    KwSpline *values = system->values;
    const size_t width = values->dimension;
    // An unknown that lies on no element stays.
    for (int row = 0; row < system->count; row++)
        kw_sparse_add(system->matrix, row, &row, (const long double[]){LDBL_MIN}, 1);
    kw_sparse_damp(system->matrix, 1 + (system->dependent ? DEPENDENT_DAMPING : DAMPING));
    if (values->space->directions == 1)
        kw_sparse_fill(system->matrix);
    kw_sparse_solve(system->matrix, system->residuals, (int)width, negligible, cancellable);
    const size_t functions = kw_spline_point_count(values);
    for (size_t i = 0; i < functions; i++)
        for (size_t c = 0; system->unknown_of[i] >= 0 && c < width; c++)
            values->points[i * width + c] +=
                (double)system->residuals[c * system->count + system->unknown_of[i]] /
                (values->weights ? values->weights[i] : 1);
}
