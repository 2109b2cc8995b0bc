#include "core/spline/pieces.h"

#include "core/tmesh/memo.h"

#include <string.h>

// Among more functions than this, a search of the whole basis is quicker than looking at each.
enum {
    MOST_SCANNED = 100
};

struct KwPieceReader {
    const KwSpline *spline;
    KwNet net;
    const KwArea *entered;
    GArray *around;   // the functions on that
    GArray *found;    // those of them on the piece
    KwMemo *memos[2]; // of the coefficients of factors
};

KwPieceReader *kw_piece_reader_new(const KwSpline *spline, const KwNet *shape) {
    KwPieceReader *reader = g_new(KwPieceReader, 1);
    *reader = (KwPieceReader){
        .spline = spline, .net = *shape, .around = kw_found_new(), .found = kw_found_new()};
    reader->net.borrowed = true;
    reader->net.values = g_new(double, kw_net_length(shape));
    for (int d = 0; d < 2; d++)
        reader->memos[d] = kw_memo_new(shape->size[d] * sizeof(double));
    return reader;
}

void kw_piece_reader_free(KwPieceReader *reader) {
    g_free(reader->net.values);
    g_array_unref(reader->around);
    g_array_unref(reader->found);
    kw_memo_free(reader->memos[0]);
    kw_memo_free(reader->memos[1]);
    g_free(reader);
}

static const double *coefficients_of(const KwPieceReader *reader, const KwFactor *factor,
                                     const KwArea *area, int d) {
    bool known = false;
    double *coefficients =
        kw_memo_recall(reader->memos[d], (KwMemoKey){factor, area->from[d], area->to[d]}, &known);
    if (!known)
        kw_factor_bezier(factor, area->from[d], area->to[d], reader->net.size[d] - 1, coefficients);
    return coefficients;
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

static KwNet add_functions(const KwPieceReader *reader, const KwArea *area, const double *origin) {
    const KwTMeshFunction *functions = reader->spline->space->tspline->functions;
    memset(reader->net.values, 0, kw_net_length(&reader->net) * sizeof(double));
    for (guint i = 0; i < reader->found->len; i++) {
        const int function = kw_found_at(reader->found, i);
        const double *u = coefficients_of(reader, functions[function].factors[0], area, 0);
        const double *v = coefficients_of(reader, functions[function].factors[1], area, 1);
        spread(reader->spline, function, origin, u, v, &reader->net);
    }
    return reader->net;
}

static void find_functions(KwPieceReader *reader, const KwArea *element, const KwArea *area) {
    if (element != reader->entered)
        kw_tmesh_basis_find(reader->spline->space->tspline, element, reader->around);
    reader->entered = element;
    if (reader->around->len > MOST_SCANNED) {
        kw_tmesh_basis_find(reader->spline->space->tspline, area, reader->found);
        return;
    }
    const KwTMeshFunction *functions = reader->spline->space->tspline->functions;
    int *found = (int *)g_array_set_size(reader->found, reader->around->len)->data;
    guint count = 0;
    for (guint i = 0; i < reader->around->len; i++) {
        found[count] = kw_found_at(reader->around, i);
        const KwArea support = kw_tmesh_function_support(&functions[found[count]]);
        count += kw_areas_overlap(&support, area);
    }
    g_array_set_size(reader->found, count);
}

KwNet kw_piece_reader_read(KwPieceReader *reader, const KwArea *element, const KwArea *area,
                           const double *origin) {
    find_functions(reader, element, area);
    return add_functions(reader, area, origin);
}

KwNet kw_piece_reader_read_near(KwPieceReader *reader, const KwArea *element, const KwArea *area,
                                double origin[3]) {
    find_functions(reader, element, area);
    kw_spline_point(reader->spline, kw_found_at(reader->found, 0), origin);
    return add_functions(reader, area, origin);
}
