#include "core/formats/cad/prepare.h"

#include "core/spline/spline-internal.h"

#include <math.h>

// Open CASCADE's writers have no room for an exponent of three digits.
static const double SMALLEST_NUMBER = 1e-99;

static void flush(double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (fabs(values[i]) < SMALLEST_NUMBER)
            values[i] = 0;
}

static KwKnots *unmarked(const KwKnots *knots) {
    int length = 0;
    const double *given = kw_knots_values(knots, &length);
    double *values = g_memdup2(given, length * sizeof *given);
    flush(values, length);
    return kw_knots_take(kw_knots_degree(knots), values, length, false);
}

KwSpline *kw_cad_prepared(const KwSpline *spline) {
    const int directions = kw_space_directions(kw_spline_space(spline));
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = unmarked(kw_space_knots(kw_spline_space(spline), d));
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);

    const size_t count = kw_spline_point_count(spline);
    double *points = g_new0(double, 3 * count);
    double *weights = g_new0(double, count);
    for (size_t i = 0; i < count; i++)
        weights[i] = kw_spline_point(spline, (int)i, points + 3 * i);
    flush(points, 3 * count);
    g_autoptr(KwSpline) plain = kw_spline_take(space, 3, points, weights);
    return kw_spline_canonical(plain);
}
