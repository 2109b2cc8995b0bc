#include "core/measure/closest.h"

#include "core/base/bounds.h"
#include "core/base/simd.h"
#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/spline/spline-private.h"

// A curve strays from a side of its polyline by less than this part of that side.
static const double BULGE = 0.25;

// A normal is shorter than this, relative to the square of the longer tangent, only at a pole.
static const double LEAST_NORMAL = 1e-7;

// A foot that is within this part of a mean side of the polyline is taken for the closest.
static const double ON_TRACK = 0.1;

// The search for a foot ends once the next step would be below this part of the distance.
static const double SETTLED = 0.05;
static const double ROUNDING = 1e-13; // of the coordinates

enum {
    MOST_STRETCHES = 120, // of a polyline, roughly
    TICKS_EACH = 4,       // of those
    MOST_TICKS_FOR_DEGREE = 24,
    DEEPEST_HALVING = 12,
    MOST_STEPS = 24,
    MOST_SURFACE_STEPS = 8,
    MOST_SHORTENINGS = 3,
};

// One direction of a tensor spline at a parameter.
typedef struct {
    int first, order;
    double values[KW_MAX_ORDER], slopes[KW_MAX_ORDER];
} Factor;

// Of the homogeneous spline: the point, and then the derivative in each direction.
KW_VECTORISED static void sum_tensor(const KwSpline *spline, const double *at, double sums[][4]) {
    const KwSpace *space = spline->space;
    Factor factors[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const KwKnots *knots = space->knots[d];
        Factor *factor = &factors[d];
        factor->first = 0;
        factor->order = 1;
        factor->values[0] = 1;
        factor->slopes[0] = 0;
        if (!knots)
            continue;
        const double t = kw_knots_confine(knots, at[d]);
        const int span = knots->spans[kw_knots_find(knots, t)];
        kw_knots_values_and_slopes(knots, span, t, factor->values, factor->slopes);
        factor->first = span - knots->degree;
        factor->order = knots->degree + 1;
    }
    KwQuad all[1 + KW_MAX_DIRECTIONS] = {{0}};
    for (int k = 0; k < factors[2].order; k++)
        for (int j = 0; j < factors[1].order; j++) {
            const int start = kw_grid_index(
                space->size, (int[]){factors[0].first, factors[1].first + j, factors[2].first + k});
            KwQuad value = {0};
            KwQuad slope = {0};
            for (int i = 0; i < factors[0].order; i++) {
                const double *in = spline->points + (size_t)(start + i) * spline->dimension;
                const KwQuad point = (KwQuad){in[0], spline->dimension > 1 ? in[1] : 0,
                                              spline->dimension > 2 ? in[2] : 0, 1} *
                                     (spline->weights ? spline->weights[start + i] : 1);
                value += point * factors[0].values[i];
                slope += point * factors[0].slopes[i];
            }
            all[0] += value * (factors[1].values[j] * factors[2].values[k]);
            all[1] += slope * (factors[1].values[j] * factors[2].values[k]);
            all[2] += value * (factors[1].slopes[j] * factors[2].values[k]);
            all[3] += value * (factors[1].values[j] * factors[2].slopes[k]);
        }
    memcpy(sums, all, sizeof all);
}

KwTangents kw_spline_tangents(const KwSpline *spline, const double *at) {
    const KwSpace *space = spline->space;
    double sums[1 + KW_MAX_DIRECTIONS][4] = {{0}};
    if (space->kind == &KW_KIND_TENSOR)
        sum_tensor(spline, at, sums);
    for (int i = 0; space->kind != &KW_KIND_TENSOR && i <= space->directions; i++)
        space->kind->derive(spline, at, (const int[]){i == 1, i == 2, i == 3}, sums[i]);

    KwTangents found = {.point = {0}};
    const double inverse = spline->weights ? 1 / sums[0][3] : 1;
    for (int c = 0; c < 3; c++) {
        found.point[c] = sums[0][c] * inverse;
        for (int d = 0; d < space->directions; d++)
            found.along[d][c] =
                (sums[1 + d][c] - (spline->weights ? sums[1 + d][3] * found.point[c] : 0)) *
                inverse;
    }
    return found;
}

