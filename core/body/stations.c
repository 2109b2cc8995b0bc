#include "core/body/stations.h"

#include "core/base/vector.h"
#include "core/spline/spline-private.h"

// A face ends in a cusp where its area element is below this part of that in the middle of the
// edge. That makes the angle unsure for this part of the edge's length.
static const double CUSP_AREA = 0.2;
static const double CUSP_LENGTH = 0.05;

enum {
    SLIDE_STRIDE = 5 // between the stations at which a result is tried for having slid
};

// Between the normals of two uses, each at the place of its face that is closest to `point`. The
// faces are the results, or else the originals. Where those are clearly not smooth, it is rough.
// `slip` may be NULL; it is raised to the turn of a normal from its foot to that place.
static double angle_at(const KwJoin *join, bool results, const KwFoot *const feet[2],
                       const double point[3], double *slip) {
    if (join->count != 2 || kw_length(feet[0]->normal) == 0 || kw_length(feet[1]->normal) == 0)
        return NAN;
    const bool agree = join->coedges[0].use->reversed != join->coedges[1].use->reversed;
    double angle = kw_angle(feet[0]->normal, feet[1]->normal);
    if (point && (results || (agree ? angle : G_PI - angle) < 2 * KW_SMOOTH_JOIN)) {
        KwFoot on[2];
        for (int k = 0; k < 2; k++) {
            const KwMember *member = join->coedges[k].member;
            on[k] = kw_foot_on_surface(results ? member->result : member->original, feet[k], point);
            if (slip)
                *slip = fmax(*slip, kw_angle(on[k].normal, feet[k]->normal));
        }
        angle = kw_angle(on[0].normal, on[1].normal);
    }
    return agree ? angle : G_PI - angle;
}

// The larger of `gap` and the distance of `point` from the face that `foot` is on. Without a point,
// the distance of the foot counts.
static double wider(double gap, const KwSpline *spline, const KwFoot *foot, const double point[3]) {
    if (!(foot->distance > gap) || !point || spline->space->directions != 2)
        return fmax(gap, foot->distance);
    return fmax(gap, kw_foot_on_surface(spline, foot, point).distance);
}

// Where a face ends in a cusp or a pole its normal swings round, and tells nothing of the join.
static void leave_out_cusps(const KwStations *stations, double length) {
    for (int n = 0; n < 4; n++) {
        const int step = n % 2 ? -1 : 1;
        const int first = n % 2 ? stations->count - 1 : 0;
        const double usual = kw_station_foot(stations, n / 2, stations->count / 2)->area;
        if (!(kw_station_foot(stations, n / 2, first)->area < CUSP_AREA * usual))
            continue;
        for (int i = first; i != stations->count / 2 &&
                            kw_distance(stations->places[i].point, stations->places[first].point) <
                                CUSP_LENGTH * length;
             i += step)
            stations->angles[i] = NAN;
    }
}

// The points of a result may have slid so far along its trim that the closest is not downhill.
static void find_starts(const KwStations *stations, int use, double length) {
    const KwCoedge *coedge = &stations->join->coedges[use];
    const KwSpline *result = coedge->member->result;
    bool slid = false;
    for (int i = 0; i < stations->count && result != coedge->member->original; i += SLIDE_STRIDE) {
        const KwFoot *foot = kw_station_foot(stations, use, i);
        slid |= kw_distance(kw_foot_at(result, coedge->use->trim, foot->t).point, foot->point) >
                length / stations->count;
    }
    g_auto(KwTrace) trace = slid ? kw_trace_of(result, coedge->use->trim) : (KwTrace){0};
    for (int i = 0; i < stations->count; i++)
        stations->starts[(size_t)use * stations->count + i] =
            slid ? kw_trace_foot(&trace, stations->places[i].point).t
                 : kw_station_foot(stations, use, i)->t;
}

