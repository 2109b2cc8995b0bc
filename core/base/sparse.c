#include "core/base/sparse.h"

#include "core/base/parallel.h"

#include <math.h>
#include <string.h>

// Iterating stops when no unknown would move by more than this fraction of the largest.
static const long double CONVERGED = 1e-17L;

// Where the factorisation breaks down, the diagonal is raised by this fraction, and then by more.
static const long double FIRST_SHIFT = 1e-14L;
static const long double SHIFT_GROWTH = 30;

enum {
    MOST_ITERATIONS = 400,
    FIRST_CAPACITY = 8, // of a row
};

// The entries of a row up to the diagonal, by ascending columns.
typedef struct {
    int count, capacity;
    int *columns;
    long double *values, *factor;
} Row;

struct KwSparse {
    int size;
    Row *rows;
    long double *factor; // which the rows share
    size_t entries;
};

KwSparse *kw_sparse_new(int size) {
    KwSparse *matrix = g_new(KwSparse, 1);
    *matrix = (KwSparse){size, g_new0(Row, size + 1), NULL, 0};
    return matrix;
}

void kw_sparse_free(KwSparse *matrix) {
    for (int i = 0; i < matrix->size; i++) {
        g_free(matrix->rows[i].columns);
        g_free(matrix->rows[i].values);
    }
    g_free(matrix->rows);
    g_free(matrix->factor);
    g_free(matrix);
}

static void insert(Row *row, int place, int column) {
    if (row->count == row->capacity) {
        row->capacity = MAX(2 * row->capacity, FIRST_CAPACITY);
        row->columns = g_renew(int, row->columns, row->capacity);
        row->values = g_renew(long double, row->values, row->capacity);
    }
    for (int k = row->count++; k > place; k--) {
        row->columns[k] = row->columns[k - 1];
        row->values[k] = row->values[k - 1];
    }
    row->columns[place] = column;
    row->values[place] = 0;
}

// Each search goes on from the last, which is quick where the columns ascend.
void kw_sparse_add(KwSparse *matrix, int row, const int *columns, const long double *values,
                   int count) {
    Row *own = &matrix->rows[row];
    for (int i = 0, place = 0; i < count; i++) {
        while (place > 0 && own->columns[place - 1] >= columns[i])
            place--;
        while (place < own->count && own->columns[place] < columns[i])
            place++;
        if (place == own->count || own->columns[place] != columns[i])
            insert(own, place, columns[i]);
        own->values[place] += values[i];
    }
}

void kw_sparse_damp(KwSparse *matrix, long double factor) {
    for (const Row *row = matrix->rows; row < matrix->rows + matrix->size; row++)
        row->values[row->count - 1] *= factor;
}

void kw_sparse_fill(KwSparse *matrix) {
    for (Row *row = matrix->rows; row < matrix->rows + matrix->size; row++)
        for (int k = 1; k < row->count; k++)
            if (row->columns[k] > row->columns[k - 1] + 1)
                insert(row, k, row->columns[k - 1] + 1);
}

// The product of a vector with a row of the factor, without its diagonal.
static long double row_product(const Row *row, const long double *vector) {
    long double sum = 0;
    for (int k = 0; k < row->count - 1; k++)
        sum += vector[row->columns[k]] * row->factor[k];
    return sum;
}

static long double pivot_of(const Row *row) {
    return row->factor[row->count - 1];
}

static bool factorise(const KwSparse *matrix, long double shift, GCancellable *cancellable) {
    g_autofree long double *spread = g_new0(long double, matrix->size);
    for (int i = 0; i < matrix->size && !g_cancellable_is_cancelled(cancellable); i++) {
        const Row *row = &matrix->rows[i];
        const int diagonal = row->count - 1;
        for (int k = 0; k < diagonal; k++) {
            const Row *other = &matrix->rows[row->columns[k]];
            spread[row->columns[k]] = row->factor[k] =
                (row->values[k] - row_product(other, spread)) / pivot_of(other);
        }
        const long double pivot = row->values[diagonal] * (1 + shift) - row_product(row, spread);
        if (!(pivot > 0))
            return false;
        row->factor[diagonal] = sqrtl(pivot);
        for (int k = 0; k < diagonal; k++)
            spread[row->columns[k]] = 0;
    }
    return true;
}

