// A polynomial piece is multiplied by a factor of the Gramian, so that the integral is a sum of
// squares. A rational one has no closed form: Gauss's rule is applied to parts of it over which the
// weights vary little.
#include "core/measure/integral.h"

#include "core/basis/bernstein-private.h"
#include "core/basis/legendre.h"

#include <math.h>

// Gauss points beyond those that the numerator needs, and the ratio of weights that they then
// integrate to about six digits.
enum {
    EXTRA_POINTS = 3,
    MAX_POINTS = 2 * KW_MAX_DEGREE + 1 + EXTRA_POINTS
};
static const double WEIGHT_RATIO = 3;

// A part that has been halved so often is too small to matter to those digits.
enum {
    MAX_DEPTH = 20
};

struct KwIntegrator {
    int rows[KW_MAX_DIRECTIONS];
    double *matrices[KW_MAX_DIRECTIONS];
    double weights[KW_MAX_DIRECTIONS][MAX_POINTS];
    size_t length; // of the largest net on the way
};

static void set_gramian_factor(int order, double *matrix) {
    g_autofree KwSeries *series = g_new(KwSeries, order);
    kw_legendre_of_bernstein(order - 1, series);
    for (int k = 0; k < order; k++)
        for (int i = 0; i < order; i++)
            matrix[k * order + i] = (double)series[i].term[k];
}

KwIntegrator *kw_integrator_new(const KwNet *shape) {
    KwIntegrator *integrator = g_new0(KwIntegrator, 1);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const int order = shape->size[d];
        const int rows = order + (shape->rational && order > 1 ? EXTRA_POINTS : 0);
        double *matrix = integrator->matrices[d] = g_new(double, (size_t)rows *order);
        integrator->rows[d] = rows;
        if (!shape->rational) {
            set_gramian_factor(order, matrix);
            for (int k = 0; k < rows; k++)
                integrator->weights[d][k] = 1;
            continue;
        }
        double nodes[MAX_POINTS];
        kw_legendre_gauss(rows, nodes, integrator->weights[d]);
        for (int k = 0; k < rows; k++)
            kw_bernstein_fill(order - 1, nodes[k], matrix + k * order);
    }
    integrator->length = (size_t)kw_grid_count(integrator->rows) * shape->width;
    return integrator;
}

void kw_integrator_free(KwIntegrator *integrator) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(integrator->matrices[d]);
    g_free(integrator);
}

double *kw_integrator_new_room(const KwIntegrator *integrator) {
    return g_new(double, 2 * integrator->length);
}

// Of the entries of a polynomial net, or by Gauss's rule of the points of a rational one.
KW_VECTORISED static double sum_of_squares(const KwIntegrator *integrator, const KwNet *net) {
    const KwQuad *entry = (const KwQuad *)net->values;
    KwQuad sum = {0};
    for (int k = 0; k < net->size[2]; k++) {
        for (int j = 0; j < net->size[1]; j++) {
            KwQuad row = {0};
            for (int i = 0; i < net->size[0]; i++, entry++) {
                const KwQuad point = *entry * (net->rational ? 1 / (*entry)[3] : 1);
                row += point * point * integrator->weights[0][i];
            }
            sum += row * (integrator->weights[2][k] * integrator->weights[1][j]);
        }
    }
    return sum[0] + sum[1] + sum[2];
}

static double integrate(const KwIntegrator *integrator, const KwPiece *piece, double *room) {
    KwNet net = piece->net;
    for (int d = 0; d < KW_MAX_DIRECTIONS && net.size[d] > 1; d++)
        kw_net_multiply(&net, d, integrator->matrices[d], integrator->rows[d],
                        room + d % 2 * integrator->length);
    return piece->share * sum_of_squares(integrator, &net);
}

// The largest ratio of two weights on one line along `direction`.
static double weight_ratio(const KwNet *net, int direction) {
    const size_t lanes = kw_net_lanes(net, direction);
    const size_t length = lanes * net->size[direction];
    double ratio = 1;
    for (size_t block = 0; block < kw_net_blocks(net, direction); block++) {
        for (size_t lane = net->width - 1; lane < lanes; lane += net->width) {
            const double *line = net->values + block * length + lane;
            double least = line[0];
            double most = line[0];
            for (size_t i = lanes; i < length; i += lanes) {
                least = MIN(least, line[i]);
                most = MAX(most, line[i]);
            }
            ratio = MAX(ratio, most / least);
        }
    }
    return ratio;
}

static bool has_even_weights(const KwNet *net) {
    double least = INFINITY;
    double most = 0;
    for (size_t i = KW_QUAD - 1; i < kw_net_length(net); i += KW_QUAD) {
        least = MIN(net->values[i], least);
        most = MAX(net->values[i], most);
    }
    return most <= WEIGHT_RATIO * least;
}

static double integrate_rational(const KwIntegrator *integrator, const KwPiece *piece, double *room,
                                 int depth) {
    if (has_even_weights(&piece->net))
        return integrate(integrator, piece, room);
    int steepest = -1;
    double largest = WEIGHT_RATIO;
    for (int d = 0; d < KW_MAX_DIRECTIONS && piece->net.size[d] > 1; d++) {
        const double ratio = weight_ratio(&piece->net, d);
        if (ratio > largest) {
            largest = ratio;
            steepest = d;
        }
    }
    if (steepest < 0 || depth == MAX_DEPTH)
        return integrate(integrator, piece, room);

    const size_t length = kw_net_length(&piece->net);
    g_autofree double *storage = g_new(double, 2 * length);
    KwPiece halves[2];
    kw_piece_split(piece, steepest, (double *[]){storage, storage + length}, halves);
    return integrate_rational(integrator, &halves[0], room, depth + 1) +
           integrate_rational(integrator, &halves[1], room, depth + 1);
}

double kw_integrator_mean_square(const KwIntegrator *integrator, const KwPiece *piece,
                                 double *room) {
    return piece->net.rational ? integrate_rational(integrator, piece, room, 0)
                               : integrate(integrator, piece, room);
}
