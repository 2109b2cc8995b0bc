#include "core/body/edge-curve.h"

#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/basis/breaks.h"
#include "core/body/stations.h"
#include "core/region/trim-curve.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// The curve strays from the middle by at most this part of the first face's size, or this part of
// the distance between the faces.
static const double OF_SIZE = 1e-7;
static const double OF_GAP = 0.1;

// A trim whose other parameter varies by less, relative to the domain, is a parameter line.
static const double STRAIGHT = 1e-9;

enum {
    DEGREE = 3,
    SAMPLES = 6, // for each span
    MOST_ROUNDS = 14,
    MOST_SPANS = 2000,
};

// The line between the faces, over the parameters of the leading trim.
typedef struct {
    const KwJoin *join;
    int leader;
    KwTrace *traces;    // of the results
    double start, end;  // of those parameters
    double shift[2][3]; // from its ends to the vertices
} Middle;

static void middle_at(const Middle *middle, double t, double point[3]) {
    const KwTrace *lead = &middle->traces[middle->leader];
    const KwFoot own = kw_foot_at(lead->spline, lead->trim, t);
    const double share = (t - middle->start) / (middle->end - middle->start);
    for (int c = 0; c < 3; c++)
        point[c] = own.point[c] + (1 - share) * middle->shift[0][c] + share * middle->shift[1][c];
    for (int k = 0; k < middle->join->count; k++) {
        const KwFoot foot =
            k == middle->leader ? own : kw_trace_foot(&middle->traces[k], own.point);
        for (int c = 0; c < 3; c++)
            point[c] += (foot.point[c] - own.point[c]) / middle->join->count;
    }
}

static double sample_at(const KwKnots *knots, int index) {
    const double from = kw_knots_border(knots, index / SAMPLES);
    return from +
           (kw_knots_border(knots, index / SAMPLES + 1) - from) * (index % SAMPLES + 0.5) / SAMPLES;
}

// Least squares through the samples, which it also stores, between the ends of the middle.
static KwSpline *fit_on(const Middle *middle, KwKnots *knots, double (*samples)[3]) {
    const int last = knots->count - 1;
    double ends[2][3];
    middle_at(middle, middle->start, ends[0]);
    middle_at(middle, middle->end, ends[1]);
    double *points = g_new0(double, 3 * (size_t)knots->count);
    g_auto(KwBand) band = kw_band_new(knots->count, DEGREE + 1, false);
    for (int i = 0; i < knots->elements * SAMPLES; i++) {
        const int first = knots->spans[i / SAMPLES] - DEGREE;
        double terms[DEGREE + 1];
        kw_knots_derivative(knots, first + DEGREE, sample_at(knots, i), 0, terms);
        middle_at(middle, sample_at(knots, i), samples[i]);
        double rest[] = {samples[i][0], samples[i][1], samples[i][2]};
        for (int a = 0; a <= DEGREE; a++)
            if (first + a == 0 || first + a == last) {
                kw_add_scaled(rest, -terms[a], ends[first + a > 0], 3);
                terms[a] = 0;
            }
        kw_band_add(&band, first, DEGREE + 1, terms, 1);
        for (int a = 0; a <= DEGREE; a++)
            kw_add_scaled(points + 3 * (size_t)(first + a), terms[a], rest, 3);
    }
    *kw_band_at(&band, 0, 0) = *kw_band_at(&band, last, last) = 1;
    if (kw_band_factor(&band))
        kw_band_solve(&band, points, 3);
    memcpy(points, ends[0], sizeof *ends);
    memcpy(points + 3 * (size_t)last, ends[1], sizeof *ends);
    g_autoptr(KwSpace) space = kw_space_take(1, &knots);
    return kw_spline_take(space, 3, points, NULL);
}

// Halves each span in which `curve` misses a sample. Returns whether there is any.
static bool halve_misses(KwBreaks *breaks, const KwSpline *curve, double (*samples)[3],
                         double tolerance) {
    const KwKnots *knots = curve->space->knots[0];
    bool any = false;
    for (int e = 0; e < knots->elements; e++) {
        double miss = 0;
        for (int i = e * SAMPLES; i < (e + 1) * SAMPLES; i++)
            miss = fmax(
                miss, kw_distance(kw_foot_at(curve, NULL, sample_at(knots, i)).point, samples[i]));
        const double half = (kw_knots_border(knots, e) + kw_knots_border(knots, e + 1)) / 2;
        if (miss > tolerance && half > kw_knots_border(knots, e) &&
            half < kw_knots_border(knots, e + 1)) {
            kw_breaks_add(breaks, half, 1);
            any = true;
        }
    }
    return any;
}

