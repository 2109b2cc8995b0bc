#include "core/tmesh/factor.h"

#include "core/basis/blossom.h"

#include <math.h>
#include <string.h>

KwFactor *kw_factor_new(int degree, const double *knots, int number) {
    const int length = 3 * degree + 2;
    double *values = g_new(double, length);
    for (int i = 0; i < length; i++)
        values[i] = knots[CLAMP(i - degree, 0, degree + 1)];
    KwFactor *factor = g_new(KwFactor, 1);
    *factor =
        (KwFactor){degree, values + degree, number, kw_knots_take(degree, values, length, false)};
    return factor;
}

void kw_factor_free(KwFactor *factor) {
    kw_knots_unref(factor->padded);
    g_free(factor);
}

guint kw_factor_hash(gconstpointer factor) {
    const KwFactor *self = factor;
    guint64 hash = self->degree;
    for (int i = 0; i <= self->degree + 1; i++) {
        const double value = self->t[i] + 0.0; // -0 and 0 are equal
        guint64 bits = 0;
        memcpy(&bits, &value, sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15U;
    }
    return (guint)(hash >> 32);
}

gboolean kw_factor_equal(gconstpointer a, gconstpointer b) {
    const KwFactor *first = a;
    const KwFactor *second = b;
    bool same = first->degree == second->degree;
    for (int i = 0; same && i <= first->degree + 1; i++)
        same = first->t[i] == second->t[i];
    return same;
}

// The factor's own knot span at `from`, from 0; -1 outside the support. In the padded knots that is
// span degree + piece, on which the factor is function degree - piece.
static int piece_at(const KwFactor *factor, double from) {
    if (from < factor->t[0] || from >= kw_factor_end(factor))
        return -1;
    int piece = 0;
    while (factor->t[piece + 1] <= from)
        piece++;
    return piece;
}

double kw_factor_derivative(const KwFactor *factor, double from, double t, int order) {
    const int piece = piece_at(factor, from);
    if (piece < 0)
        return 0;
    double weights[KW_MAX_ORDER];
    kw_knots_derivative(factor->padded, factor->degree + piece, t, order, weights);
    return weights[factor->degree - piece];
}

void kw_factor_bezier(const KwFactor *factor, double from, double to, int degree,
                      double *coefficients) {
    const int p = factor->degree;
    const int piece = piece_at(factor, from);
    double matrix[KW_MAX_ORDER * KW_MAX_ORDER];
    if (piece >= 0)
        kw_knots_bezier(factor->padded, p + piece, from, to, degree, matrix);
    for (int j = 0; j <= degree; j++)
        coefficients[j] = piece < 0 ? 0 : matrix[j * (p + 1) + p - piece];
}

void kw_factor_series(const KwFactor *factor, double from, double to, KwSeries *series) {
    const int p = factor->degree;
    const int piece = piece_at(factor, from);
    KwSeries all[KW_MAX_ORDER];
    if (piece >= 0)
        kw_legendre_of_basis(factor->padded, p + piece, from, to, all);
    for (int k = 0; k <= p; k++)
        series->term[k] = piece < 0 ? 0 : all[p - piece].term[k];
}

double kw_factor_greville(const KwFactor *factor) {
    return kw_knots_greville(factor->padded, factor->degree);
}

long double kw_factor_share(const KwFactor *factor, double from, double to) {
    KwSeries series = {{0}};
    kw_factor_series(factor, from, to, &series);
    return series.term[0] * ((long double)to - from) * (factor->degree + 1) /
           ((long double)kw_factor_end(factor) - factor->t[0]);
}

int kw_factor_repeats(const KwFactor *factor, double value) {
    int count = 0;
    for (int i = 0; i <= factor->degree + 1; i++)
        count += factor->t[i] == value;
    return count;
}

bool kw_factor_holds(const KwFactor *target, const KwFactor *source, double *knot,
                     int *multiplicity) {
    const int raised = target->degree - source->degree;
    *multiplicity = 0;
    for (int i = 0; raised >= 0 && i <= source->degree + 1; i++) {
        *knot = source->t[i];
        if (*knot > target->t[0] && *knot < kw_factor_end(target) &&
            kw_factor_repeats(target, *knot) < kw_factor_repeats(source, *knot) + raised) {
            *multiplicity = kw_factor_repeats(source, *knot) + raised;
            return false;
        }
    }
    return raised >= 0;
}

double kw_factor_coefficient(const KwFactor *target, const KwFactor *source) {
    const int piece = piece_at(source, target->t[0]);
    if (piece < 0)
        return 0;
    double weights[KW_MAX_ORDER];
    kw_knots_blossom(source->padded, source->degree + piece, target->t + 1, target->degree,
                     weights);
    return weights[source->degree - piece];
}

// The first knot after `at`, if it is before `limit`.
static double next_knot(const KwFactor *factor, double at, double limit) {
    for (int i = 0; i <= factor->degree + 1; i++)
        if (factor->t[i] > at)
            return fmin(factor->t[i], limit);
    return limit;
}

bool kw_factor_fit(const KwFactor *factor, double from, double to, int degree, KwSeries *fit) {
    for (int k = 0; k <= degree; k++)
        fit->term[k] = 0;
    for (double start = from; start < to;) {
        const double end = next_knot(factor, start, to);
        KwSeries piece;
        kw_factor_series(factor, start, end, &piece);
        kw_legendre_add_fits(&piece, 1, factor->degree, (const double[]){start, end},
                             (const double[]){from, to}, degree, fit->term);
        start = end;
    }
    return next_knot(factor, from, to) < to;
}
