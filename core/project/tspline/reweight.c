#include "core/project/tspline/reweight.h"

#include "core/base/bounds.h"
#include "core/basis/bernstein-private.h"
#include "core/basis/legendre.h"
#include "core/project/driver.h"
#include "core/project/rules.h"
#include "core/spline/pieces.h"
#include "core/spline/probe.h"

#include <math.h>

// Gauss points beyond those for the product of two polynomials.
enum {
    EXTRA_POINTS = 4,
    MOST_POINTS = KW_MAX_ORDER + EXTRA_POINTS
};

bool kw_tspline_check_weights(const KwSpline *source, const bool *unknown, KwSpline *result) {
    const KwTMeshBasis *basis = result->space->tspline;
    const double least = kw_bounds_of(source->weights, kw_spline_point_count(source), 1).low[0];
    bool sound = true;
    for (int i = 0; i < basis->count; i++)
        sound &= !unknown[i] ||
                 (result->weights[i] > KW_LEAST_WEIGHT * least && isfinite(result->weights[i]));
    if (sound)
        return true;

    g_autoptr(KwSpline) function = kw_spline_weight_function(source->space, source->weights);
    for (int i = 0; i < basis->count; i++) {
        const KwFactor *const *factors = basis->functions[i].factors;
        double usual = 0;
        kw_spline_evaluate(
            function,
            (const double[]){kw_factor_greville(factors[0]), kw_factor_greville(factors[1])},
            &usual);
        if (unknown[i])
            result->weights[i] =
                fmin(fmax(result->weights[i], usual / KW_WEIGHT_RANGE), usual * KW_WEIGHT_RANGE);
    }
    return false;
}

// The source times the new weight function is no spline. It is fitted by Gauss's rule, on the cells
// where both are one piece.
typedef struct {
    KwSource source;
    const KwSpline *spline;
    KwPieceReader *readers[2]; // of the source and of the weight function
    int stride;                // of the source's samples
    int points[2];
    double nodes[2][MOST_POINTS], weights[2][MOST_POINTS];
    double bernstein[2][MOST_POINTS * KW_MAX_ORDER];
    double *work[3], *series, *base;
    GArray *cells;
} Product;

static double *sample_piece(const Product *product, int reader, const KwArea *element,
                            const KwArea *cell) {
    KwNet net = kw_piece_reader_read(product->readers[reader], element, cell, NULL);
    kw_net_multiply(&net, 0, product->bernstein[0], product->points[0], product->work[2]);
    kw_net_multiply(&net, 1, product->bernstein[1], product->points[1], product->work[reader]);
    return net.values;
}

static void add_cell(const Product *product, const KwLocal *element, const KwArea *area,
                     const KwArea *cell, bool first) {
    const size_t width = product->spline->dimension;
    const size_t stride = product->stride;
    double *samples = sample_piece(product, 0, area, cell);
    const double *weights = sample_piece(product, 1, area, cell);
    for (size_t c = 0; first && c < width; c++)
        product->base[c] = samples[c] / samples[stride - 1];
    for (size_t g = 0; g < (size_t)product->points[0] * product->points[1]; g++)
        for (size_t c = 0; c < width; c++)
            samples[g * stride + c] =
                weights[g * KW_QUAD] *
                (samples[g * stride + c] / samples[g * stride + stride - 1] - product->base[c]);

    KwNet net = {{product->points[0], product->points[1], 1}, (int)stride, false, true, samples};
    for (int d = 0; d < 2; d++) {
        const double length = area->to[d] - area->from[d];
        const double share = (cell->to[d] - cell->from[d]) / length;
        double fitter[KW_MAX_ORDER * MOST_POINTS];
        for (int g = 0; g < product->points[d]; g++) {
            double legendre[3][KW_MAX_ORDER];
            kw_legendre_at(element->order[d],
                           (cell->from[d] - area->from[d]) / length + share * product->nodes[d][g],
                           legendre[0], legendre[1], legendre[2]);
            for (int k = 0; k < element->order[d]; k++)
                fitter[k * product->points[d] + g] =
                    share * product->weights[d][g] * legendre[0][k];
        }
        kw_net_multiply(&net, d, fitter, element->order[d], product->work[2 - d]);
    }
    for (size_t i = 0; i < element->terms * width; i++)
        product->series[i] =
            (first ? 0 : product->series[i]) + net.values[i / width * stride + i % width];
}

static bool fit_element(KwSource *source, const KwLocal *element, KwLocalFit *fit,
                        GError **error G_GNUC_UNUSED) {
    const Product *product = (Product *)source;
    const KwBoxes *others = product->spline->space->tspline->elements;
    const KwArea *area = kw_boxes_at(element->space->tspline->elements, element->index);
    kw_boxes_find(others, area, product->cells);
    for (guint k = 0; k < product->cells->len; k++) {
        const KwArea cell =
            kw_areas_common(area, kw_boxes_at(others, kw_found_at(product->cells, k)));
        add_cell(product, element, area, &cell, k == 0);
    }
    *fit = (KwLocalFit){.base = product->base, .series = product->series};
    return true;
}

void kw_tspline_fit_rational(const KwSpline *source, const bool *unknown, KwSpline *result,
                             GCancellable *cancellable) {
    g_autofree Product *product = g_new0(Product, 1);
    KwNet shape = {.size = {1, 1, 1}, .width = KW_QUAD};
    for (int d = 0; d < 2; d++) {
        shape.size[d] = MAX(source->space->knots[d]->degree, result->space->knots[d]->degree) + 1;
        product->points[d] = shape.size[d] + EXTRA_POINTS;
        kw_legendre_gauss(product->points[d], product->nodes[d], product->weights[d]);
        for (int g = 0; g < product->points[d]; g++)
            kw_bernstein_fill(shape.size[d] - 1, product->nodes[d][g],
                              product->bernstein[d] + g * shape.size[d]);
    }
    g_autoptr(KwSpline) weight = kw_spline_weight_function(result->space, result->weights);
    product->readers[1] = kw_piece_reader_new(weight, &shape);
    product->stride = shape.width = (source->dimension / KW_QUAD + 1) * KW_QUAD;
    shape.rational = true;
    product->readers[0] = kw_piece_reader_new(source, &shape);
    const size_t length = (size_t)product->points[0] * product->points[1] * shape.width;
    g_autofree double *work = g_new0(double, 4 * length + shape.width);
    for (int i = 0; i < 3; i++)
        product->work[i] = work + i * length;
    product->series = work + 3 * length;
    product->base = work + 4 * length;
    product->cells = kw_found_new();
    product->source.fit = fit_element;
    product->spline = source;

    g_autoptr(GArray) elements = kw_tmesh_elements_under(result->space->tspline, unknown);
    const KwProblem problem = {.source = &product->source,
                               .method = KW_METHOD_L2,
                               .values = {result, result},
                               .unknown = {unknown, unknown},
                               .elements = elements,
                               .cancellable = cancellable};
    kw_project(&problem, &(KwWay){0}, NULL);
    kw_piece_reader_free(product->readers[0]);
    kw_piece_reader_free(product->readers[1]);
    g_array_unref(product->cells);
}
