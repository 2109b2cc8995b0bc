// One B-spline on its own, as the factor in one direction of a T-spline function.
#pragma once

#include "core/basis/knots-private.h"
#include "core/basis/legendre.h"

typedef struct {
    int degree;
    const double *t; // its degree + 2 knots
    int number;      // among the factors of its basis and direction
    KwKnots *padded; // with `degree` more repeats at each end, which makes it function `degree`
} KwFactor;

KwFactor *kw_factor_new(int degree, const double *knots, int number);
void kw_factor_free(KwFactor *factor);

// For hash tables; only `degree` and `t` count.
guint kw_factor_hash(gconstpointer factor);
gboolean kw_factor_equal(gconstpointer a, gconstpointer b);

static inline double kw_factor_end(const KwFactor *factor) {
    return factor->t[factor->degree + 1];
}

// Each of these is about the polynomial piece that starts at or holds `from`, which is zero outside
// the support.
double kw_factor_derivative(const KwFactor *factor, double from, double t, int order);
void kw_factor_bezier(const KwFactor *factor, double from, double to, int degree,
                      double *coefficients);
void kw_factor_series(const KwFactor *factor, double from, double to, KwSeries *series);

// The mean of its inner knots.
double kw_factor_greville(const KwFactor *factor);

// The share of its integral that falls on [from, to], within one piece.
long double kw_factor_share(const KwFactor *factor, double from, double to);

// How many of its knots have this value.
int kw_factor_repeats(const KwFactor *factor, double value);

// Whether, on the support of `target`, its knots hold `source`. If not, and a knot is to blame,
// that is stored with the multiplicity that it would need.
bool kw_factor_holds(const KwFactor *target, const KwFactor *source, double *knot,
                     int *multiplicity);

// The coefficient of `target` in `source`, which it must hold.
double kw_factor_coefficient(const KwFactor *target, const KwFactor *source);

// The best fit of the given degree on [from, to]. Returns whether a knot lies inside.
bool kw_factor_fit(const KwFactor *factor, double from, double to, int degree, KwSeries *fit);
