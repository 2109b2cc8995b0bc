#include "core/measure/closest.h"

#include "core/base/bounds.h"
#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/spline/spline-private.h"

// A curve strays from a side of its polyline by less than this part of that side.
static const double BULGE = 0.25;

// A normal is shorter than this, relative to the square of the longer tangent, only at a pole.
static const double LEAST_NORMAL = 1e-7;

// The search for a foot ends once the next step would be below this part of the distance.
static const double SETTLED = 1e-3;

enum {
    MOST_STRETCHES = 120, // of a polyline, roughly
    TICKS_EACH = 4,       // of those
    MOST_TICKS_FOR_DEGREE = 24,
    DEEPEST_HALVING = 12,
    MOST_STEPS = 24,
};

// Of the homogeneous spline: the point, and then the derivative in each direction.
static void sum_tensor(const KwSpline *spline, const double *at, double sums[][4]) {
    const KwSpace *space = spline->space;
    double basis[KW_MAX_DIRECTIONS][2][KW_MAX_ORDER];
    int first[KW_MAX_DIRECTIONS] = {0};
    int order[KW_MAX_DIRECTIONS] = {1, 1, 1};
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const KwKnots *knots = space->knots[d];
        basis[d][0][0] = 1;
        basis[d][1][0] = 0;
        if (!knots)
            continue;
        const double t = kw_knots_confine(knots, at[d]);
        const int span = knots->spans[kw_knots_find(knots, t)];
        kw_knots_derivative(knots, span, t, 0, basis[d][0]);
        kw_knots_derivative(knots, span, t, 1, basis[d][1]);
        first[d] = span - knots->degree;
        order[d] = knots->degree + 1;
    }
    for (int row = 0; row < order[1] * order[2]; row++) {
        const int j = row % order[1];
        const int k = row / order[1];
        const int start = kw_grid_index(space->size, (int[]){first[0], first[1] + j, first[2] + k});
        double value[4] = {0};
        double slope[4] = {0};
        for (int i = 0; i < order[0]; i++) {
            const double *point = spline->points + (size_t)(start + i) * spline->dimension;
            const double weight = spline->weights ? spline->weights[start + i] : 1;
            for (int c = 0; c < MIN(spline->dimension, 3); c++) {
                value[c] += basis[0][0][i] * weight * point[c];
                slope[c] += basis[0][1][i] * weight * point[c];
            }
            value[3] += basis[0][0][i] * weight;
            slope[3] += basis[0][1][i] * weight;
        }
        for (int c = 0; c < 4; c++) {
            sums[0][c] += basis[1][0][j] * basis[2][0][k] * value[c];
            sums[1][c] += basis[1][0][j] * basis[2][0][k] * slope[c];
            sums[2][c] += basis[1][1][j] * basis[2][0][k] * value[c];
            sums[3][c] += basis[1][0][j] * basis[2][1][k] * value[c];
        }
    }
}

KwTangents kw_spline_tangents(const KwSpline *spline, const double *at) {
    const KwSpace *space = spline->space;
    double sums[1 + KW_MAX_DIRECTIONS][4] = {{0}};
    if (space->kind == &KW_KIND_TENSOR)
        sum_tensor(spline, at, sums);
    for (int i = 0; space->kind != &KW_KIND_TENSOR && i <= space->directions; i++)
        space->kind->derive(spline, at, (const int[]){i == 1, i == 2, i == 3}, sums[i]);

    KwTangents found = {.point = {0}};
    const double weight = spline->weights ? sums[0][3] : 1;
    for (int c = 0; c < 3; c++) {
        found.point[c] = sums[0][c] / weight;
        for (int d = 0; d < space->directions; d++)
            found.along[d][c] =
                (sums[1 + d][c] - (spline->weights ? sums[1 + d][3] * found.point[c] : 0)) / weight;
    }
    return found;
}

static KwFoot foot_of(const KwSpline *spline, const double at[3], const KwTangents *shape) {
    KwFoot foot = {.at = {at[0], at[1], at[2]},
                   .point = {shape->point[0], shape->point[1], shape->point[2]}};
    if (spline->space->directions != 2)
        return foot;
    double longest = 0;
    double area = 1;
    for (int d = 0; d < 2; d++) {
        const KwKnots *knots = spline->space->knots[d];
        const double range = kw_knots_end(knots) - kw_knots_start(knots);
        longest = MAX(longest, range * kw_length(shape->along[d]));
        area *= range;
    }
    kw_cross(shape->along[0], shape->along[1], foot.normal);
    if (!(area * kw_length(foot.normal) > LEAST_NORMAL * longest * longest))
        foot.normal[0] = foot.normal[1] = foot.normal[2] = 0;
    else
        kw_normalise(foot.normal);
    return foot;
}

