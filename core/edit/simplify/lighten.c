#include "core/edit/simplify/lighten.h"

#include "core/base/parallel.h"
#include "core/body/stations.h"
#include "core/edit/simplify/edge-shares.h"
#include "core/edit/simplify/guard.h"
#include "core/edit/simplify/simplify.h"
#include "core/spline/spline-private.h"

typedef struct {
    const KwSimplifyPatch *patches;
    const KwBrep *brep;
    KwSimplifyGoal goal;
    GCancellable *cancellable;
    KwTrace *traces; // for each join, of its curve
    KwEdge **versions;
} Job;

// What a lighter curve is held to.
typedef struct {
    KwStations stations;
    KwJoinFit spent; // by the faces
    double gap, angle, tolerance;
    double *room; // for moving, at each station
} Limits;

static double opening_of(const KwJoinFit *fit) {
    return fit->opening + KW_EDGE_SLIP_SHARE * fit->slip;
}

static KwVerdict judge(const KwSpline *curve, gconstpointer data) {
    const Limits *limits = data;
    KwVerdict verdict = {0};
    for (int i = 0; i < limits->stations.count; i++) {
        const KwFoot *place = &limits->stations.places[i];
        KwJoinFit fit = {.gap = limits->gap};
        kw_station_measure_from(&limits->stations, curve, i, &fit);
        kw_verdict_add(&verdict, fit.gap / limits->gap, KW_RESTRAINT_GAP, curve->space, &place->t);
        kw_verdict_add(&verdict, opening_of(&fit) / limits->angle, KW_RESTRAINT_ANGLE, curve->space,
                       &place->t);
        if (i > 0 && i + 1 < limits->stations.count && limits->room[i] < limits->tolerance)
            kw_verdict_add(&verdict,
                           kw_foot_near(curve, NULL, place->point, place->t).distance /
                               limits->room[i],
                           KW_RESTRAINT_FOLD, curve->space, &place->t);
    }
    return verdict;
}

static void find_room(const Job *job, const KwJoin *join, const Limits *limits) {
    const double reach = limits->gap / KW_EDGE_CLEARANCE_SHARE;
    const KwTrace *own = &job->traces[join - job->brep->joins];
    for (int i = 0; i < limits->stations.count; i++)
        limits->room[i] = job->goal.tolerance;
    for (int k = 0; k < join->count; k++) {
        const KwJoins *joins = join->coedges[k].member->joins;
        for (guint n = 0; n < joins->uses->len; n++) {
            const int other = kw_brep_find(job->brep, kw_joins_use(joins, n));
            const KwTrace *trace = other < 0 ? own : &job->traces[other];
            if (trace == own || trace->count == 0 || !kw_traces_meet(own, trace, reach))
                continue;
            for (int i = 0; i < limits->stations.count; i++)
                if (kw_trace_reaches(trace, limits->stations.places[i].point, reach))
                    limits->room[i] =
                        fmin(limits->room[i],
                             KW_EDGE_CLEARANCE_SHARE *
                                 kw_trace_foot(trace, limits->stations.places[i].point).distance);
        }
    }
}

static bool is_heavy(const KwEdge *edge) {
    return edge->form.kind == KW_FORM_SPLINE && kw_spline_point_count(edge->curve) > 4;
}

// NULL if the edge is as it was.
static KwEdge *lighten(const Job *job, const KwJoin *join) {
    const KwEdge *edge = join->edge;
    bool moved = false;
    bool chosen = true;
    for (int k = 0; k < join->count; k++) {
        moved |= join->coedges[k].member->result != join->coedges[k].member->original;
        chosen &= !job->patches[join->coedges[k].member->number].fixed;
    }
    if (!edge->curve || !(moved || (chosen && is_heavy(edge))))
        return NULL;
    g_auto(KwStations) stations = kw_stations_of(join, edge->curve);
    g_autofree double *room = g_new0(double, stations.count);
    Limits limits = {stations, kw_stations_measure_from(&stations, edge->curve), .room = room};
    limits.gap = fmax(kw_gap_allowed(job->goal, stations.gap, KW_EDGE_GAP_SHARE), limits.spent.gap);
    limits.angle = fmax(KW_EDGE_ANGLE_SHARE * kw_goal_angle(job->goal), opening_of(&limits.spent));
    KwSimplifyPatch patch = {.original = edge->curve,
                             .options.boundary = KW_BOUNDARY_TANGENTS,
                             .brief = true,
                             .judge = judge,
                             .limits = &limits};
    if (chosen && is_heavy(edge)) {
        find_room(job, join, &limits);
        limits.tolerance = fmin(limits.gap - limits.spent.gap / 2, job->goal.tolerance);
        kw_simplify(&patch, 1, (KwSimplifyGoal){.tolerance = limits.tolerance}, NULL,
                    job->cancellable, NULL);
    }
    if (patch.result && patch.result != edge->curve) {
        // On stations of its own, which lie between those that it was made for.
        g_auto(KwStations) own = kw_stations_of(join, patch.result);
        const KwJoinFit fit = kw_stations_measure_from(&own, patch.result);
        if (fit.gap <= kw_gap_allowed(job->goal, stations.gap, 1) &&
            fit.opening <= kw_goal_angle(job->goal))
            return kw_edge_with_curve(edge, patch.result, fit.drift);
    }
    kw_simplify_clear(&patch, 1);
    return moved ? kw_edge_with_curve(edge, kw_spline_ref(edge->curve), limits.spent.drift) : NULL;
}

static void trace_share(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to; i++)
        if (job->brep->joins[i].edge->curve)
            job->traces[i] = kw_trace_of(job->brep->joins[i].edge->curve, NULL);
}

static void lighten_share(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(job->cancellable); i++)
        job->versions[i] = lighten(job, &job->brep->joins[i]);
}

static bool has_version(const KwJoins *joins, GHashTable *versions) {
    for (guint k = 0; k < joins->uses->len; k++) {
        const KwEdge *edge = kw_joins_use(joins, k)->edge;
        if (edge && g_hash_table_contains(versions, GUINT_TO_POINTER(edge->id)))
            return true;
    }
    return false;
}

bool kw_lighten_edges(KwSimplifyPatch *patches, int count, KwSimplifyGoal goal,
                      GCancellable *cancellable, GError **error) {
    g_autoptr(KwBrep) brep = kw_patches_brep(patches, count);
    g_autofree KwTrace *traces = g_new0(KwTrace, brep->join_count + 1);
    g_autofree KwEdge **found = g_new0(KwEdge *, brep->join_count + 1);
    Job job = {patches, brep, goal, cancellable, traces, found};
    kw_parallel_for(brep->join_count, KW_PIECE_WORK / 32, trace_share, &job);
    kw_parallel_for(brep->join_count, KW_PIECE_WORK, lighten_share, &job);

    g_autoptr(GHashTable) versions =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)kw_edge_unref);
    for (int i = 0; i < brep->join_count; i++) {
        kw_trace_clear(&traces[i]);
        if (found[i])
            g_hash_table_insert(versions, GUINT_TO_POINTER(found[i]->id), found[i]);
    }
    for (KwSimplifyPatch *patch = patches; patch < patches + count; patch++)
        if (!patch->fixed && patch->joins && has_version(patch->joins, versions))
            patch->lightened = kw_joins_with_edges(patch->joins, versions);
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}
