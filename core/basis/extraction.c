#include "core/basis/extraction.h"

#include "core/basis/blossom.h"
#include "core/basis/knots-private.h"
#include "core/basis/legendre.h"

static bool is_element(const KwKnots *knots, int element) {
    return knots && element >= 0 && element < knots->elements;
}

int kw_knots_element(const KwKnots *knots, int element, double interval[2]) {
    g_return_val_if_fail(is_element(knots, element), 0);
    if (interval) {
        interval[0] = kw_knots_border(knots, element);
        interval[1] = kw_knots_border(knots, element + 1);
    }
    return knots->spans[element] - knots->degree;
}

void kw_knots_extraction(const KwKnots *knots, int element, double *matrix) {
    g_return_if_fail(is_element(knots, element) && matrix);
    const int p = knots->degree;
    const int span = knots->spans[element];
    double transposed[KW_MAX_ORDER * KW_MAX_ORDER];
    kw_knots_bezier(knots, span, knots->values[span], knots->values[span + 1], p, transposed);
    for (int a = 0; a <= p; a++)
        for (int j = 0; j <= p; j++)
            matrix[a * (p + 1) + j] = transposed[j * (p + 1) + a];
}

void kw_knots_reconstruction(const KwKnots *knots, int element, double *matrix) {
    g_return_if_fail(is_element(knots, element) && matrix);
    const int p = knots->degree;
    const int span = knots->spans[element];
    for (int a = 0; a <= p; a++) {
        double column[KW_MAX_ORDER];
        kw_bernstein_blossom(p, knots->values[span], knots->values[span + 1],
                             knots->values + span - p + a + 1, column);
        for (int j = 0; j <= p; j++)
            matrix[j * (p + 1) + a] = column[j];
    }
}

void kw_knots_averaging_weights(const KwKnots *knots, int element, double *weights) {
    g_return_if_fail(is_element(knots, element) && weights);
    const int p = knots->degree;
    const int own = knots->spans[element];
    g_autofree KwSeries *series = g_new(KwSeries, p + 1);
    long double here[KW_MAX_ORDER] = {0};
    long double total[KW_MAX_ORDER] = {0};

    for (int span = own - p; span <= own + p; span++) {
        if (!knots->periodic && (span < p || span >= knots->count))
            continue;
        const double from = kw_knots_at(knots, span);
        const double to = kw_knots_at(knots, span + 1);
        if (from >= to)
            continue;
        kw_legendre_of_basis(knots, span, from, to, series);
        for (int a = MAX(0, span - own); a <= MIN(p, p + span - own); a++) {
            const long double integral = (to - from) * series[a + own - span].term[0];
            total[a] += integral;
            if (span == own)
                here[a] = integral;
        }
    }
    for (int a = 0; a <= p; a++)
        weights[a] = (double)(here[a] / total[a]);
}
