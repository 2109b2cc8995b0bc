#include "core/edit/recognise/joins.h"

#include "core/base/vector.h"
#include "core/body/stations.h"
#include "core/edit/recognise/candidate.h"
#include "core/edit/recognise/fitting.h"
#include "core/edit/simplify/edge-shares.h"
#include "core/edit/simplify/guard.h"
#include "core/spline/spline-private.h"

// Closest points are found no better than makes the same join differ by this factor.
static const double REMEASURED = 1.001;

// However narrow its faces, an edge may move by this part of the gap.
static const double UNMOVED = 1e-3;

static bool boxes_meet(const KwSpline *a, const KwSpline *b, double reach) {
    KwTrace boxes[2];
    kw_spline_bounds(a, boxes[0].low, boxes[0].high);
    kw_spline_bounds(b, boxes[1].low, boxes[1].high);
    return kw_traces_meet(&boxes[0], &boxes[1], reach);
}

static bool stays_clear(const KwJoin *join, const KwSubject *edge, const KwCandidate *candidate) {
    const double least = UNMOVED * edge->tolerance;
    if (candidate->distance <= least)
        return true;
    g_auto(KwTrace) own = kw_trace_of(edge->spline, NULL);
    for (int k = 0; k < join->count; k++) {
        const KwJoins *joins = join->coedges[k].member->joins;
        for (guint n = 0; n < joins->uses->len; n++) {
            const KwEdge *other = kw_joins_use(joins, n)->edge;
            if (!other || !other->curve || other->id == join->edge->id ||
                !boxes_meet(other->curve, edge->spline,
                            candidate->distance / KW_EDGE_CLEARANCE_SHARE))
                continue;
            g_auto(KwTrace) trace = kw_trace_of(other->curve, NULL);
            for (int i = 1; i + 1 < own.count; i++) {
                const double move =
                    kw_form_distance(&candidate->form, own.points[i], (double[3]){0});
                if (move > least &&
                    kw_trace_reaches(&trace, own.points[i], move / KW_EDGE_CLEARANCE_SHARE) &&
                    move > KW_EDGE_CLEARANCE_SHARE * kw_trace_foot(&trace, own.points[i]).distance)
                    return false;
            }
        }
    }
    return true;
}

KwEdge *kw_edge_recognised(const KwJoin *join, const KwEdge *given, KwSimplifyGoal goal) {
    const KwSubject subject = {given->curve, .tolerance = fmin(goal.tolerance, kw_goal_gap(goal)),
                               .turns = {G_PI, G_PI},
                               .closed = given->vertices[0] == given->vertices[1]};
    for (KwFormKind kind = KW_FORM_LINE; kind <= KW_FORM_CIRCLE; kind++) {
        g_auto(KwCandidate) candidate = kw_candidate_of(&subject, kind, NULL);
        if (!candidate.spline || !stays_clear(join, &subject, &candidate))
            continue;
        KwEdge *edge = kw_edge_with_curve(given, kw_spline_ref(candidate.spline), 0);
        edge->form = candidate.form;
        return edge;
    }
    return NULL;
}

// The angles are compared with those at the `given` stations, of the edge as it was: beside that,
// even the originals part.
static KwJoinFit fit_of(const KwJoin *join, const KwSpline *curve, const KwStations *given) {
    g_auto(KwStations) stations = kw_stations_of(join, curve);
    for (int i = 0; curve && i < stations.count; i++) {
        double least = INFINITY;
        for (int k = 0; k < given->count; k++) {
            const double distance = kw_distance(given->places[k].point, stations.places[i].point);
            stations.angles[i] = distance < least ? given->angles[k] : stations.angles[i];
            least = MIN(least, distance);
        }
    }
    return curve ? kw_stations_measure_from(&stations, curve)
                 : kw_stations_measure_between(&stations);
}

// A form goes on beyond its NURBS, and so does its normal. This is the most by which that turns
// between the NURBS and an edge of a smooth join.
static double overhang_of(const KwStations *stations, int use, const KwForm *form) {
    const KwSpline *surface = stations->join->coedges[use].member->result;
    double largest = 0;
    for (int i = 0;
         form->kind > KW_FORM_PLANE && form->kind <= KW_FORM_TORUS && i < stations->count; i++) {
        if (!(kw_stations_angle(stations, i) < KW_SMOOTH_JOIN))
            continue;
        const double *point = stations->places[i].point;
        double normals[2][3];
        kw_form_distance(form, point, normals[0]);
        kw_form_distance(
            form, kw_foot_on_surface(surface, kw_station_foot(stations, use, i), point).point,
            normals[1]);
        largest = fmax(largest, kw_angle(normals[0], normals[1]));
    }
    return largest;
}

// Also on the stations that the join will have once the results are accepted, and as writers find
// it.
static KwJoinFit proposed_fit(const KwJoin *join, const KwSpline *curve,
                              const KwProposedFace *proposed, const KwStations *given) {
    g_autofree KwMember *members = g_new0(KwMember, join->count);
    g_autofree KwCoedge *coedges = g_new0(KwCoedge, join->count);
    for (int k = 0; k < join->count; k++) {
        members[k] = proposed[join->coedges[k].member->number].member;
        coedges[k] = (KwCoedge){&members[k], kw_coedge_use_in(join->coedges[k], members[k].joins)};
    }
    const KwJoin next = {join->edge, join->count, coedges};
    KwJoinFit fit = fit_of(&next, curve, given);
    for (int k = 0; k < join->count; k++) {
        members[k].original = members[k].result;
        members[k].original_joins = NULL;
    }
    g_auto(KwStations) accepted = kw_stations_of(&next, curve);
    kw_join_fit_combine(&fit, &(KwJoinFit){.gap = accepted.gap, .drift = accepted.drift});
    for (int k = 0; curve && k < join->count; k++)
        fit.opening += overhang_of(&accepted, k, &proposed[members[k].number].form);
    return fit;
}

static bool is_within(const KwJoinFit *fit, const KwJoinFit *limit, double factor) {
    return fit->gap <= factor * limit->gap && fit->drift <= factor * limit->drift &&
           fit->opening + KW_EDGE_SLIP_SHARE * fit->slip <= factor * limit->opening;
}

KwEdge *kw_edge_between(const KwJoin *join, const KwEdge *given, const KwEdge *version,
                        const KwProposedFace *proposed, KwSimplifyGoal goal) {
    if (!version->curve && join->count < 2)
        return kw_edge_ref(version);
    g_auto(KwStations) before = kw_stations_of(join, given->curve);
    const KwJoinFit fit = proposed_fit(join, version->curve, proposed, &before);
    KwJoinFit limit = {.gap = kw_gap_allowed(goal, before.gap, KW_EDGE_GAP_SHARE),
                       .drift = given->gap + fmax(before.gap, kw_goal_gap(goal)),
                       .opening = KW_EDGE_ANGLE_SHARE * kw_goal_angle(goal)};
    if (!is_within(&fit, &limit, 1)) {
        KwJoinFit present = fit_of(join, join->edge->curve, &before);
        const double opening = fmax(present.opening, kw_goal_angle(goal));
        present.opening += KW_EDGE_SLIP_SHARE * present.slip;
        kw_join_fit_combine(&limit, &present);
        if (!is_within(&fit, &limit, REMEASURED) || fit.opening > opening)
            return NULL;
    }
    return version->curve ? kw_edge_with_curve(version, kw_spline_ref(version->curve), fit.drift)
                          : kw_edge_ref(version);
}
