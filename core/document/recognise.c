// Each object proposes the simplest form that fits it, and all proposals are judged together, since
// neighbours may suit each other only as forms. One that fails gives way to the object's next.
#include "core/document/recognise.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/body/stations.h"
#include "core/document/bodies.h"
#include "core/edit/recognise/candidate.h"
#include "core/edit/recognise/fields.h"
#include "core/edit/recognise/joins.h"
#include "core/measure/shape.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

// The normal of a face turns by no more, in radians, however small the face is beside the
// tolerance.
static const double LARGEST_TURN = 15 * G_PI / 180;

// A bound is narrow if it is within this factor of the largest distance.
static const double CLOSE_BOUND = 1.1;

typedef struct {
    const KwObject *object;
    KwSubject subject;
    KwFormKind kind, last; // of the next proposal, and of the last that there can be
    bool moved;            // the next has the boundary of the search's result
    KwCandidate candidate;
    bool fresh;   // the candidate has changed since its joins were judged
    bool refused; // by a join, or by the measure
    bool measured;
    KwDeviation deviation;
} Proposal;

typedef struct {
    bool judged;
    KwEdge *analytic; // or NULL
    KwEdge *version;  // that suits the proposals, if they or it are new
} Verdict;

typedef struct {
    KwSimplifyGoal goal;
    GCancellable *cancellable;
    const bool *chosen;
    const KwBrep *brep; // of the search's results
    int count;
    Proposal *proposals;     // for each object
    const KwMember *members; // likewise, after the search
    KwProposedFace *faces;   // and as they are proposed
    Verdict *verdicts;       // for each join
} Job;

static Proposal proposal_of(const Job *job, const KwObject *object, bool chosen) {
    const KwSpline *spline = object->original;
    const int directions = spline->space->directions;
    const bool firm = object->options.boundary == KW_BOUNDARY_TANGENTS;
    const double turn = firm ? kw_goal_angle(job->goal) : directions == 1 ? G_PI : LARGEST_TURN;
    const bool able = chosen && object->form.kind == KW_FORM_SPLINE && object->joins &&
                      object->joins->uses->len > 0 && directions < spline->dimension;
    return (Proposal){object,
                      {spline,
                       object->trims,
                       kw_object_joins(object),
                       job->brep,
                       job->goal.tolerance,
                       kw_goal_gap(job->goal),
                       {turn, turn},
                       false},
                      directions == 1 ? KW_FORM_LINE : KW_FORM_PLANE,
                      !able             ? KW_FORM_SPLINE
                      : directions == 1 ? KW_FORM_CIRCLE
                                        : KW_FORM_TORUS,
                      .refused = true};
}

static KwFoot end_of(const KwSpline *curve, int side) {
    return kw_foot_at(curve, NULL, (side ? kw_knots_end : kw_knots_start)(curve->space->knots[0]));
}

// Where two curves join smoothly, each may turn by half of the goal's angle.
static void hold_smooth_ends(const Job *job) {
    g_autoptr(GHashTable) firsts = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < 2 * job->count; i++) {
        const KwSubject *own = &job->proposals[i / 2].subject;
        if (!own->joins || own->spline->space->directions != 1 || own->joins->uses->len == 0 ||
            !kw_joins_use(own->joins, 0)->edge)
            continue;
        const KwUse *use = kw_joins_use(own->joins, 0);
        gpointer vertex = GUINT_TO_POINTER(use->edge->vertices[i % 2 ^ use->reversed]);
        const int k = GPOINTER_TO_INT(g_hash_table_lookup(firsts, vertex)) - 1;
        if (k < 0)
            g_hash_table_insert(firsts, vertex, GINT_TO_POINTER(i + 1));
        if (k < 0 || k / 2 == i / 2)
            continue;
        const double angle = kw_angle(end_of(own->spline, i % 2).tangent,
                                      end_of(job->proposals[k / 2].subject.spline, k % 2).tangent);
        if ((i % 2 == k % 2 ? G_PI - angle : angle) < KW_SMOOTH_JOIN)
            job->proposals[i / 2].subject.turns[i % 2] =
                job->proposals[k / 2].subject.turns[k % 2] = kw_goal_angle(job->goal) / 2;
    }
}

