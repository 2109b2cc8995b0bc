// The paper's multi-element projection (section 4.1): the fit on an element is the sum of those of
// the source's pieces on it.
#include "core/project/overlay-source.h"

#include "core/base/band.h"
#include "core/basis/legendre.h"

#include <float.h>

enum {
    MOST_ORDER = KW_UMESH_DEGREE + 3,
    MEMOS = 32,
};

// The fits of the Bernstein polynomials of a part of the element.
typedef struct {
    int degree, order;
    double range[2];
    double fits[MOST_ORDER][MOST_ORDER];
} Memo;

typedef struct {
    KwSource source;
    const KwSpline *spline;
    const KwUOverlay *overlay;
    const GArray *sides;
    Memo memos[MEMOS];
    int oldest;
    double *net, *rows, *series, *base;
} Source;

static Memo recall(Source *source, int degree, int order, const double range[2]) {
    for (const Memo *memo = source->memos; memo < source->memos + MEMOS; memo++)
        if (memo->degree == degree && memo->order == order && memo->range[0] == range[0] &&
            memo->range[1] == range[1])
            return *memo;
    Memo memo = {degree, order, .range = {range[0], range[1]}};
    KwSeries pieces[KW_MAX_ORDER];
    long double fits[MOST_ORDER * MOST_ORDER] = {0};
    kw_legendre_of_bernstein(degree, pieces);
    kw_legendre_add_fits(pieces, degree + 1, degree, range, (double[]){0, 1}, order - 1, fits);
    for (int k = 0; k < (degree + 1) * order; k++)
        memo.fits[k / order][k % order] = (double)fits[k];
    return source->memos[source->oldest++ % MEMOS] = memo;
}

// `side` may be NULL.
static void add_cell(Source *source, const KwLocal *element, const KwUCell *cell,
                     const KwSide *side) {
    const size_t width = source->spline->dimension + 1;
    const int degree = kw_extracted_at(source->spline->space, cell->elements[0])->degree[0];
    const size_t order = degree + 1;
    kw_ucell_net(cell, 0, source->spline, degree, source->base, (int)width, source->net);
    const int along = side ? !side->direction : 0;
    const Memo u = recall(source, degree, element->order[0], cell->ranges[1][along]);
    Memo v = {0};
    if (side)
        v.fits[side->side ? degree : 0][0] = 1;
    else
        v = recall(source, degree, element->order[1], cell->ranges[1][1]);
    const size_t row = element->order[0] * width;
    memset(source->rows, 0, order * row * sizeof(double));
    for (size_t j = 0; j < order; j++) {
        for (size_t i = 0; i < order; i++)
            for (size_t k = 0; k < (size_t)element->order[0]; k++)
                kw_add_scaled(source->rows + j * row + k * width, u.fits[i][k],
                              source->net + (along ? i * order + j : j * order + i) * width, width);
        for (size_t k = 0; k < (size_t)element->order[1]; k++)
            kw_add_scaled(source->series + k * row, v.fits[j][k], source->rows + j * row, row);
    }
}

static bool fit_element(KwSource *given, const KwLocal *element, KwLocalFit *fit,
                        GError **error G_GNUC_UNUSED) {
    Source *source = (Source *)given;
    const KwSide *side =
        source->sides ? &g_array_index(source->sides, KwSide, element->index) : NULL;
    const int own = side ? side->element : element->index;
    const size_t width = source->spline->dimension + 1;
    memset(source->series, 0, element->terms * width * sizeof(double));
    for (int i = source->overlay->firsts[own]; i < source->overlay->firsts[own + 1]; i++) {
        const KwUCell *cell = kw_ucell(source->overlay, i);
        if (!side || cell->ranges[1][side->direction][side->side] == side->side)
            add_cell(source, element, cell, side);
    }
    *fit = (KwLocalFit){source->base, source->series, DBL_EPSILON, {true, true, true}, NULL};
    return true;
}

KwSource *kw_overlay_source_new(const KwSpline *spline, const KwUOverlay *overlay,
                                const GArray *sides) {
    const size_t room = (size_t)MOST_ORDER * MOST_ORDER * (spline->dimension + 1);
    Source *source = g_new(Source, 1);
    *source =
        (Source){{.fit = fit_element}, spline, overlay, sides, .net = g_new0(double, 4 * room)};
    source->rows = source->net + room;
    source->series = source->rows + room;
    source->base = source->series + room;
    return &source->source;
}

void kw_overlay_source_free(KwSource *source) {
    g_free(((Source *)source)->net);
    g_free(source);
}
