// Visits every element of a spline, and evaluates a function at its Gauss points.
#pragma once

#include "core/spline/function.h"

enum {
    KW_MOST_EXTRA_POINTS = 16,
    KW_MOST_NODES = KW_MAX_ORDER + KW_MOST_EXTRA_POINTS + 2,
};

typedef struct {
    int extra_points; // per direction, beyond degree + 1
    bool borders;     // the element's ends are nodes too, without weight
} KwQuadratureRule;

typedef struct {
    const KwFunction *function;
    KwLocal *local;
    KwNodes nodes;
    KwSamples samples;
    double *values;  // of the function at the samples
    double *weights; // of the samples in the element's mean

    double at[KW_MAX_DIRECTIONS][KW_MOST_NODES];
    double *fitters[KW_MAX_DIRECTIONS]; // from samples to series: order × count
    double *work;
} KwQuadrature;

// `function` and `spline` must outlive it.
KwQuadrature *kw_quadrature_new(const KwFunction *function, const KwSpline *spline,
                                KwQuadratureRule options);
void kw_quadrature_free(KwQuadrature *quadrature);

// Loads an element and evaluates the function. Fails once cancelled, and as kw_function_evaluate().
bool kw_quadrature_visit(KwQuadrature *quadrature, int element, GCancellable *cancellable,
                         GError **error);

// The same for an element that is loaded in another KwLocal of the same space.
bool kw_quadrature_visit_loaded(KwQuadrature *quadrature, const KwLocal *local, GError **error);

// The series of the best fit to `values`, which has at most the function's width: terms × width.
// It is valid until the next call.
double *kw_quadrature_fit(const KwQuadrature *quadrature, const double *values, int width);

// The same for the weight function times the function minus its value at the first sample, which
// is stored in `base`. Fitting differences keeps a constant exact. This uses up the values.
double *kw_quadrature_fit_relative(const KwQuadrature *quadrature, double *base);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwQuadrature, kw_quadrature_free)
