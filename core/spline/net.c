#define _DEFAULT_SOURCE // for madvise()

#include "core/spline/net.h"

#include <stdint.h>
#include <sys/mman.h>

KwNet kw_net_of(const KwSpline *spline) {
    const int *size = spline->space->size;
    const int dimension = spline->dimension;
    KwNet net = {.size = {size[0], size[1], size[2]}, .width = dimension};
    if (!spline->weights) {
        net.borrowed = true;
        net.values = spline->points;
        return net;
    }

    net.width++;
    net.rational = true;
    net.values = g_new(double, kw_net_length(&net));
    const size_t count = kw_grid_count(size);
    for (size_t i = 0; i < count; i++) {
        for (int c = 0; c < dimension; c++)
            net.values[i * net.width + c] = spline->weights[i] * spline->points[i * dimension + c];
        net.values[i * net.width + dimension] = spline->weights[i];
    }
    return net;
}

// Mapping fresh memory in small pages takes longer than filling it.
static double *allocate(size_t count) {
    double *values = g_new(double, count);
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20;
    const size_t bytes = count * sizeof *values;
    const size_t skipped = -(uintptr_t)values % page;
    if (bytes >= 2 * page)
        (void)madvise((char *)values + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
#endif
    return values;
}

KwNet kw_net_resized(const KwNet *net, int direction, int size) {
    KwNet resized = *net;
    resized.size[direction] = size;
    resized.borrowed = false;
    resized.values = allocate(kw_net_length(&resized));
    return resized;
}

void kw_net_clear(KwNet *net) {
    if (!net->borrowed)
        g_free(net->values);
    net->values = NULL;
}

void kw_net_replace(KwNet *net, KwNet next) {
    kw_net_clear(net);
    *net = next;
}

KwSpline *kw_net_to_spline(KwNet *net, const KwSpace *space) {
    double *points = g_steal_pointer(&net->values);
    if (net->borrowed)
        points = g_memdup2(points, kw_net_length(net) * sizeof *points);
    if (!net->rational)
        return kw_spline_take(space, net->width, points, NULL);

    const int dimension = net->width - 1;
    const size_t count = kw_grid_count(net->size);
    double *weights = g_new(double, count);
    for (size_t i = 0; i < count; i++) {
        weights[i] = points[i * net->width + dimension];
        for (int c = 0; c < dimension; c++)
            points[i * dimension + c] = points[i * net->width + c] / weights[i];
    }
    return kw_spline_take(space, dimension, g_renew(double, points, count *dimension), weights);
}

G_ALWAYS_INLINE static inline void multiply(const double *restrict in, size_t blocks, size_t lanes,
                                            int columns, const double *restrict matrix, int rows,
                                            double *restrict out) {
    for (size_t block = 0; block < blocks; block++, in += columns * lanes) {
        for (int row = 0; row < rows; row++, out += lanes) {
            const double *factors = matrix + row * columns;
            for (size_t lane = 0; lane < lanes; lane++) {
                double sum = 0;
                for (int column = 0; column < columns; column++)
                    sum += factors[column] * in[column * lanes + lane];
                out[lane] = sum;
            }
        }
    }
}

KwNet kw_net_multiply(const KwNet *net, int direction, const double *matrix, int rows,
                      double *storage) {
    const size_t lanes = kw_net_lanes(net, direction);
    const size_t blocks = kw_net_blocks(net, direction);
    const int columns = net->size[direction];
    // With the sizes of cubics in space as constants, the compiler unrolls and vectorises the
    // loops.
    if (columns == 4 && rows == 4 && lanes == 3)
        multiply(net->values, blocks, 3, 4, matrix, 4, storage);
    else if (columns == 4)
        multiply(net->values, blocks, lanes, 4, matrix, rows, storage);
    else
        multiply(net->values, blocks, lanes, columns, matrix, rows, storage);
    KwNet product = *net;
    product.size[direction] = rows;
    product.borrowed = true;
    product.values = storage;
    return product;
}