KwFoot kw_foot_at(const KwSpline *spline, const KwSpline *trim, double t) {
    const KwTangents path = trim ? kw_spline_tangents(trim, &t) : (KwTangents){{t}, {{1}}};
    const KwTangents shape = kw_spline_tangents(spline, path.point);
    KwFoot foot = foot_of(spline, path.point, &shape);
    foot.t = t;
    for (int c = 0; c < 3; c++)
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            foot.tangent[c] += path.along[0][d] * shape.along[d][c];
    return foot;
}

// One step of Gauss-Newton, which is taken if it comes closer.
KwFoot kw_foot_on_surface(const KwSpline *surface, const KwFoot *foot, const double point[3]) {
    const KwTangents shape = kw_spline_tangents(surface, foot->at);
    double offset[3];
    kw_subtract(point, shape.point, offset);
    const double mixed = kw_dot(shape.along[0], shape.along[1], 3);
    double squares[2];
    double pulls[2];
    for (int d = 0; d < 2; d++) {
        squares[d] = kw_dot(shape.along[d], shape.along[d], 3);
        pulls[d] = kw_dot(shape.along[d], offset, 3);
    }
    double at[3] = {0};
    for (int d = 0; d < 2; d++) {
        const double step = (pulls[d] * squares[1 - d] - pulls[1 - d] * mixed) /
                            (squares[0] * squares[1] - mixed * mixed);
        at[d] =
            kw_knots_confine(surface->space->knots[d], foot->at[d] + (isfinite(step) ? step : 0));
    }
    const KwTangents there = kw_spline_tangents(surface, at);
    KwFoot next = foot_of(surface, at, &there);
    next.distance = kw_distance(next.point, point);
    return next.distance < kw_length(offset) ? next : *foot;
}

static const KwKnots *knots_along(const KwSpline *spline, const KwSpline *trim) {
    return (trim ? trim : spline)->space->knots[0];
}

// Gauss-Newton, with steps halved until they come closer.
KwFoot kw_foot_near(const KwSpline *spline, const KwSpline *trim, const double point[3], double t) {
    const KwKnots *knots = knots_along(spline, trim);
    KwFoot foot = kw_foot_at(spline, trim, t);
    foot.distance = kw_distance(foot.point, point);
    const double noise = 1e-15 * kw_length(point);
    double share = 1;
    for (int i = 0; i < MOST_STEPS; i++) {
        const double offset[] = {point[0] - foot.point[0], point[1] - foot.point[1],
                                 point[2] - foot.point[2]};
        const double speed = kw_length(foot.tangent);
        const double way = share * kw_dot(offset, foot.tangent, 3) / speed;
        const double next = CLAMP(foot.t + way / speed, kw_knots_start(knots), kw_knots_end(knots));
        if (!(fabs(way) > SETTLED * foot.distance + noise) || next == foot.t)
            break;
        KwFoot trial = kw_foot_at(spline, trim, next);
        trial.distance = kw_distance(trial.point, point);
        share = trial.distance < foot.distance ? 1 : share / 2;
        foot = share == 1 ? trial : foot;
    }
    return foot;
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
    double distance, length;
    double share; // of the way along it, at which it is closest
} Side;

static Side side_seen_from(const KwTrace *trace, int index, const double point[3]) {
    const double *from = trace->points[index];
    const double *to = trace->points[index + 1];
    const double chord[] = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    double offset[] = {point[0] - from[0], point[1] - from[1], point[2] - from[2]};
    const double square = kw_dot(chord, chord, 3);
    const double along = square > 0 ? kw_dot(offset, chord, 3) / square : 0;
    const double share = CLAMP(along, 0, 1);
    for (int c = 0; c < 3; c++)
        offset[c] -= share * chord[c];
    return (Side){kw_length(offset), sqrt(square), share};
}

static int nearest_side(const KwTrace *trace, const double point[3], double *distance) {
    int nearest = 0;
    *distance = INFINITY;
    for (int i = 0; i + 1 < trace->count; i++) {
        const double own = side_seen_from(trace, i, point).distance;
        nearest = own < *distance ? i : nearest;
        *distance = fmin(*distance, own);
    }
    return nearest;
}

static KwFoot foot_from_side(const KwTrace *trace, int index, const double point[3]) {
    const double *t = trace->t + index;
    return kw_foot_near(trace->spline, trace->trim, point,
                        t[0] + side_seen_from(trace, index, point).share * (t[1] - t[0]));
}

// A curve may double back, so other sides that pass near are tried too.
KwFoot kw_trace_foot(const KwTrace *trace, const double point[3]) {
    double rough = 0;
    const int nearest = nearest_side(trace, point, &rough);
    KwFoot foot = foot_from_side(trace, nearest, point);
    for (int i = 0; foot.distance > rough / 2 && i + 1 < trace->count; i++) {
        const Side side = side_seen_from(trace, i, point);
        if (abs(i - nearest) < 2 || side.share == 0 || side.share == 1 ||
            side.distance > foot.distance + BULGE * side.length)
            continue;
        const KwFoot other = foot_from_side(trace, i, point);
        foot = other.distance < foot.distance ? other : foot;
    }
    return foot;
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
