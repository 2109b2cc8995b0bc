#include "core/edit/fit/departure.h"

#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/measure/measure-internal.h"
#include "core/spline/spline-private.h"

// A stretch of the corridor has a direction if its ends are this share of its length apart.
static const double DIRECTNESS = 0.7;

// The shortest element that must keep that direction, as a share of the sides around it.
static const double FINEST_DIRECTED = 0.1;

// A sample of this share of the largest distance so far may lie beside a larger one.
static const double PROMISING = 0.8;

// What running backwards counts as.
static const double BACKWARDS = 2;

enum {
    NEWTON_STEPS = 8,
    SAMPLES_PER_ORDER = 6, // in each element
    SAMPLES_PER_SIDE = 4,
    ZOOMS = 8,
    WIDENING = 16, // of the search for the nearest side
};

static void evaluate(const KwSpline *curve, int element, double t, int order, double value[3]) {
    const KwKnots *knots = curve->space->knots[0];
    const int span = knots->spans[element];
    double terms[KW_MAX_DEGREE + 1];
    kw_knots_derivative(knots, span, t, order, terms);
    value[0] = value[1] = value[2] = 0;
    for (int k = 0; k <= knots->degree; k++)
        kw_add_scaled(value, terms[k], curve->points + 3 * (size_t)(span - knots->degree + k), 3);
}

// The distance of `place` from the curve near `*t`, which moves to the foot unless `enough` is met.
// The foot stays within the length of `element`, so the order of the points is kept.
static double find_foot(const KwSpline *curve, int element, const double place[3], double enough,
                        double *t) {
    const KwKnots *knots = curve->space->knots[0];
    const double reach = kw_knots_border(knots, element + 1) - kw_knots_border(knots, element);
    const double start = *t;
    double best = INFINITY;
    double next = start;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const double at = kw_knots_confine(knots, next);
        if (step > 0)
            element = kw_knots_find(knots, at);
        double miss[3];
        evaluate(curve, element, at, 0, miss);
        kw_add_scaled(miss, -1, place, 3);
        const double distance = kw_length(miss);
        if (!(distance < best))
            break;
        const bool settled = distance > 0.999 * best;
        best = distance;
        *t = at;
        if (best <= enough || settled)
            break;
        double tangent[3];
        evaluate(curve, element, at, 1, tangent);
        next -= kw_dot(miss, tangent, 3) / kw_dot(tangent, tangent, 3);
        next = fmin(fmax(next, start - reach), start + reach);
    }
    return best;
}

// Whether the curve runs against the corridor, where that has a direction within `reach` of `t`.
static bool runs_backwards(const KwCorridor *corridor, const KwSpline *curve, int element, double t,
                           double reach) {
    double ends[2][3];
    double runs[2];
    for (int k = 0; k < 2; k++) {
        const int side = kw_corridor_place(corridor, t + (2 * k - 1) * reach, ends[k]);
        const KwPolygonVertex *from = kw_polygon_at(corridor->polygon, side);
        runs[k] = from->run + kw_distance(from->place, ends[k]);
    }
    const double length =
        runs[1] - runs[0] + (runs[1] < runs[0] ? kw_polygon_length(corridor->polygon) : 0);
    kw_add_scaled(ends[1], -1, ends[0], 3);
    double tangent[3];
    evaluate(curve, element, t, 1, tangent);
    return kw_length(ends[1]) > DIRECTNESS * length && kw_dot(tangent, ends[1], 3) <= 0;
}

// In the parameter, that of the longest side at or beside `t`.
static double side_length(const KwCorridor *corridor, double t) {
    const int side = kw_corridor_find(corridor, t);
    double longest = 0;
    for (int i = MAX(side - 1, 0); i <= MIN(side + 1, kw_polygon_sides(corridor->polygon) - 1); i++)
        longest =
            fmax(longest, kw_corridor_at(corridor, i + 1)->at - kw_corridor_at(corridor, i)->at);
    return longest;
}

static double check_element(const KwCorridor *corridor, const KwSpline *curve, int element) {
    const KwKnots *knots = curve->space->knots[0];
    const double start = kw_knots_border(knots, element);
    const double length = kw_knots_border(knots, element + 1) - start;
    const int samples = SAMPLES_PER_ORDER * (knots->degree + 1);
    KwSideSearch near = {.first = kw_corridor_find(corridor, start - length / 2),
                         .last = kw_corridor_find(corridor, start + 3 * length / 2)};
    // Shorter elements only round off a turn of the corridor, where they have to run any way.
    const bool directed = length > FINEST_DIRECTED * side_length(corridor, start + length / 2);
    double excess = 0;
    for (int k = 0; k < samples; k++) {
        const double t = start + length * (k + 0.5) / samples;
        double place[3];
        int side = kw_corridor_place(corridor, t, place);
        evaluate(curve, element, t, 0, place);
        near.enough = kw_corridor_at(corridor, side)->width;
        const double distance = kw_polygon_distance(corridor->polygon, place, near, &side);
        excess = fmax(excess, distance / kw_corridor_at(corridor, side)->width);
        if (directed && excess < BACKWARDS && k % 2 &&
            runs_backwards(corridor, curve, element, t, length / 4))
            excess = BACKWARDS;
    }
    return excess;
}

