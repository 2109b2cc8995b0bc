#include "core/spline/net.h"

#include "core/base/memory.h"
#include "core/base/simd.h"

// The homogeneous coordinates of the paper's section 2.4, “Rational univariate splines”.
KwNet kw_net_of_layers(const KwSpline *spline, int direction, int first, int count) {
    const int *size = spline->space->size;
    const size_t dimension = spline->dimension;
    const KwNet points = {.size = {size[0], size[1], size[2]}, .width = 1};
    const size_t stride = kw_net_lanes(&points, direction);
    KwNet shape = points;
    shape.rational = spline->weights != NULL;
    shape.width = spline->dimension + shape.rational;
    const KwNet net = kw_net_resized(&shape, direction, count);

    double *out = net.values;
    for (size_t block = 0; block < kw_net_blocks(&points, direction); block++) {
        const size_t start = (block * size[direction] + first) * stride;
        for (size_t i = start; i < start + count * stride; i++) {
            const double weight = spline->weights ? spline->weights[i] : 1;
            for (size_t c = 0; c < dimension; c++)
                *out++ = weight * spline->points[i * dimension + c];
            if (spline->weights)
                *out++ = weight;
        }
    }
    return net;
}

KwNet kw_net_of(const KwSpline *spline) {
    const int *size = spline->space->size;
    if (spline->weights)
        return kw_net_of_layers(spline, 2, 0, size[2]);
    return (KwNet){.size = {size[0], size[1], size[2]},
                   .width = spline->dimension,
                   .borrowed = true,
                   .values = spline->points};
}

KwNet kw_net_resized(const KwNet *net, int direction, int size) {
    KwNet resized = *net;
    resized.size[direction] = size;
    resized.borrowed = false;
    resized.values = kw_new_doubles(kw_net_length(&resized));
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
    double *weights = kw_new_doubles(count);
    for (size_t i = 0; i < count; i++) {
        weights[i] = points[i * net->width + dimension];
        for (int c = 0; c < dimension; c++)
            points[i * dimension + c] = points[i * net->width + c] / weights[i];
    }
    return kw_spline_take(space, dimension, g_renew(double, points, count *dimension), weights);
}

KW_KERNEL void multiply(const double *restrict in, size_t blocks, size_t lanes, int columns,
                        const double *restrict matrix, int rows, double *restrict out) {
    for (size_t block = 0; block < blocks; block++, in += columns * lanes) {
        for (int row = 0; row < rows; row++, out += lanes) {
            const double *factors = matrix + row * columns;
            size_t lane = 0;
            for (; lane + KW_QUAD <= lanes; lane += KW_QUAD) {
                KwQuad sum = factors[0] * *(const KwQuad *)(in + lane);
                for (int column = 1; column < columns; column++)
                    sum += factors[column] * *(const KwQuad *)(in + column * lanes + lane);
                *(KwQuad *)(out + lane) = sum;
            }
            for (; lane < lanes; lane++) {
                double sum = 0;
                for (int column = 0; column < columns; column++)
                    sum += factors[column] * in[column * lanes + lane];
                out[lane] = sum;
            }
        }
    }
}

KW_KERNEL void multiply_columns(const KwNet *net, int direction, int columns, const double *matrix,
                                int rows, double *storage) {
    const size_t lanes = kw_net_lanes(net, direction);
    const size_t blocks = kw_net_blocks(net, direction);
    if (lanes == KW_QUAD)
        multiply(net->values, blocks, KW_QUAD, columns, matrix, rows, storage);
    else if (lanes == (size_t)columns * KW_QUAD)
        multiply(net->values, blocks, (size_t)columns * KW_QUAD, columns, matrix, rows, storage);
    else
        multiply(net->values, blocks, lanes, columns, matrix, rows, storage);
}

// Cubics, and the products of two, get loops of their own.
KW_VECTORISED static void multiply_net(const KwNet *net, int direction, const double *matrix,
                                       int rows, double *storage) {
    const int columns = net->size[direction];
    if (columns == 4 && rows == 4)
        multiply_columns(net, direction, 4, matrix, 4, storage);
    else if (columns == 7)
        multiply_columns(net, direction, 7, matrix, rows, storage);
    else
        multiply_columns(net, direction, columns, matrix, rows, storage);
}

void kw_net_multiply(KwNet *net, int direction, const double *matrix, int rows, double *storage) {
    multiply_net(net, direction, matrix, rows, storage);
    net->size[direction] = rows;
    net->borrowed = true;
    net->values = storage;
}
