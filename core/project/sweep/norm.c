#include "core/project/sweep/norm.h"

#include "core/base/parallel.h"
#include "core/base/simd.h"
#include "core/basis/bernstein.h"
#include "core/basis/blossom.h"
#include "core/project/sweep/transfer.h"

#include <math.h>

enum {
    // The sum of the degrees. Each loses a factor of 4.
    MOST_DEGREES = 16,
    // The numbers of the difference that are held at once, unless that is too few layers.
    SLAB_LENGTH = 40000,
    FEWEST_LAYERS = 6,
    // Sums that are kept apart, so that they can be added to at once.
    SUMS = 16,
};

struct KwNorm {
    KwKnots *common;
    KwOperator *refinements[2]; // NULL for knots that are the common ones
    KwOperator *factor;
};

bool kw_norm_suits(const KwSpline *a, const KwSpace *b) {
    int degrees = 0;
    for (int d = 0; d < a->space->directions; d++)
        degrees += MAX(a->space->knots[d]->degree, b->knots[d]->degree);
    return !a->weights && degrees <= MOST_DEGREES;
}

// The upper band of the Gramian for a domain of measure 1: count × order, from the diagonal on.
static double *gramian_of(const KwKnots *knots) {
    const int p = knots->degree;
    const int order = p + 1;
    double bernstein[(MOST_DEGREES + 1) * (MOST_DEGREES + 1)];
    kw_bernstein_gramian(p, bernstein);
    double *band = g_new0(double, (size_t)knots->count *order);
    for (int e = 0; e < knots->elements; e++) {
        const double from = kw_knots_border(knots, e);
        const double to = kw_knots_border(knots, e + 1);
        const double share = (to - from) / (kw_knots_end(knots) - kw_knots_start(knots));
        double bezier[G_N_ELEMENTS(bernstein)];
        kw_knots_bezier(knots, knots->spans[e], from, to, p, bezier);
        double *row = band + (size_t)(knots->spans[e] - p) * order;
        for (int a = 0; a < order; a++, row += order) {
            for (int j = 0; j < order; j++) {
                double moment = 0;
                for (int i = 0; i < order; i++)
                    moment += bezier[i * order + a] * bernstein[i * order + j];
                for (int b = a; b < order; b++)
                    row[b - a] += share * moment * bezier[j * order + b];
            }
        }
    }
    return band;
}

static KwOperator *factor_of(const KwKnots *knots) {
    const int order = knots->degree + 1;
    g_autofree double *band = gramian_of(knots);
    KwOperator *factor = kw_operator_new(NULL, KW_ROWS_ANY);
    for (int i = 0; i < knots->count; i++) {
        double *row = band + (size_t)i * order;
        const int length = MIN(order, knots->count - i);
        const double scale = row[0] > 0 ? 1 / sqrt(row[0]) : 0;
        for (int j = 0; j < length; j++)
            row[j] *= scale;
        for (int j = 1; j < length; j++)
            for (int k = j; k < length; k++)
                row[j * order + k - j] -= row[j] * row[k];
        kw_operator_add_row(factor, i, length, row);
    }
    return factor;
}

KwNorm *kw_norm_new(const KwKnots *a, const KwKnots *b) {
    KwNorm *norm = g_new0(KwNorm, 1);
    norm->common = kw_knots_common(a, b, 1);
    norm->factor = factor_of(norm->common);
    for (int s = 0; s < 2; s++) {
        if (kw_knots_equal(s ? b : a, norm->common))
            continue;
        g_autoptr(KwTransfer) transfer = kw_transfer_new(s ? b : a, norm->common, 0, NULL);
        norm->refinements[s] = kw_transfer_rows(transfer, 0, norm->common->count, false);
    }
    return norm;
}

void kw_norm_free(KwNorm *norm) {
    for (int s = 0; s < 2; s++)
        g_clear_pointer(&norm->refinements[s], kw_operator_free);
    kw_operator_free(norm->factor);
    kw_knots_unref(norm->common);
    g_free(norm);
}