KwFoot kw_foot_of(const KwSpline *spline, const double at[3], const KwTangents *shape) {
    KwFoot foot = {.at = {at[0], at[1], at[2]},
                   .point = {shape->point[0], shape->point[1], shape->point[2]}};
    if (spline->space->directions != 2)
        return foot;
    memcpy(foot.along, shape->along, sizeof foot.along);
    double longest = 0;
    double area = 1;
    for (int d = 0; d < 2; d++) {
        const KwKnots *knots = spline->space->knots[d];
        const double range = kw_knots_end(knots) - kw_knots_start(knots);
        longest = MAX(longest, range * kw_length(shape->along[d]));
        area *= range;
    }
    kw_cross(shape->along[0], shape->along[1], foot.normal);
    foot.area = kw_length(foot.normal);
    if (!(area * foot.area > LEAST_NORMAL * longest * longest))
        foot.normal[0] = foot.normal[1] = foot.normal[2] = 0;
    else
        kw_normalise(foot.normal);
    return foot;
}

KwFoot kw_foot_at(const KwSpline *spline, const KwSpline *trim, double t) {
    const KwTangents path = trim ? kw_spline_tangents(trim, &t) : (KwTangents){{t}, {{1}}};
    const KwTangents shape = kw_spline_tangents(spline, path.point);
    KwFoot foot = kw_foot_of(spline, path.point, &shape);
    foot.t = t;
    for (int c = 0; c < 3; c++)
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            foot.tangent[c] += path.along[0][d] * shape.along[d][c];
    return foot;
}

// One step of Gauss-Newton within the domain. Returns about how far that is in space.
static double step_on(const KwSpline *surface, const KwTangents *shape, const double point[3],
                      double *at) {
    double offset[3];
    kw_subtract(point, shape->point, offset);
    const double mixed = kw_dot(shape->along[0], shape->along[1], 3);
    double squares[2];
    double pulls[2];
    for (int d = 0; d < 2; d++) {
        squares[d] = kw_dot(shape->along[d], shape->along[d], 3);
        pulls[d] = kw_dot(shape->along[d], offset, 3);
    }
    double steps[2];
    int stopped = -1;
    for (int i = 0; i < 3; i++) {
        // A direction that has met a side leaves the rest to the other.
        if (i == 2 && stopped < 0)
            break;
        const int d = i < 2 ? i : 1 - stopped;
        const double wanted = i < 2 ? (pulls[d] * squares[1 - d] - pulls[1 - d] * mixed) /
                                          (squares[0] * squares[1] - mixed * mixed)
                                    : (pulls[d] - mixed * steps[stopped]) / squares[d];
        const KwKnots *knots = surface->space->knots[d];
        const double goal = at[d] + (isfinite(wanted) ? wanted : 0);
        const double reached = knots->periodic ? goal : kw_knots_confine(knots, goal);
        steps[d] = reached - at[d];
        stopped = reached != goal && i < 2 ? d : stopped;
    }
    at[0] += steps[0];
    at[1] += steps[1];
    return sqrt(fabs(squares[0] * steps[0] * steps[0] + 2 * mixed * steps[0] * steps[1] +
                     squares[1] * steps[1] * steps[1]));
}

KwFoot kw_foot_on_surface(const KwSpline *surface, const KwFoot *start, const double point[3]) {
    KwFoot foot = *start;
    KwTangents shape = {0};
    memcpy(shape.point, foot.point, sizeof shape.point);
    memcpy(shape.along, foot.along, sizeof foot.along);
    if (foot.area == 0)
        shape = kw_spline_tangents(surface, foot.at);
    for (int i = 0; i < MOST_SURFACE_STEPS; i++) {
        double at[] = {foot.at[0], foot.at[1], 0};
        if (!(step_on(surface, &shape, point, at) >
              SETTLED * foot.distance + ROUNDING * kw_length(point)))
            break;
        shape = kw_spline_tangents(surface, at);
        // Where the parameters are slow, a step goes far too far.
        for (int k = 0; k < MOST_SHORTENINGS && !(kw_distance(shape.point, point) < foot.distance);
             k++) {
            for (int d = 0; d < 2; d++)
                at[d] = foot.at[d] + (at[d] - foot.at[d]) / 4;
            shape = kw_spline_tangents(surface, at);
        }
        const double distance = kw_distance(shape.point, point);
        if (!(distance < foot.distance))
            break;
        foot = kw_foot_of(surface, at, &shape);
        foot.distance = distance;
    }
    return foot;
}

