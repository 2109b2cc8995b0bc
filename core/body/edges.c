#include "core/body/edges.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/body/edge-curve.h"
#include "core/region/trim-curve.h"

// A curve fits while it is no further from its faces than this times its gap, which was measured at
// other places, plus this part of the body's size.
static const double REMEASURED = 1.5;
static const double NEGLIGIBLE = 1e-9;

typedef struct {
    const KwBrep *brep;
    double size;
    const bool *chosen; // where only the widening is wanted
    GCancellable *cancellable;
    KwFittedEdges fitted;
    GHashTable *vertices; // Vertex, by id
    KwJoinFit fits[KW_MAX_PIECES];
} Job;

static bool any_edited(const KwJoin *join) {
    for (int k = 0; k < join->count; k++)
        if (join->coedges[k].member->result != join->coedges[k].member->original)
            return true;
    return false;
}

static KwJoinFit fit_of_uses(const KwJoin *join) {
    if (join->count < 2)
        return (KwJoinFit){0};
    g_auto(KwStations) stations = kw_stations_of(join, NULL);
    return any_edited(join) ? kw_stations_measure_between(&stations)
                            : (KwJoinFit){.gap = stations.gap, .drift = stations.drift};
}

// The version of the edge whose curve fits the results, or NULL. `fit` is for that, or else for
// the faces alone.
static const KwEdge *fitting_version(const Job *job, const KwJoin *join, KwJoinFit *fit) {
    for (int k = 0; k < join->count; k++) {
        const KwEdge *edge = join->coedges[k].use->edge;
        if (!edge->curve || (k > 0 && edge == join->edge))
            continue;
        g_auto(KwStations) stations = kw_stations_of(join, edge->curve);
        *fit = any_edited(join) ? kw_stations_measure_from(&stations, edge->curve)
                                : (KwJoinFit){.gap = stations.gap, .drift = stations.drift};
        if (fit->drift <= REMEASURED * edge->gap + NEGLIGIBLE * job->size)
            return edge;
    }
    *fit = fit_of_uses(join);
    return NULL;
}

static bool is_edited(const Job *job, const KwMember *member) {
    return member->result != member->original && (!job->chosen || job->chosen[member->number]);
}

static KwJoinFit measure_join(const Job *job, const KwJoin *join) {
    KwJoinFit fit = {0};
    if (!job->chosen)
        fitting_version(job, join, &fit);
    for (int k = 0; job->chosen && k < join->count; k++)
        if (is_edited(job, join->coedges[k].member))
            return fit_of_uses(join);
    return fit;
}

static void measure_share(KwShare share, gpointer data) {
    Job *job = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(job->cancellable);
         i++) {
        const KwJoinFit fit = measure_join(job, &job->brep->joins[i]);
        kw_join_fit_combine(&job->fits[share.number], &fit);
    }
}

// Curves meet at their ends.
static void measure_chains(const Job *job, KwJoinFit *fit) {
    const KwBrep *brep = job->brep;
    g_autoptr(GHashTable) firsts = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < 2 * brep->join_count; i++) {
        if (kw_spline_dimension(brep->joins[i / 2].coedges->use->trim) != 1)
            continue;
        gpointer vertex = GUINT_TO_POINTER(brep->joins[i / 2].edge->vertices[i % 2]);
        const int k = GPOINTER_TO_INT(g_hash_table_lookup(firsts, vertex)) - 1;
        if (k < 0) {
            g_hash_table_insert(firsts, vertex, GINT_TO_POINTER(i + 1));
            continue;
        }
        const KwCoedge *both[] = {brep->joins[i / 2].coedges, brep->joins[k / 2].coedges};
        if (job->chosen && !is_edited(job, both[0]->member) && !is_edited(job, both[1]->member))
            continue;
        KwFoot ends[2][2];
        for (int n = 0; n < 4; n++) {
            const KwMember *member = both[n % 2]->member;
            ends[n / 2][n % 2] =
                kw_foot_at(n / 2 ? member->result : member->original,
                           n / 2 ? both[n % 2]->use->trim : kw_coedge_original_trim(*both[n % 2]),
                           (n % 2 ? k : i) % 2);
        }
        KwJoinFit here = {.gap = kw_distance(ends[1][0].point, ends[1][1].point),
                          .between = {both[0]->member, both[1]->member}};
        here.widening = here.gap - kw_distance(ends[0][0].point, ends[0][1].point);
        memcpy(here.at, ends[1][0].point, sizeof here.at);
        kw_join_fit_combine(fit, &here);
    }
}

static KwJoinFit measure(Job *job) {
    KwJoinFit fit = {0};
    measure_chains(job, &fit);
    const int pieces =
        kw_parallel_for(job->brep->join_count, KW_PIECE_WORK / 8, measure_share, job);
    for (int i = 0; i < pieces; i++)
        kw_join_fit_combine(&fit, &job->fits[i]);
    return fit;
}

KwJoinFit kw_brep_measure(const KwBrep *brep, GCancellable *cancellable) {
    return measure(&(Job){.brep = brep, .size = kw_brep_size(brep), .cancellable = cancellable});
}

KwJoinFit kw_brep_measure_widening(const KwBrep *brep, const bool *chosen,
                                   GCancellable *cancellable) {
    return measure(&(Job){.brep = brep, .chosen = chosen, .cancellable = cancellable});
}

