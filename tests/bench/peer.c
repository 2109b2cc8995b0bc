#include "tests/bench/peer.h"

#include "tests/bench/work.h"

#include <math.h>
#include <string.h>

#ifdef HAVE_SISL

#include "core/spline/primitives.h"
#include "core/spline/spline-private.h"

#define SISLNEEDPROTOTYPES
#include <sisl.h>

enum {
    BOTH_DIRECTIONS = 3,
    ITERATIONS = 10
};

int sisl_points(const KwSpline *surface, double tolerance) {
    int points = kw_spline_point_count(surface);
    if (kw_spline_weights_vary(surface))
        return points;
    const KwKnots *u = surface->space->knots[0];
    const KwKnots *v = surface->space->knots[1];
    SISLSurf *given = newSurf(u->count, v->count, u->degree + 1, v->degree + 1, u->values,
                              v->values, surface->points, 1, surface->dimension, 1);
    double tolerances[4 * 3];
    for (size_t i = 0; i < G_N_ELEMENTS(tolerances); i++)
        tolerances[i] = tolerance;
    SISLSurf *reduced = NULL;
    double errors[3];
    int status = 0;
    s1965(given, tolerances, (int[4]){0}, 1, 1, tolerances, BOTH_DIRECTIONS, ITERATIONS, &reduced,
          errors, &status);
    if (reduced && status >= 0)
        points = reduced->in1 * reduced->in2;
    if (reduced)
        freeSurf(reduced);
    freeSurf(given);
    return points;
}

double time_sisl(enum Work work, int spans, const double *points, int count, double *result) {
    g_autoptr(KwKnots) knots = kw_knots_uniform(3, spans);
    SISLSurf *given = newSurf(spans + 3, spans + 3, 4, 4, knots->values, knots->values,
                              (double *)points, 1, 3, 1);
    g_autofree double *middles = g_new(double, spans);
    for (int i = 0; i < spans; i++)
        middles[i] = (i + 0.5) / spans;
    SISLSurf *made = NULL;
    int status = 0;
    const double start = seconds_now();
    if (work == WORK_HALVE)
        s1025(given, middles, spans, middles, spans, &made, &status);
    else if (work == WORK_RAISE)
        s1387(given, 5, 5, &made, &status);
    const double seconds = seconds_now() - start;
    const bool done = made && status >= 0 && made->in1 * made->in2 == count;
    if (done)
        memcpy(result, made->ecoef, sizeof *result * 3 * count);
    if (made)
        freeSurf(made);
    freeSurf(given);
    return done ? seconds : NAN;
}

#else

double time_sisl(enum Work work G_GNUC_UNUSED, int spans G_GNUC_UNUSED,
                 const double *points G_GNUC_UNUSED, int count G_GNUC_UNUSED,
                 double *result G_GNUC_UNUSED) {
    return NAN;
}

int sisl_points(const KwSpline *surface G_GNUC_UNUSED, double tolerance G_GNUC_UNUSED) {
    return -1;
}

#endif