static const KwKnots *knots_along(const KwSpline *spline, const KwSpline *trim) {
    return (trim ? trim : spline)->space->knots[0];
}

// Gauss-Newton, with steps halved until they come closer.
KwFoot kw_foot_within(const KwSpline *spline, const KwSpline *trim, const double point[3], double t, const double range[2], double settled) {
    KwFoot foot = kw_foot_at(spline, trim, t);
    foot.distance = kw_distance(foot.point, point);
    const double noise = settled / SETTLED * ROUNDING * kw_length(point);
    double share = 1;
    for (int i = 0; i < MOST_STEPS; i++) {
        const double offset[] = {point[0] - foot.point[0], point[1] - foot.point[1],
                                 point[2] - foot.point[2]};
        const double speed = kw_length(foot.tangent);
        const double way = share * kw_dot(offset, foot.tangent, 3) / speed;
        const double next = CLAMP(foot.t + way / speed, range[0], range[1]);
        if (!(fabs(way) > settled * foot.distance + noise) || next == foot.t)
            break;
        KwFoot trial = kw_foot_at(spline, trim, next);
        trial.distance = kw_distance(trial.point, point);
        share = trial.distance < foot.distance ? 1 : share / 2;
        foot = share == 1 ? trial : foot;
    }
    return foot;
}

KwFoot kw_foot_near(const KwSpline *spline, const KwSpline *trim, const double point[3], double t) {
    const KwKnots *knots = knots_along(spline, trim);
    return kw_foot_within(spline, trim, point, t, (double[]){kw_knots_start(knots), kw_knots_end(knots)}, SETTLED);
}

// How many knot lines of `spline` lie between two places of `trim`.
static int lines_between(const KwSpline *spline, const double *from, const double *to) {
    int count = 0;
    for (int d = 0; d < spline->space->directions; d++)
        count += abs(kw_knots_find(spline->space->knots[d], from[d]) -
                     kw_knots_find(spline->space->knots[d], to[d]));
    return count;
}

typedef struct {
    const KwSpline *spline, *trim;
    int most_lines; // that one stretch crosses
    GArray *ends;
} Division;

static void divide(const Division *division, double from, double to, int depth) {
    if (division->trim && depth < DEEPEST_HALVING &&
        lines_between(division->spline, kw_spline_tangents(division->trim, &from).point,
                      kw_spline_tangents(division->trim, &to).point) > division->most_lines) {
        divide(division, from, (from + to) / 2, depth + 1);
        divide(division, (from + to) / 2, to, depth + 1);
    } else {
        g_array_append_val(division->ends, to);
    }
}

double *kw_trace_ticks(const KwSpline *spline, const KwSpline *trim, int *count) {
    const KwKnots *knots = knots_along(spline, trim);
    int lines = 0;
    int degree = 0;
    for (int d = 0; d < spline->space->directions; d++)
        degree += spline->space->knots[d]->degree;
    if (trim) {
        double low[3];
        double high[3];
        kw_spline_bounds(trim, low, high);
        lines = lines_between(spline, low, high);
        degree *= knots->degree;
    }
    g_autoptr(GArray) ends = g_array_new(false, false, sizeof(double));
    const Division division = {spline, trim, 1 + lines / MOST_STRETCHES, ends};
    g_array_append_vals(ends, (double[]){kw_knots_start(knots)}, 1);
    const int stride = 1 + knots->elements / MOST_STRETCHES;
    for (int e = 0; e < knots->elements; e += stride)
        divide(&division, kw_knots_border(knots, e),
               kw_knots_border(knots, MIN(e + stride, knots->elements)), 0);

    const int stretches = (int)ends->len - 1;
    const int least = MIN(4 * degree, MOST_TICKS_FOR_DEGREE);
    const int each = MAX(TICKS_EACH, (least + stretches - 1) / stretches);
    *count = stretches * each + 1;
    double *ticks = g_new0(double, *count);
    for (int i = 0; i < *count; i++) {
        const double *end = &g_array_index(ends, double, i / each);
        ticks[i] = i % each ? end[0] + (end[1] - end[0]) * (i % each) / each : end[0];
    }
    return ticks;
}

