#include "core/spline/net.h"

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

KwNet kw_net_resized(const KwNet *net, int direction, int size) {
    KwNet resized = *net;
    resized.size[direction] = size;
    resized.borrowed = false;
    resized.values = g_new(double, kw_net_length(&resized));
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

KwNet kw_net_multiply(const KwNet *net, int direction, const double *matrix, int rows,
                      double *storage) {
    const size_t lanes = kw_net_lanes(net, direction);
    const size_t blocks = kw_net_blocks(net, direction);
    const int columns = net->size[direction];
    double *restrict out = storage;
    for (size_t block = 0; block < blocks; block++) {
        const double *restrict in = net->values + block * columns * lanes;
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
    KwNet product = *net;
    product.size[direction] = rows;
    product.borrowed = true;
    product.values = storage;
    return product;
}