static void precondition(const KwSparse *matrix, const long double *residual, long double *result) {
    for (int i = 0; i < matrix->size; i++)
        result[i] =
            (residual[i] - row_product(&matrix->rows[i], result)) / pivot_of(&matrix->rows[i]);
    for (int i = matrix->size - 1; i >= 0; i--) {
        const Row *row = &matrix->rows[i];
        const long double own = result[i] /= pivot_of(row);
        for (int k = 0; k < row->count - 1; k++)
            result[row->columns[k]] -= row->factor[k] * own;
    }
}

static void multiply(const KwSparse *matrix, const long double *vector, long double *product) {
    for (int i = 0; i < matrix->size; i++) {
        const Row *row = &matrix->rows[i];
        const long double own = vector[i];
        long double sum = row->values[row->count - 1] * own;
        for (int k = 0; k < row->count - 1; k++) {
            sum += row->values[k] * vector[row->columns[k]];
            product[row->columns[k]] += row->values[k] * own;
        }
        product[i] = sum;
    }
}

static long double dot(const long double *a, const long double *b, int count) {
    long double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static long double largest(const long double *values, int count) {
    long double most = 0;
    for (int i = 0; i < count; i++)
        most = MAX(fabsl(values[i]), most);
    return most;
}

static void prepare(KwSparse *matrix, GCancellable *cancellable) {
    for (int i = 0; i < matrix->size; i++)
        matrix->entries += matrix->rows[i].count;
    long double *next = matrix->factor = g_new0(long double, matrix->entries + 1);
    for (Row *row = matrix->rows; row < matrix->rows + matrix->size; next += row++->count)
        row->factor = next;
    long double shift = 0;
    while (!factorise(matrix, shift, cancellable) && isfinite(shift))
        shift = shift > 0 ? shift * SHIFT_GROWTH : FIRST_SHIFT;
}

static void solve(const KwSparse *matrix, long double *values, double negligible,
                  GCancellable *cancellable) {
    const int count = matrix->size;
    g_autofree long double *residual = g_new0(long double, (size_t)3 * count);
    long double *direction = residual + count;
    long double *work = direction + count;
    memcpy(residual, values, count * sizeof *values);
    memset(values, 0, count * sizeof *values);

    long double energy = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !g_cancellable_is_cancelled(cancellable);
         iteration++) {
        precondition(matrix, residual, work);
        if (g_cancellable_is_cancelled(cancellable) ||
            !(largest(work, count) > CONVERGED * largest(values, count) + negligible))
            return;
        const long double before = energy;
        energy = dot(residual, work, count);
        for (int i = 0; i < count; i++)
            direction[i] = work[i] + energy / before * direction[i];
        multiply(matrix, direction, work);
        const long double step = energy / dot(direction, work, count);
        if (!(step > 0 && isfinite(step)))
            return;
        for (int i = 0; i < count; i++) {
            values[i] += step * direction[i];
            residual[i] -= step * work[i];
        }
    }
}

typedef struct {
    const KwSparse *matrix;
    long double *values;
    double negligible;
    GCancellable *cancellable;
} Sides;

static void solve_sides(KwShare share, gpointer data) {
    const Sides *sides = data;
    for (size_t side = share.from; side < share.to; side++)
        solve(sides->matrix, sides->values + side * sides->matrix->size, sides->negligible,
              sides->cancellable);
}

void kw_sparse_solve(KwSparse *matrix, long double *values, int sides, double negligible,
                     GCancellable *cancellable) {
    if (!matrix->factor)
        prepare(matrix, cancellable);
    if (matrix->size > 0)
        kw_parallel_for(sides, 40 * matrix->entries, solve_sides,
                        &(Sides){matrix, values, negligible, cancellable});
}