// Sewn neighbours have moved their common boundary together, so a face tries that too.
static void propose(Proposal *proposal) {
    const KwObject *object = proposal->object;
    proposal->fresh = proposal->candidate.spline != NULL;
    kw_candidate_clear(&proposal->candidate);
    while (!proposal->candidate.spline && proposal->kind <= proposal->last) {
        proposal->candidate = kw_candidate_of(&proposal->subject, proposal->kind,
                                              proposal->moved ? object->result : object->original);
        proposal->moved = !proposal->moved && proposal->candidate.spline &&
                          proposal->kind >= KW_FORM_PLANE && object->joins->body->sewn > 0 &&
                          object->result != object->original;
        proposal->kind += !proposal->moved;
    }
    proposal->fresh |= proposal->candidate.spline != NULL;
    proposal->measured = false;
}

static void propose_share(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(job->cancellable);
         i++) {
        Proposal *proposal = &job->proposals[i];
        proposal->fresh = false;
        if (!proposal->refused)
            continue;
        proposal->refused = false;
        propose(proposal);
        const KwObject *object = proposal->object;
        const KwCandidate *candidate = &proposal->candidate;
        job->faces[i] = candidate->spline
                            ? (KwProposedFace){{(int)i, object->original, candidate->spline,
                                                candidate->joins, object->joins},
                                               candidate->form}
                            : (KwProposedFace){job->members[i], kw_object_form(object)};
    }
}

static Proposal *proposal_at(const Job *job, const KwJoin *join, int use) {
    return &job->proposals[join->coedges[use].member->number];
}

// The proposal of a join that is furthest from its original, or NULL.
static Proposal *boldest(const Job *job, const KwJoin *join) {
    Proposal *found = NULL;
    for (int k = 0; k < join->count; k++) {
        Proposal *proposal = proposal_at(job, join, k);
        if (proposal->candidate.spline &&
            (!found || proposal->candidate.distance > found->candidate.distance))
            found = proposal;
    }
    return found;
}

static void judge(const Job *job, const KwJoin *join, Verdict *verdict) {
    bool fresh = !verdict->judged;
    bool chosen = true;
    for (int k = 0; k < join->count; k++) {
        fresh |= proposal_at(job, join, k)->fresh;
        chosen &= job->chosen[join->coedges[k].member->number];
    }
    if (!fresh)
        return;
    const KwEdge *given =
        kw_coedge_use_in(*join->coedges, proposal_at(job, join, 0)->object->joins)->edge;
    if (!verdict->judged && chosen && given->curve && given->form.kind == KW_FORM_SPLINE)
        verdict->analytic = kw_edge_recognised(join, given, job->goal);
    verdict->judged = true;
    g_clear_pointer(&verdict->version, kw_edge_unref);
    if (verdict->analytic)
        verdict->version = kw_edge_between(join, given, verdict->analytic, job->faces, job->goal);
    if (!verdict->version && boldest(job, join))
        verdict->version = kw_edge_between(join, given, join->edge, job->faces, job->goal);
}

static bool joins_faces(const KwJoin *join) {
    return join->coedges->member->original->space->directions == 2;
}

static void judge_share(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(job->cancellable); i++)
        if (joins_faces(&job->brep->joins[i]))
            judge(job, &job->brep->joins[i], &job->verdicts[i]);
}

static bool measure(Proposal *proposal, GCancellable *cancellable) {
    KwCandidate *candidate = &proposal->candidate;
    const KwShape shapes[] = {{proposal->subject.spline, proposal->subject.trims},
                              {candidate->spline, candidate->trims}};
    const double tolerance = proposal->subject.tolerance;
    KwDeviation *deviation = &proposal->deviation;
    if (!kw_shape_measure(shapes[0], shapes[1], tolerance, deviation, cancellable, NULL) ||
        !(deviation->bound <= tolerance))
        return false;
    // Along trims, narrowing a bound that is far within the tolerance would take seconds.
    KwDeviation close;
    if (deviation->bound > CLOSE_BOUND * deviation->max && !shapes[0].trims && !shapes[1].trims &&
        kw_shape_measure(shapes[0], shapes[1], 0, &close, cancellable, NULL) &&
        close.bound <= deviation->bound)
        *deviation = close;
    KwSpline *carrier = kw_fields_onto_shape(proposal->subject.spline, candidate->spline);
    if (carrier) {
        kw_spline_unref(candidate->spline);
        candidate->spline = carrier;
    }
    return carrier != NULL;
}

static void measure_share(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to; i++) {
        Proposal *proposal = &job->proposals[i];
        if (!proposal->candidate.spline || proposal->measured)
            continue;
        proposal->measured = measure(proposal, job->cancellable);
        proposal->refused = !proposal->measured;
        job->faces[i].member.result = proposal->candidate.spline;
    }
}