KwTrace kw_trace_of(const KwSpline *spline, const KwSpline *trim) {
    KwTrace trace = {.spline = spline, .trim = trim};
    trace.t = kw_trace_ticks(spline, trim, &trace.count);
    trace.points = g_malloc0_n(trace.count, sizeof *trace.points);
    double longest = 0;
    for (int i = 0; i < trace.count; i++) {
        memcpy(trace.points[i], kw_foot_at(spline, trim, trace.t[i]).point, sizeof *trace.points);
        const double side = kw_distance(trace.points[i], trace.points[MAX(i - 1, 0)]);
        trace.length += side;
        longest = fmax(longest, side);
    }
    const KwBounds box = kw_bounds_of(trace.points[0], trace.count, 3);
    for (int c = 0; c < 3; c++) {
        trace.low[c] = box.low[c] - BULGE * longest;
        trace.high[c] = box.high[c] + BULGE * longest;
    }
    return trace;
}

void kw_trace_clear(KwTrace *trace) {
    g_free(trace->t);
    g_free(trace->points);
}

typedef struct {
    double square; // of the distance
    double length_square;
    double share; // of the way along it, at which it is closest
} Side;

static inline Side side_seen_from(const KwTrace *trace, int index, const double point[3]) {
    double chord[3];
    double offset[3];
    kw_subtract(trace->points[index + 1], trace->points[index], chord);
    kw_subtract(point, trace->points[index], offset);
    const double square = kw_dot(chord, chord, 3);
    const double along = kw_dot(offset, chord, 3);
    const double share = along <= 0 ? 0 : along >= square ? 1 : along / square;
    for (int c = 0; c < 3; c++)
        offset[c] -= share * chord[c];
    return (Side){kw_dot(offset, offset, 3), square, share};
}

static KwFoot foot_from_side(const KwTrace *trace, int index, const double point[3]) {
    const double *t = trace->t + index;
    return kw_foot_near(trace->spline, trace->trim, point,
                        t[0] + side_seen_from(trace, index, point).share * (t[1] - t[0]));
}

static KwFoot search_all(const KwTrace *trace, const double point[3], int *nearest) {
    double least = INFINITY;
    for (int i = 0; i + 1 < trace->count; i++) {
        const double square = side_seen_from(trace, i, point).square;
        *nearest = square < least ? i : *nearest;
        least = MIN(least, square);
    }
    KwFoot foot = foot_from_side(trace, *nearest, point);
    // A curve may double back, so other sides that pass near are tried too.
    for (int i = 0, first = *nearest; foot.distance > 0 && i + 1 < trace->count; i++) {
        const Side side = side_seen_from(trace, i, point);
        if (abs(i - first) < 2 || side.share == 0 || side.share == 1 ||
            sqrt(side.square) > foot.distance + BULGE * sqrt(side.length_square))
            continue;
        const KwFoot other = foot_from_side(trace, i, point);
        *nearest = other.distance < foot.distance ? i : *nearest;
        foot = other.distance < foot.distance ? other : foot;
    }
    return foot;
}

KwFoot kw_trace_foot(const KwTrace *trace, const double point[3]) {
    return search_all(trace, point, &(int){0});
}

KwFoot kw_trace_follow(const KwTrace *trace, const double point[3], int *side) {
    if (*side >= 0) {
        double least = side_seen_from(trace, *side, point).square;
        for (int way = -1; way <= 1; way += 2)
            for (int i = *side + way; i >= 0 && i + 1 < trace->count; i += way) {
                const double square = side_seen_from(trace, i, point).square;
                if (square > least)
                    break;
                least = square;
                *side = i;
            }
        const KwFoot foot = foot_from_side(trace, *side, point);
        // Beyond an end of a closed curve lies its other end.
        if (foot.distance <= ON_TRACK * trace->length / trace->count && foot.t > trace->t[0] &&
            foot.t < trace->t[trace->count - 1])
            return foot;
    }
    *side = 0;
    return search_all(trace, point, side);
}

bool kw_traces_meet(const KwTrace *a, const KwTrace *b, double reach) {
    for (int c = 0; c < 3; c++)
        if (a->low[c] > b->high[c] + reach || b->low[c] > a->high[c] + reach)
            return false;
    return true;
}

bool kw_trace_reaches(const KwTrace *trace, const double point[3], double reach) {
    for (int c = 0; c < 3; c++)
        if (!(point[c] >= trace->low[c] - reach && point[c] <= trace->high[c] + reach))
            return false;
    return true;
}
