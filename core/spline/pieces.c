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

// Adds control point `function` times the products of `u` and `v`.
KW_VECTORISED static void spread(const KwSpline *spline, int function, const double *origin,
                                 const double *u, const double *v, const KwNet *net) {
    const double *point = spline->points + (size_t)function * spline->dimension;
    const int quads = net->width / KW_QUAD;
    const int columns = net->size[0];
    const int rows = net->size[1];
    for (int q = 0; q < quads; q++, point += KW_QUAD) {
        const int left = spline->dimension - q * KW_QUAD;
        KwQuad value = {left > 0 ? point[0] : 0, left > 1 ? point[1] : 0, left > 2 ? point[2] : 0,
                        left > 3 ? point[3] : net->rational};
        if (origin)
            value -= (KwQuad){origin[0], origin[1], origin[2], 0};
        if (net->rational && spline->weights)
            value *= spline->weights[function];
        KwQuad *sum = (KwQuad *)net->values + q;
        for (int j = 0; j < rows; j++)
            for (int i = 0; i < columns; i++, sum += quads)
                *sum += value * v[j] * u[i];
    }
}

static void add_function(const KwPieceReader *reader, int function, const KwArea *area,
                         const double *origin) {
    const KwFactor *const *factors = reader->spline->space->mesh->functions[function].factors;
    spread(reader->spline, function, origin, coefficients_of(reader, factors[0], area, 0),
           coefficients_of(reader, factors[1], area, 1), &reader->net);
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
