#include "core/spline/pieces.h"

#include <string.h>

struct KwPieceReader {
    const KwSpline *spline;
    KwNet net;
    GArray *found;
    // For each factor: the ends of the interval that it was last read on, then its coefficients.
    double *memos[2];
};

KwPieceReader *kw_piece_reader_new(const KwSpline *spline, const KwNet *shape) {
    KwPieceReader *reader = g_new(KwPieceReader, 1);
    *reader = (KwPieceReader){.spline = spline, .net = *shape, .found = kw_found_new()};
    reader->net.borrowed = true;
    reader->net.values = g_new(double, kw_net_length(shape));
    for (int d = 0; d < 2; d++)
        reader->memos[d] =
            g_new0(double, (size_t)spline->space->mesh->factor_counts[d] * (shape->size[d] + 2));
    return reader;
}

void kw_piece_reader_free(KwPieceReader *reader) {
    g_free(reader->net.values);
    g_array_unref(reader->found);
    g_free(reader->memos[0]);
    g_free(reader->memos[1]);
    g_free(reader);
}

static const double *coefficients_of(const KwPieceReader *reader, const KwFactor *factor,
                                     const KwArea *area, int d) {
    double *memo = reader->memos[d] + (size_t)factor->number * (reader->net.size[d] + 2);
    if (memo[0] != area->from[d] || memo[1] != area->to[d]) {
        memo[0] = area->from[d];
        memo[1] = area->to[d];
        kw_factor_bezier(factor, memo[0], memo[1], reader->net.size[d] - 1, memo + 2);
    }
    return memo + 2;
}

static void add_function(const KwPieceReader *reader, int function, const KwArea *area,
                         const double *origin) {
    const KwSpline *spline = reader->spline;
    const KwNet *net = &reader->net;
    const KwFactor *const *factors = spline->space->mesh->functions[function].factors;
    const double *u = coefficients_of(reader, factors[0], area, 0);
    const double *v = coefficients_of(reader, factors[1], area, 1);
    const double weight = net->rational && spline->weights ? spline->weights[function] : 1;
    for (int c = 0; c < net->width; c++) {
        double value =
            c < spline->dimension ? spline->points[(size_t)function * spline->dimension + c] : 0;
        value = net->rational && c == net->width - 1 ? weight
                                                     : weight * (value - (origin ? origin[c] : 0));
        double *sum = net->values + c;
        for (int j = 0; j < net->size[1]; j++)
            for (int i = 0; i < net->size[0]; i++, sum += net->width)
                *sum += value * v[j] * u[i];
    }
}

static KwNet add_functions(const KwPieceReader *reader, const KwArea *area, const double *origin) {
    memset(reader->net.values, 0, kw_net_length(&reader->net) * sizeof(double));
    for (guint i = 0; i < reader->found->len; i++)
        add_function(reader, kw_found_at(reader->found, i), area, origin);
    return reader->net;
}

KwNet kw_piece_reader_read(KwPieceReader *reader, const KwArea *area, const double *origin) {
    kw_tmesh_basis_find(reader->spline->space->mesh, area, reader->found);
    return add_functions(reader, area, origin);
}

KwNet kw_piece_reader_read_near(KwPieceReader *reader, const KwArea *area, double origin[3]) {
    kw_tmesh_basis_find(reader->spline->space->mesh, area, reader->found);
    kw_spline_point(reader->spline, kw_found_at(reader->found, 0), origin);
    return add_functions(reader, area, origin);
}