// The element of each station in turn.
static int advance(const KwKnots *knots, int element, double t) {
    while (element + 1 < knots->elements && kw_knots_border(knots, element + 1) <= t)
        element++;
    return element;
}

double kw_corridor_check(const KwCorridor *corridor, const KwSpline *curve, double *excess) {
    const KwKnots *knots = curve->space->knots[0];
    double worst = 0;
    for (int e = 0; e < knots->elements; e++) {
        excess[e] = check_element(corridor, curve, e);
        worst = fmax(worst, excess[e]);
    }
    for (int i = 0, e = 0; i < (int)corridor->stations->len; i++) {
        double t = kw_corridor_at(corridor, i)->at;
        e = advance(knots, e, t);
        if (!kw_corridor_at(corridor, i)->given)
            continue;
        const double enough = fmax(excess[e], 1) * corridor->tolerance;
        const double here =
            find_foot(curve, e, kw_polygon_at(corridor->polygon, i)->place, enough, &t) /
            corridor->tolerance;
        excess[e] = fmax(excess[e], here);
        worst = fmax(worst, here);
    }
    return worst;
}

// A place on the curve, and its distance from the polygon.
typedef struct {
    double at, distance;
} Peak;

typedef struct {
    const GArray *points;
    const KwSpline *curve;
    int side;        // the nearest to the last sample
    double rounding; // distances up to this are none
    Peak highest;
} Straying;

// Raises `peak` to the distance at `t`. One that is far below the highest may be overestimated.
static void sample_straying(Straying *straying, double t, Peak *peak) {
    const KwKnots *knots = straying->curve->space->knots[0];
    double place[3];
    t = kw_knots_confine(knots, t);
    evaluate(straying->curve, kw_knots_find(knots, t), t, 0, place);
    const int sides = kw_polygon_sides(straying->points);
    const double enough = fmax(PROMISING * straying->highest.distance, straying->rounding);
    double distance = INFINITY;
    for (int reach = 0; reach < sides && distance > enough;) {
        reach = MIN(WIDENING * (reach + 1), sides);
        const KwSideSearch near = {straying->side - reach / 2, straying->side + reach / 2, enough};
        distance = kw_polygon_distance(straying->points, place, near, &straying->side);
    }
    if (distance > enough && distance > peak->distance)
        *peak = (Peak){t, distance};
}

// Samples each side of the corridor in each element, and closes in on what could be the highest.
static void measure_straying(const KwCorridor *corridor, Straying *straying) {
    const KwKnots *knots = straying->curve->space->knots[0];
    const int samples = SAMPLES_PER_ORDER * (knots->degree + 1);
    for (int i = 0, e = 0; i < kw_polygon_sides(corridor->polygon); i++) {
        const KwStation *station = kw_corridor_at(corridor, i);
        for (double t = station->at; t < station[1].at;) {
            e = advance(knots, e, t);
            const double end = fmin(kw_knots_border(knots, e + 1), station[1].at);
            const double length = kw_knots_border(knots, e + 1) - kw_knots_border(knots, e);
            const int count = MAX(SAMPLES_PER_SIDE, (int)ceil(samples * (end - t) / length));
            double step = (end - t) / count;
            Peak peak = {0};
            for (int k = 0; k < count; k++)
                sample_straying(straying, t + k * step, &peak);
            for (int zoom = 0; zoom < ZOOMS && peak.distance > 0; zoom++) {
                const double centre = peak.at;
                step /= 2;
                sample_straying(straying, centre - step, &peak);
                sample_straying(straying, centre + step, &peak);
            }
            if (peak.distance > straying->highest.distance)
                straying->highest = peak;
            t = end;
        }
    }
}

void kw_corridor_measure(const KwCorridor *corridor, const GArray *points, const KwSpline *curve,
                         KwFitReport *report) {
    const KwKnots *knots = curve->space->knots[0];
    double squares = 0;
    int count = 0;
    for (int i = 0, e = 0; i < (int)corridor->stations->len; i++) {
        double t = kw_corridor_at(corridor, i)->at;
        e = advance(knots, e, t);
        if (!kw_corridor_at(corridor, i)->given)
            continue;
        const double distance =
            find_foot(curve, e, kw_polygon_at(corridor->polygon, i)->place, 0, &t);
        squares += distance * distance;
        count++;
        if (distance > report->max) {
            report->max = distance;
            report->at = t;
        }
    }
    report->rms = sqrt(squares / count);

    Straying straying = {
        .points = points, .curve = curve, .rounding = kw_spline_exact_tolerance(curve)};
    measure_straying(corridor, &straying);
    report->polygon = straying.highest.distance;
    report->polygon_at = straying.highest.at;
}
