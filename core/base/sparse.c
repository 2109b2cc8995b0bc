#include "core/base/sparse.h"

#include "core/base/parallel.h"

#include <math.h>
#include <string.h>

// Iterating stops when no unknown would move by more than this fraction of the largest.
static const long double CONVERGED = 1e-17L;
enum {
    MOST_ITERATIONS = 400
};

// Where the factorisation breaks down, the diagonal is raised by this fraction, and then by more.
static const long double FIRST_SHIFT = 1e-14L;
static const long double SHIFT_GROWTH = 30;

struct KwSparse {
    GArray *ends;        // guint: for each row, one past its last entry
    GArray *columns;     // int
    GArray *values;      // long double
    long double *factor; // with the same pattern
};

KwSparse *kw_sparse_new(void) {
    KwSparse *matrix = g_new0(KwSparse, 1);
    matrix->ends = g_array_new(false, false, sizeof(guint));
    matrix->columns = g_array_new(false, false, sizeof(int));
    matrix->values = g_array_new(false, false, sizeof(long double));
    return matrix;
}

void kw_sparse_free(KwSparse *matrix) {
    g_array_unref(matrix->ends);
    g_array_unref(matrix->columns);
    g_array_unref(matrix->values);
    g_free(matrix->factor);
    g_free(matrix);
}

void kw_sparse_add(KwSparse *matrix, int column, long double value) {
    g_array_append_val(matrix->columns, column);
    g_array_append_val(matrix->values, value);
    if (column == (int)matrix->ends->len)
        g_array_append_val(matrix->ends, matrix->values->len);
}

static guint first_of(const KwSparse *matrix, int row) {
    return row > 0 ? g_array_index(matrix->ends, guint, row - 1) : 0;
}

static guint diagonal_of(const KwSparse *matrix, int row) {
    return g_array_index(matrix->ends, guint, row) - 1;
}

static int column_at(const KwSparse *matrix, guint entry) {
    return g_array_index(matrix->columns, int, entry);
}

// The product of the part of a row that has been spread out with the factor's row `other`.
static long double row_product(const KwSparse *matrix, const long double *spread, int other) {
    long double sum = 0;
    for (guint k = first_of(matrix, other); k < diagonal_of(matrix, other); k++)
        sum += spread[column_at(matrix, k)] * matrix->factor[k];
    return sum;
}

static bool factorise(const KwSparse *matrix, long double shift) {
    const int count = (int)matrix->ends->len;
    const long double *values = &g_array_index(matrix->values, long double, 0);
    g_autofree long double *spread = g_new0(long double, count);
    for (int row = 0; row < count; row++) {
        const guint diagonal = diagonal_of(matrix, row);
        for (guint k = first_of(matrix, row); k < diagonal; k++) {
            const int column = column_at(matrix, k);
            spread[column] = matrix->factor[k] = (values[k] - row_product(matrix, spread, column)) /
                                                 matrix->factor[diagonal_of(matrix, column)];
        }
        const long double pivot = values[diagonal] * (1 + shift) - row_product(matrix, spread, row);
        if (!(pivot > 0))
            return false;
        matrix->factor[diagonal] = sqrtl(pivot);
        for (guint k = first_of(matrix, row); k < diagonal; k++)
            spread[column_at(matrix, k)] = 0;
    }
    return true;
}

static void precondition(const KwSparse *matrix, const long double *residual, long double *result) {
    const int count = (int)matrix->ends->len;
    for (int row = 0; row < count; row++)
        result[row] = (residual[row] - row_product(matrix, result, row)) /
                      matrix->factor[diagonal_of(matrix, row)];
    for (int row = count - 1; row >= 0; row--) {
        const guint diagonal = diagonal_of(matrix, row);
        const long double own = result[row] /= matrix->factor[diagonal];
        for (guint k = first_of(matrix, row); k < diagonal; k++)
            result[column_at(matrix, k)] -= matrix->factor[k] * own;
    }
}

static void multiply(const KwSparse *matrix, const long double *vector, long double *product) {
    const long double *values = &g_array_index(matrix->values, long double, 0);
    for (int row = 0; row < (int)matrix->ends->len; row++) {
        const guint diagonal = diagonal_of(matrix, row);
        const long double own = vector[row];
        long double sum = values[diagonal] * own;
        for (guint k = first_of(matrix, row); k < diagonal; k++) {
            sum += values[k] * vector[column_at(matrix, k)];
            product[column_at(matrix, k)] += values[k] * own;
        }
        product[row] = sum;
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

static void prepare(KwSparse *matrix) {
    matrix->factor = g_new0(long double, matrix->values->len);
    long double shift = 0;
    while (!factorise(matrix, shift) && isfinite(shift))
        shift = shift > 0 ? shift * SHIFT_GROWTH : FIRST_SHIFT;
}

static void solve(const KwSparse *matrix, long double *values, GCancellable *cancellable) {
    const int count = (int)matrix->ends->len;
    g_autofree long double *residual = g_new0(long double, (size_t)3 * count);
    long double *direction = residual + count;
    long double *work = direction + count;
    memcpy(residual, values, count * sizeof *values);
    memset(values, 0, count * sizeof *values);

    long double energy = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !g_cancellable_is_cancelled(cancellable);
         iteration++) {
        precondition(matrix, residual, work);
        if (!(largest(work, count) > CONVERGED * largest(values, count)))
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
    GCancellable *cancellable;
} Sides;

static void solve_sides(KwShare share, gpointer data) {
    const Sides *sides = data;
    for (size_t side = share.from; side < share.to; side++)
        solve(sides->matrix, sides->values + side * sides->matrix->ends->len, sides->cancellable);
}

void kw_sparse_solve(KwSparse *matrix, long double *values, int sides, GCancellable *cancellable) {
    if (matrix->ends->len == 0 || g_cancellable_is_cancelled(cancellable))
        return;
    if (!matrix->factor)
        prepare(matrix);
    kw_parallel_for(sides, (size_t)40 * matrix->values->len, solve_sides,
                    &(Sides){matrix, values, cancellable});
}