KwStations kw_stations_of(const KwJoin *join, const KwSpline *curve) {
    g_autofree KwTrace *traces = g_new0(KwTrace, join->count);
    g_auto(KwTrace) own = curve ? kw_trace_of(curve, NULL) : (KwTrace){0};
    KwStations stations = {.join = join, .leader = -1};
    const KwTrace *finest = &own;
    for (int k = 0; k < join->count; k++) {
        traces[k] = kw_trace_of(join->coedges[k].member->original,
                                kw_coedge_original_trim(join->coedges[k]));
        if (traces[k].count > finest->count) {
            finest = &traces[k];
            stations.leader = curve ? -1 : k;
        }
    }
    stations.count = finest->count;
    stations.places = g_new0(KwFoot, stations.count + 1);
    stations.feet = g_new0(KwFoot, (size_t)stations.count * join->count + 1);
    stations.angles = g_new0(double, stations.count + 1);
    g_autofree int *sides = g_new0(int, join->count + 1);
    memset(sides, -1, (join->count + 1) * sizeof *sides);
    for (int i = 0; i < stations.count; i++) {
        KwFoot *place = &stations.places[i];
        const double *on_curve = curve ? place->point : NULL;
        *place = curve && finest != &own
                     ? kw_trace_follow(&own, finest->points[i], &sides[join->count])
                     : kw_foot_at(finest->spline, finest->trim, finest->t[i]);
        for (int k = 0; k < join->count; k++) {
            const KwFoot foot =
                k == stations.leader ? *place
                : finest == &traces[k]
                    ? kw_foot_near(finest->spline, finest->trim, place->point, finest->t[i])
                    : kw_trace_follow(&traces[k], place->point, &sides[k]);
            stations.feet[(size_t)k * stations.count + i] = foot;
            stations.drift = fmax(stations.drift, foot.distance);
            stations.gap = wider(stations.gap, traces[k].spline, &foot, on_curve);
        }
        const KwFoot *const feet[] = {kw_station_foot(&stations, 0, i),
                                      kw_station_foot(&stations, join->count - 1, i)};
        stations.angles[i] = angle_at(join, false, feet, on_curve, NULL);
    }
    stations.starts = g_new0(double, (size_t)stations.count * join->count + 1);
    for (int k = 0; k < join->count; k++)
        find_starts(&stations, k, finest->length);
    if (join->count == 2)
        leave_out_cusps(&stations, finest->length);
    for (int k = 0; k < join->count; k++)
        kw_trace_clear(&traces[k]);
    return stations;
}

void kw_stations_clear(KwStations *stations) {
    g_free(stations->places);
    g_free(stations->feet);
    g_free(stations->starts);
    g_free(stations->angles);
}

static KwFoot foot_on_result(const KwStations *stations, int use, int index, const double *point) {
    const KwCoedge *coedge = &stations->join->coedges[use];
    return kw_foot_near(coedge->member->result, coedge->use->trim, point,
                        stations->starts[(size_t)use * stations->count + index]);
}

KwJoinFit kw_stations_measure_between(const KwStations *stations) {
    const KwJoin *join = stations->join;
    const KwCoedge *lead = &join->coedges[stations->leader];
    KwJoinFit fit = {0};
    for (int i = 0; i < stations->count; i++) {
        const KwFoot own = foot_on_result(stations, stations->leader, i, stations->places[i].point);
        for (int k = 0; k < join->count; k++) {
            if (k == stations->leader)
                continue;
            const KwFoot foot = foot_on_result(stations, k, i, own.point);
            KwJoinFit here = {.gap = foot.distance,
                              .drift = foot.distance,
                              .widening = foot.distance - kw_station_foot(stations, k, i)->distance,
                              .at = {own.point[0], own.point[1], own.point[2]},
                              .between = {lead->member, join->coedges[k].member}};
            if (stations->angles[i] < KW_SMOOTH_JOIN)
                here.opening =
                    angle_at(join, true, (const KwFoot *const[]){&own, &foot}, NULL, NULL) -
                    stations->angles[i];
            kw_join_fit_combine(&fit, &here);
        }
    }
    return fit;
}

void kw_station_measure_from(const KwStations *stations, const KwSpline *curve, int index,
                             KwJoinFit *fit) {
    const KwJoin *join = stations->join;
    const KwFoot place = kw_foot_at(curve, NULL, stations->places[index].t);
    KwFoot feet[2] = {{0}};
    for (int k = 0; k < join->count; k++) {
        feet[k % 2] = foot_on_result(stations, k, index, place.point);
        fit->drift = fmax(fit->drift, feet[k % 2].distance);
        fit->gap = wider(fit->gap, join->coedges[k].member->result, &feet[k % 2], place.point);
    }
    if (stations->angles[index] < KW_SMOOTH_JOIN)
        fit->opening =
            fmax(fit->opening, angle_at(join, true, (const KwFoot *const[]){&feet[0], &feet[1]},
                                        place.point, &fit->slip) -
                                   stations->angles[index]);
}

KwJoinFit kw_stations_measure_from(const KwStations *stations, const KwSpline *curve) {
    KwJoinFit fit = {0};
    for (int i = 0; i < stations->count; i++)
        kw_station_measure_from(stations, curve, i, &fit);
    return fit;
}

void kw_join_fit_combine(KwJoinFit *fit, const KwJoinFit *other) {
    const double gap = fmax(fit->gap, other->gap);
    const double drift = fmax(fit->drift, other->drift);
    const double opening = fmax(fit->opening, other->opening);
    const double slip = fmax(fit->slip, other->slip);
    if (other->widening > fit->widening)
        *fit = *other;
    fit->gap = gap;
    fit->drift = drift;
    fit->opening = opening;
    fit->slip = slip;
}