static void record_share(KwShare share, gpointer brep) {
    for (size_t i = share.from; i < share.to; i++) {
        const KwJoin *join = &((const KwBrep *)brep)->joins[i];
        KwEdge *edge = join->coedges[0].use->edge;
        if (edge->curve) {
            g_auto(KwStations) stations = kw_stations_of(join, edge->curve);
            edge->gap = stations.drift;
        }
    }
}

void kw_brep_record_gaps(const KwBrep *brep) {
    kw_parallel_for(brep->join_count, KW_PIECE_WORK / 8, record_share, (gpointer)brep);
}

typedef struct {
    double point[3];
    int count; // of the corners whose mean it is
    bool kept; // it is that of an edge which stays, or a pole
} Vertex;

static Vertex *vertex_of(const Job *job, const KwEdge *edge, int side) {
    return g_hash_table_lookup(job->vertices, GUINT_TO_POINTER(edge->vertices[side]));
}

static void add_corners(Vertex *vertex, const KwJoin *join, int side) {
    for (int k = 0; k < join->count; k++) {
        const KwCoedge *coedge = &join->coedges[k];
        double at[3];
        kw_curve_end(coedge->use->trim, side ^ coedge->use->reversed, at);
        const KwTangents corner = kw_spline_tangents(coedge->member->result, at);
        vertex->count++;
        for (int c = 0; c < 3; c++)
            vertex->point[c] += (corner.point[c] - vertex->point[c]) / vertex->count;
    }
}

// Readers find a pole only where the vertex is exactly on it.
static void place_poles(const Job *job, const KwMember *member) {
    const guint count = member->joins->uses->len;
    for (guint k = 0; k < count; k++) {
        const KwUse *use = kw_joins_use(member->joins, k);
        const KwUse *next = kw_joins_use(member->joins, (k + 1) % count);
        const KwUse *pole = use->edge ? next : use;
        const KwUse *beside = use->edge ? use : next;
        if (pole->edge || !beside->edge || use->loop != next->loop)
            continue;
        Vertex *vertex = vertex_of(job, beside->edge, (beside == use) != beside->reversed);
        double at[3];
        kw_curve_end(pole->trim, 0, at);
        if (!vertex->kept)
            memcpy(vertex->point, kw_spline_tangents(member->result, at).point, sizeof at);
        vertex->kept = true;
    }
}

static void place_vertices(const Job *job) {
    for (int i = 0; i < 2 * job->brep->join_count; i++) {
        const KwJoin *join = &job->brep->joins[i / 2];
        const KwEdge *kept = job->fitted.edges[i / 2];
        if (!vertex_of(job, join->edge, i % 2))
            g_hash_table_insert(job->vertices, GUINT_TO_POINTER(join->edge->vertices[i % 2]),
                                g_new0(Vertex, 1));
        Vertex *vertex = vertex_of(job, join->edge, i % 2);
        if (kept)
            memcpy(vertex->point, kept->ends[i % 2], sizeof vertex->point);
        vertex->kept |= kept != NULL;
        if (!vertex->kept)
            add_corners(vertex, join, i % 2);
    }
    for (int i = 0; i < job->brep->member_count; i++)
        place_poles(job, &job->brep->members[i]);
}

static void keep_share(KwShare share, gpointer data) {
    Job *job = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwJoin *join = &job->brep->joins[i];
        KwJoinFit fit = {0};
        const KwEdge *kept = join->edge->curve ? fitting_version(job, join, &fit) : NULL;
        kw_join_fit_combine(&job->fits[share.number], kept ? &fit : &(KwJoinFit){0});
        job->fitted.edges[i] = kept ? kw_edge_ref(kept) : NULL;
    }
}

static void refit_share(KwShare share, gpointer data) {
    Job *job = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwJoin *join = &job->brep->joins[i];
        if (job->fitted.edges[i])
            continue;
        KwEdge edge = {.id = join->edge->id};
        for (int side = 0; side < 2; side++) {
            edge.vertices[side] = join->edge->vertices[side];
            memcpy(edge.ends[side], vertex_of(job, join->edge, side)->point, sizeof *edge.ends);
        }
        kw_edge_fit_curve(&edge, join);
        kw_join_fit_combine(&job->fits[share.number], &(KwJoinFit){.gap = edge.gap});
        job->fitted.edges[i] = kw_edge_new(edge);
    }
}

KwFittedEdges kw_brep_fit_edges(const KwBrep *brep) {
    const int count = brep->join_count;
    g_autoptr(GHashTable) vertices = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Job job = {.brep = brep,
               .size = kw_brep_size(brep),
               .fitted = {g_new0(KwEdge *, count + 1), count, 0},
               .vertices = vertices};
    kw_parallel_for(count, KW_PIECE_WORK / 8, keep_share, &job);
    place_vertices(&job);
    kw_parallel_for(count, KW_PIECE_WORK / 8, refit_share, &job);
    for (int i = 0; i < KW_MAX_PIECES; i++)
        job.fitted.gap = fmax(job.fitted.gap, job.fits[i].gap);
    return job.fitted;
}

void kw_fitted_edges_clear(KwFittedEdges *fitted) {
    for (int i = 0; i < fitted->count; i++)
        kw_edge_unref(fitted->edges[i]);
    g_free(fitted->edges);
}