typedef struct {
    const KwOperator *refinements[2][KW_MAX_DIRECTIONS];
    const KwOperator *factors[KW_MAX_DIRECTIONS];
    KwNet nets[2];
    int last;
    const KwKnots *layers;
    int slab; // layers
    double sums[KW_MAX_PIECES], peaks[KW_MAX_PIECES];
} Reading;

// Subtracts `b` from `a`, and returns the largest magnitude that is left.
KW_VECTORISED static double subtract(double *restrict a, const double *restrict b, size_t count) {
    double peaks[SUMS] = {0};
    for (size_t i = 0; i < count; i++)
        a[i] -= b[i];
    size_t i = 0;
    for (; i + SUMS <= count; i += SUMS)
        for (int k = 0; k < SUMS; k++)
            peaks[k] = MAX(fabs(a[i + k]), peaks[k]);
    for (; i < count; i++)
        peaks[0] = MAX(fabs(a[i]), peaks[0]);
    for (int k = 1; k < SUMS; k++)
        peaks[0] = MAX(peaks[k], peaks[0]);
    return peaks[0];
}

KW_VECTORISED static double sum_of_squares(const double *values, size_t count) {
    double sums[SUMS] = {0};
    size_t i = 0;
    for (; i + SUMS <= count; i += SUMS)
        for (int k = 0; k < SUMS; k++)
            sums[k] += values[i + k] * values[i + k];
    for (; i < count; i++)
        sums[0] += values[i] * values[i];
    for (int k = 1; k < SUMS; k++)
        sums[0] += sums[k];
    return sums[0];
}

static void read_slabs(KwShare share, gpointer data) {
    Reading *reading = data;
    const int last = reading->last;
    const int slab = reading->slab;
    for (int from = (int)share.from * slab; from < (int)share.to * slab; from += slab) {
        const int to = MIN(from + slab, reading->layers->count);
        const int end = MIN(to + reading->layers->degree, reading->layers->count);
        g_auto(KwNet) a = kw_operators_apply_layers(reading->refinements[0], &reading->nets[0],
                                                    last, 0, from, end);
        g_auto(KwNet) b = kw_operators_apply_layers(reading->refinements[1], &reading->nets[1],
                                                    last, 0, from, end);
        const double peak = subtract(a.values, b.values, kw_net_length(&a));
        kw_net_clear(&b);
        reading->peaks[share.number] = MAX(reading->peaks[share.number], peak);
        if (peak == 0)
            continue;
        g_auto(KwNet) roots = kw_operators_apply_layers(reading->factors, &a, last, from, from, to);
        reading->sums[share.number] += sum_of_squares(roots.values, kw_net_length(&roots));
    }
}

KwL2Estimate kw_norms_of_difference(const KwNorm *const *norms, const KwSpline *a,
                                    const KwSpline *b) {
    const int last = a->space->directions - 1;
    Reading reading = {
        .nets = {kw_net_of(a), kw_net_of(b)}, .last = last, .layers = norms[last]->common};
    size_t length = a->dimension; // of a layer
    for (int d = 0; d <= last; d++) {
        reading.refinements[0][d] = norms[d]->refinements[0];
        reading.refinements[1][d] = norms[d]->refinements[1];
        reading.factors[d] = norms[d]->factor;
        length *= d < last ? norms[d]->common->count : 1;
    }
    reading.slab = (int)MAX(SLAB_LENGTH / length, FEWEST_LAYERS);
    const int pieces =
        kw_parallel_for((reading.layers->count - 1) / reading.slab + 1,
                        length * reading.slab * (reading.layers->degree + 1), read_slabs, &reading);
    double sum = 0;
    double peak = 0;
    for (int i = 0; i < pieces; i++) {
        sum += reading.sums[i];
        peak = MAX(peak, reading.peaks[i]);
    }
    return (KwL2Estimate){sqrt(sum), sqrt(a->dimension) * peak};
}
