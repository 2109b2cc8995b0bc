#include "core/formats/clamp.h"

#include "core/basis/blossom.h"
#include "core/spline/spline-private.h"

#include <string.h>

// A new control point as a blend of degree + 1 old ones.
typedef struct {
    int first;
    double shares[KW_MAX_DEGREE + 1];
} Blend;

static KwKnots *clamped_knots(const KwKnots *knots) {
    const int p = knots->degree;
    const int inner = knots->spans[knots->elements - 1] - knots->spans[0];
    double *values = g_new0(double, inner + 2 * (p + 1));
    memcpy(values + p + 1, knots->values + knots->spans[0] + 1, inner * sizeof *values);
    for (int i = 0; i <= p; i++) {
        values[i] = kw_knots_start(knots);
        values[p + 1 + inner + i] = kw_knots_end(knots);
    }
    return kw_knots_take(p, values, inner + 2 * (p + 1), false);
}

static Blend blend_of(const KwKnots *knots, const KwKnots *clamped, int function) {
    const int p = knots->degree;
    const int start = knots->spans[0];
    // A closed shape stays closed to the bit.
    if (knots->periodic && function == clamped->count - 1 &&
        knots->values[start - p] < knots->values[start])
        function = 0;
    if (function >= p && function < clamped->count - p)
        return (Blend){function + start - p, {1}};
    const int span = function < p ? start : knots->spans[knots->elements - 1];
    Blend blend = {span - p, {0}};
    kw_knots_blossom(knots, span, clamped->values + function + 1, p, blend.shares);
    return blend;
}

// Adds up the control points that lie `stride` apart from `first` on, and gives their weight. It
// works on Cartesian points, so that one which is merely copied keeps its last bit.
static double mix(const KwSpline *spline, size_t first, size_t stride, const double *shares,
                  int count, double *point) {
    double parts[KW_MAX_DEGREE + 1] = {0};
    double weight = 0;
    for (int k = 0; k < count; k++) {
        if (shares[k] != 0)
            parts[k] = shares[k] * (spline->weights ? spline->weights[first + k * stride] : 1);
        weight += parts[k];
    }
    for (int k = 0; k < count; k++)
        for (int c = 0; parts[k] != 0 && c < spline->dimension; c++)
            point[c] +=
                parts[k] / weight * spline->points[(first + k * stride) * spline->dimension + c];
    return weight;
}

static KwSpline *clamped_along(const KwSpline *spline, int direction) {
    const KwSpace *old = spline->space;
    const KwKnots *given = old->knots[direction];
    g_autoptr(KwKnots) clamped = clamped_knots(given);
    if (kw_knots_equal(clamped, given))
        return kw_spline_ref(spline);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    size_t stride = 1;
    for (int d = 0; d < old->directions; d++) {
        knots[d] = kw_knots_ref(d == direction ? clamped : old->knots[d]);
        stride *= d < direction ? old->size[d] : 1;
    }
    g_autoptr(KwSpace) space = kw_space_take(old->directions, knots);
    const size_t count = kw_space_function_count(space);
    double *points = g_new0(double, count * spline->dimension);
    double *weights = spline->weights ? g_new0(double, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(space->size, (int)i, place);
        const Blend blend = blend_of(given, clamped, place[direction]);
        place[direction] = blend.first;
        const double weight = mix(spline, kw_grid_index(old->size, place), stride, blend.shares,
                                  given->degree + 1, points + i * spline->dimension);
        if (weights)
            weights[i] = weight;
    }
    return kw_spline_take(space, spline->dimension, points, weights);
}

KwSpline *kw_spline_clamped(const KwSpline *spline) {
    KwSpline *clamped = kw_spline_ref(spline);
    for (int d = 0; d < spline->space->directions; d++) {
        g_autoptr(KwSpline) before = clamped;
        clamped = clamped_along(before, d);
    }
    return clamped;
}