// Returns whether any proposal is refused. Measuring costs most, so it waits for the joins.
static bool run_round(Job *job) {
    kw_parallel_for(job->count, KW_PIECE_WORK, propose_share, job);
    kw_parallel_for(job->brep->join_count, KW_PIECE_WORK, judge_share, job);
    if (g_cancellable_is_cancelled(job->cancellable))
        return false;
    bool any = false;
    for (int i = 0; i < job->brep->join_count; i++) {
        const KwJoin *join = &job->brep->joins[i];
        Proposal *proposal =
            joins_faces(join) && !job->verdicts[i].version ? boldest(job, join) : NULL;
        if (proposal)
            any = proposal->refused = true;
    }
    if (!any)
        kw_parallel_for(job->count, KW_PIECE_WORK, measure_share, job);
    for (int i = 0; i < job->count; i++)
        any |= job->proposals[i].refused;
    return any;
}

static KwObject *outcome_of(const Proposal *proposal, GHashTable *versions) {
    const KwCandidate *candidate = &proposal->candidate;
    KwObject *next = kw_object_copy(proposal->object);
    g_clear_pointer(&next->lightened, kw_joins_unref);
    next->lightened = kw_joins_with_edges(
        candidate->spline ? candidate->joins : proposal->subject.joins, versions);
    if (!candidate->spline)
        return next;
    kw_spline_unref(next->result);
    kw_spline_unref(next->simplified);
    next->result = kw_spline_ref(candidate->spline);
    next->simplified = kw_spline_ref(candidate->spline);
    next->recognised = candidate->form;
    next->recognised_trims = candidate->trims ? kw_trims_ref(candidate->trims) : NULL;
    next->restraint = KW_RESTRAINT_NONE;
    next->report = (KwProjectReport){.method = KW_METHOD_L2};
    next->deviation = proposal->deviation;
    return next;
}

static void adopt(const Job *job, KwModel *model) {
    g_autoptr(GHashTable) versions = g_hash_table_new(NULL, NULL);
    g_autofree bool *touched = g_new0(bool, job->count + 1);
    for (int i = 0; i < job->brep->join_count; i++) {
        const KwJoin *join = &job->brep->joins[i];
        KwEdge *version = job->verdicts[i].version;
        if (!version || version == join->edge)
            continue;
        g_hash_table_insert(versions, GUINT_TO_POINTER(version->id), version);
        for (int k = 0; k < join->count; k++)
            touched[join->coedges[k].member->number] = true;
    }
    for (int i = 0; i < job->count; i++)
        if (job->chosen[i] && (touched[i] || job->proposals[i].candidate.spline)) {
            g_autoptr(KwObject) next = outcome_of(&job->proposals[i], versions);
            kw_model_put(model, next);
        }
}

void kw_model_recognise(KwModel *model, const GArray *ids, KwSimplifyGoal goal,
                        GCancellable *cancellable) {
    if (goal.metric != KW_METRIC_SHAPE || goal.keep_splines)
        return;
    g_autoptr(KwModel) searched = kw_model_copy(model);
    g_autoptr(KwBrep) brep = kw_model_brep(searched);
    const int count = kw_model_count(searched);
    g_autofree bool *chosen = kw_model_marks(searched, ids);
    g_autofree Proposal *proposals = g_new0(Proposal, count + 1);
    g_autofree KwMember *members = kw_model_members(searched);
    g_autofree KwProposedFace *faces = g_new0(KwProposedFace, count + 1);
    g_autofree Verdict *verdicts = g_new0(Verdict, brep->join_count + 1);
    Job job = {goal, cancellable, chosen, brep, count, proposals, members, faces, verdicts};
    for (int i = 0; i < count; i++)
        proposals[i] = proposal_of(&job, kw_model_object(searched, i), chosen[i]);
    hold_smooth_ends(&job);
    while (run_round(&job))
        ;
    if (!g_cancellable_is_cancelled(cancellable))
        adopt(&job, model);
    for (int i = 0; i < count; i++)
        kw_candidate_clear(&proposals[i].candidate);
    for (int i = 0; i < brep->join_count; i++) {
        g_clear_pointer(&verdicts[i].analytic, kw_edge_unref);
        g_clear_pointer(&verdicts[i].version, kw_edge_unref);
    }
}
