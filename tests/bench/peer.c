#include "tests/bench/peer.h"

#ifdef HAVE_SISL

#include "core/spline/spline-private.h"

#define SISLNEEDPROTOTYPES
#include <sisl.h>

enum {
    BOTH_DIRECTIONS = 3,
    ITERATIONS = 10
};

static bool is_rational(const KwSpline *spline) {
    for (int i = 1; spline->weights && i < kw_spline_point_count(spline); i++)
        if (spline->weights[i] != spline->weights[0])
            return true;
    return false;
}

int sisl_points(const KwSpline *surface, double tolerance) {
    int points = kw_spline_point_count(surface);
    if (is_rational(surface))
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

#else

int sisl_points(const KwSpline *surface G_GNUC_UNUSED, double tolerance G_GNUC_UNUSED) {
    return -1;
}

#endif
