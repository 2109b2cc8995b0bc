// Any function on a spline, given as a callback that is asked for one element at a time.
#pragma once

#include "core/spline/probe.h"
#include "core/spline/sample.h"

// A lattice within one element.
typedef struct {
    KwLattice lattice; // the parameters; a missing direction has the one value 0
    int count;
    KwProbe *probe; // gives the spline's points and derivatives there
} KwSamples;

// Three coordinates per sample.
static inline const double *kw_samples_points(const KwSamples *samples) {
    return kw_probe_jet(samples->probe, KW_JET_POINTS);
}

void kw_samples_parameters(const KwSamples *samples, int index, double at[KW_MAX_DIRECTIONS]);

typedef struct {
    int width; // numbers per value
    // Fills `width` numbers per sample, with u running fastest.
    void (*evaluate)(const KwSamples *samples, double *values, gpointer data);
    gpointer data;
} KwFunction;

// Calls the function, and refuses a value that is not finite, naming its place.
bool kw_function_evaluate(const KwFunction *function, const KwSamples *samples, double *values,
                          GError **error);

// `width` numbers per sample, with parameters confined as in kw_spline_sample(). Values that are
// not finite are handed on. The caller frees the array, which means nothing once cancelled.
double *kw_function_sample(const KwFunction *function, const KwSpline *spline,
                           const KwLattice *lattice, GCancellable *cancellable);

// As in "u = 0.5, v = 1". The caller frees it.
char *kw_place_text(const KwSpace *space, const double *at);

// As in "(1, 0.5, 2)". The caller frees it.
char *kw_point_text(const double point[3]);
