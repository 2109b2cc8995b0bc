#include "core/edit/fit/approximate.h"

#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/spline/spline-private.h"

#include <string.h>

// Weights, where that of a given point is 1: of a pinned one, and of the middle of the corridor
// where it is as narrow as the tolerance. The least keeps the equations regular.
static const double PIN_WEIGHT = 1e5, MIDDLE_WEIGHT = 0.25, LEAST_WEIGHT = 1e-9;

// Holds what rounding leaves open, as at high degrees, near the corridor; relative.
static const double RIDGE = 1e-13;

// The unknowns are the moves of the control points from the middle of the corridor.
typedef struct {
    const KwKnots *knots;
    KwBand band;
    double *points, *moves;
} Equations;

static void add_equation(const Equations *equations, int element, double t, const double place[3],
                         double weight) {
    const KwKnots *knots = equations->knots;
    const int first = knots->spans[element] - knots->degree;
    double terms[KW_MAX_DEGREE + 1];
    kw_knots_derivative(knots, knots->spans[element], t, 0, terms);
    kw_band_add(&equations->band, first, knots->degree + 1, terms, weight);
    double miss[] = {place[0], place[1], place[2]};
    for (int k = 0; k <= knots->degree; k++)
        kw_add_scaled(miss, -terms[k], equations->points + 3 * (size_t)(first + k), 3);
    for (int k = 0; k <= knots->degree; k++)
        kw_add_scaled(equations->moves + 3 * (size_t)((first + k) % equations->band.count),
                      weight * terms[k], miss, 3);
}

static void add_equations(const Equations *equations, const KwCorridor *corridor) {
    const KwKnots *knots = equations->knots;
    const int samples = 2 * knots->degree + 2;
    int next = 0;
    for (int e = 0; e < knots->elements; e++) {
        const double start = kw_knots_border(knots, e);
        const double end = kw_knots_border(knots, e + 1);
        for (; next < (int)corridor->stations->len &&
               (kw_corridor_at(corridor, next)->at < end || e + 1 == knots->elements);
             next++) {
            const KwStation *station = kw_corridor_at(corridor, next);
            if (station->given)
                add_equation(equations, e, station->at,
                             kw_polygon_at(corridor->polygon, next)->place,
                             station->pinned ? PIN_WEIGHT : 1);
        }
        for (int k = 0; k < samples; k++) {
            const double t = start + (k + 0.5) / samples * (end - start);
            double place[3];
            const int side = kw_corridor_place(corridor, t, place);
            const double narrowness = corridor->tolerance / kw_corridor_at(corridor, side)->width;
            add_equation(equations, e, t, place,
                         fmax(MIDDLE_WEIGHT * narrowness * narrowness, LEAST_WEIGHT));
        }
    }
}

static void repeat_wrapped(const KwKnots *knots, double *points) {
    for (int i = kw_knots_distinct(knots); i < knots->count; i++)
        memcpy(points + 3 * (size_t)i, points + 3 * (size_t)kw_knots_wrap(knots, i),
               3 * sizeof *points);
}

KwSpline *kw_corridor_approximate(const KwCorridor *corridor, KwKnots *knots) {
    const int unknowns = kw_knots_distinct(knots);
    g_autofree double *points = g_new0(double, 3 * (size_t)knots->count);
    for (int i = 0; i < unknowns; i++)
        kw_corridor_place(corridor, kw_knots_greville(knots, i), points + 3 * (size_t)i);
    repeat_wrapped(knots, points);

    g_auto(KwBand) band = kw_band_new(unknowns, knots->degree + 1, knots->periodic);
    g_autofree double *moves = g_new0(double, 3 * (size_t)unknowns);
    add_equations(&(Equations){knots, band, points, moves}, corridor);
    for (int i = 0; i < unknowns; i++)
        *kw_band_at(&band, i, i) *= 1 + RIDGE;
    if (!kw_band_factor(&band))
        return NULL;
    kw_band_solve(&band, moves, 3);
    kw_add_scaled(points, 1, moves, 3 * (size_t)unknowns);
    repeat_wrapped(knots, points);

    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){kw_knots_ref(knots)});
    KwSpline *curve = kw_spline_take(space, 3, g_steal_pointer(&points), NULL);
    kw_corridor_pin(corridor, curve);
    return curve;
}

void kw_corridor_pin(const KwCorridor *corridor, KwSpline *curve) {
    const KwKnots *knots = curve->space->knots[0];
    const int order = knots->degree + 1;
    for (int i = 0; i < (int)corridor->stations->len; i++) {
        const KwStation *station = kw_corridor_at(corridor, i);
        if (!station->pinned || !station->given)
            continue;
        const int span = knots->spans[kw_knots_find(knots, station->at)];
        double terms[KW_MAX_DEGREE + 1];
        kw_knots_derivative(knots, span, station->at, 0, terms);
        double *points[KW_MAX_DEGREE + 1];
        double miss[3];
        memcpy(miss, kw_polygon_at(corridor->polygon, i)->place, sizeof miss);
        for (int k = 0; k < order; k++) {
            points[k] = curve->points + 3 * (size_t)kw_knots_wrap(knots, span - knots->degree + k);
            kw_add_scaled(miss, -terms[k], points[k], 3);
        }
        for (int k = 0; k < order; k++)
            if (terms[k] == 1)
                memcpy(points[k], kw_polygon_at(corridor->polygon, i)->place, sizeof miss);
            else
                kw_add_scaled(points[k], terms[k] / kw_dot(terms, terms, order), miss, 3);
    }
    repeat_wrapped(knots, curve->points);
}