static KwSpline *fit_middle(const Middle *middle, double tolerance) {
    const KwKnots *along = middle->traces[middle->leader].trim->space->knots[0];
    g_autoptr(KwBreaks) breaks = kw_breaks_new(DEGREE, middle->start, middle->end);
    for (int e = 1; e < along->elements; e++)
        if (kw_knots_multiplicity(along, along->spans[e]) >= along->degree &&
            along->degree < DEGREE)
            kw_breaks_add(breaks, kw_knots_border(along, e), DEGREE);
    for (int round = 1;; round++) {
        KwKnots *knots = kw_breaks_to_knots(breaks);
        g_autofree double(*samples)[3] = g_malloc0_n(knots->elements, SAMPLES * sizeof *samples);
        g_autoptr(KwSpline) curve = fit_on(middle, knots, samples);
        if (round == MOST_ROUNDS || knots->elements > MOST_SPANS ||
            !halve_misses(breaks, curve, samples, tolerance))
            return g_steal_pointer(&curve);
    }
}

// The part of a parameter line of its face that a trace is, or NULL.
static KwSpline *parameter_line(const KwTrace *trace) {
    double box[2][3];
    double ends[2][3];
    kw_spline_bounds(trace->trim, box[0], box[1]);
    kw_curve_end(trace->trim, 0, ends[0]);
    kw_curve_end(trace->trim, 1, ends[1]);
    const KwSpace *space = trace->spline->space;
    for (int d = 0; d < 2 && space->kind == &KW_KIND_TENSOR; d++) {
        const KwKnots *across = space->knots[d];
        if (box[1][d] - box[0][d] > STRAIGHT * (kw_knots_end(across) - kw_knots_start(across)))
            continue;
        g_autoptr(KwSpline) line = kw_spline_slice(trace->spline, d, ends[0][d]);
        return kw_curve_part(line, ends[0][1 - d], ends[1][1 - d], NULL);
    }
    return NULL;
}

static KwSpline *with_edge(KwSpline *curve, const KwCoedge *coedge) {
    g_autoptr(KwSpline) taken = curve;
    return curve && coedge->use->reversed ? kw_curve_reversed(curve) : g_steal_pointer(&taken);
}

// The largest distance of the curve from the faces and the vertices.
static double gap_of(const KwEdge *edge, const KwSpline *curve, const KwJoin *join) {
    g_auto(KwStations) stations = kw_stations_of(join, curve);
    double gap = stations.drift;
    for (int side = 0; side < 2; side++) {
        double end[3];
        kw_curve_end(curve, side, end);
        gap = fmax(gap, kw_distance(end, edge->ends[side]));
    }
    return gap;
}

// The members of `join` have their results as originals.
static void fit_curve(KwEdge *edge, const KwJoin *join, KwTrace *traces) {
    double tolerance = OF_SIZE * kw_spline_size(traces[0].spline);
    for (int k = 0; k < join->count; k++) {
        g_autoptr(KwSpline) line = with_edge(parameter_line(&traces[k]), &join->coedges[k]);
        if (line && (edge->gap = gap_of(edge, line, join)) <= tolerance) {
            edge->curve = g_steal_pointer(&line);
            return;
        }
    }
    g_auto(KwStations) stations = kw_stations_of(join, NULL);
    g_assert(stations.leader >= 0 && stations.leader < join->count);
    const KwTrace *lead = &traces[stations.leader];
    Middle middle = {join, stations.leader, traces, lead->t[0], lead->t[lead->count - 1], {{0}}};
    double ends[2][3];
    middle_at(&middle, middle.start, ends[0]);
    middle_at(&middle, middle.end, ends[1]);
    const bool reversed = join->coedges[stations.leader].use->reversed;
    for (int i = 0; i < 6; i++)
        middle.shift[i / 3][i % 3] = edge->ends[i / 3 ^ reversed][i % 3] - ends[i / 3][i % 3];
    edge->curve = with_edge(fit_middle(&middle, fmax(tolerance, OF_GAP * stations.gap)),
                            &join->coedges[stations.leader]);
    edge->gap = gap_of(edge, edge->curve, join);
}

void kw_edge_fit_curve(KwEdge *edge, const KwJoin *join) {
    g_assert(join->count > 0);
    g_autofree KwMember *members = g_new0(KwMember, join->count);
    g_autofree KwCoedge *coedges = g_new0(KwCoedge, join->count);
    g_autofree KwTrace *traces = g_new0(KwTrace, join->count);
    for (int k = 0; k < join->count; k++) {
        members[k] = *join->coedges[k].member;
        members[k].original = members[k].result;
        members[k].original_joins = NULL;
        coedges[k] = (KwCoedge){&members[k], join->coedges[k].use};
        traces[k] = kw_trace_of(members[k].result, coedges[k].use->trim);
    }
    fit_curve(edge, &(KwJoin){join->edge, join->count, coedges}, traces);
    for (int k = 0; k < join->count; k++)
        kw_trace_clear(&traces[k]);
}
