#include "core/document/neighbours.h"

#include "core/base/number.h"
#include "core/base/vector.h"
#include "core/body/conformity.h"
#include "core/edit/steps/knots.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Control points are one within this part of a spline's size. They stray further from each other
// than the conforming sides that they draw.
static const double SAME_POINT = 1e-5;

typedef struct {
    const KwModel *model;
    KwBrep *brep;
    GHashTable *found; // the answer
    GArray *queue;     // what has been found, in its order
} Walk;

static Walk walk_of(const KwModel *model, guint item_size) {
    return (Walk){model, kw_model_brep(model),
                  g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref),
                  g_array_new(false, false, item_size)};
}

static GHashTable *finish(const Walk *walk) {
    kw_brep_free(walk->brep);
    g_array_unref(walk->queue);
    return walk->found;
}

static GArray *found_for(const Walk *walk, const KwObject *object, guint item_size) {
    gpointer id = GUINT_TO_POINTER(object->id);
    if (!g_hash_table_contains(walk->found, id))
        g_hash_table_insert(walk->found, id, g_array_new(false, false, item_size));
    return g_hash_table_lookup(walk->found, id);
}

static const KwObject *object_of(const Walk *walk, KwCoedge coedge) {
    return kw_model_object(walk->model, coedge.member->number);
}

static bool may_follow(const KwObject *object) {
    return kw_object_form(object).kind == KW_FORM_SPLINE;
}

// A use of an edge by one object, and another use of that edge.
typedef struct {
    KwCoedge own, other;
} Meeting;

static GArray *meetings_of(const Walk *walk, const KwObject *object) {
    GArray *meetings = g_array_new(false, false, sizeof(Meeting));
    const KwJoins *joins = kw_object_joins(object);
    for (guint i = 0; joins && i < joins->uses->len; i++) {
        const KwUse *use = kw_joins_use(joins, i);
        const KwJoin *join = use->edge ? &walk->brep->joins[kw_brep_find(walk->brep, use)] : NULL;
        for (int n = 0; join && n < join->count * join->count; n++) {
            const Meeting meeting = {join->coedges[n / join->count],
                                     join->coedges[n % join->count]};
            if (meeting.own.use == use && meeting.other.use != use &&
                object_of(walk, meeting.own) == object &&
                may_follow(object_of(walk, meeting.other)))
                g_array_append_val(meetings, meeting);
        }
    }
    return meetings;
}

static const KwKnots *knots_along(const KwObject *object, int direction) {
    return object->result->space->knots[direction];
}

static double length_of(const KwKnots *knots) {
    return kw_knots_end(knots) - kw_knots_start(knots);
}

// From `t` to the nearest knot, which may lie in another period.
static double way_to_knot(const KwKnots *knots, double t) {
    const double inside = kw_knots_confine(knots, t);
    const int element = kw_knots_find(knots, inside);
    const double back = kw_knots_border(knots, element) - inside;
    const double on = kw_knots_border(knots, element + 1) - inside;
    return -back < on ? back : on;
}

// The same place on a conforming side. A knot becomes a knot, though the two differ by rounding.
static double map_parameter(const KwKnots *from, const KwKnots *to, bool reversed, double t) {
    if (!reversed && kw_knots_equal(from, to))
        return t;
    const double part = (t - kw_knots_start(from)) / length_of(from);
    const double mapped = kw_knots_start(to) + (reversed ? 1 - part : part) * length_of(to);
    const double way = way_to_knot(to, mapped);
    if (fabs(way_to_knot(from, t)) <= kw_same_knot(kw_knots_start(from), kw_knots_end(from)) &&
        fabs(way) <= 2 * KW_NEAR_KNOT * length_of(to))
        return mapped + way;
    return kw_number_simplest(mapped, kw_same_knot(kw_knots_start(to), kw_knots_end(to)) / 100);
}

static bool names_knot(const KwStep *step) {
    return step->kind == KW_STEP_INSERT || step->kind == KW_STEP_REMOVE ||
           step->kind == KW_STEP_MOVE ||
           ((step->kind == KW_STEP_ROUGHEN || step->kind == KW_STEP_SMOOTH) && !step->all_knots);
}

bool kw_steps_alike(const KwStep *a, const KwStep *b, const KwKnots *knots) {
    const double slack = 2 * KW_NEAR_KNOT * length_of(knots);
    const double apart = a->knot - b->knot;
    KwStep moved = *a;
    if (fabs(knots->periodic ? remainder(apart, length_of(knots)) : apart) <= slack) {
        moved.knot = b->knot;
        // One knot cannot go two ways.
        moved.destination = b->destination;
    }
    return kw_step_equal(&moved, b);
}

typedef struct {
    const KwObject *object;
    KwCarriedStep carried;
} Request;

static bool is_asked(const Walk *walk, const KwObject *object, const KwStep *step) {
    const GArray *list = g_hash_table_lookup(walk->found, GUINT_TO_POINTER(object->id));
    for (guint i = 0; list && i < list->len; i++)
        if (kw_steps_alike(&g_array_index(list, KwCarriedStep, i).step, step,
                           knots_along(object, step->direction)))
            return true;
    return false;
}

static void ask(const Walk *walk, Request request) {
    if (is_asked(walk, request.object, &request.carried.step))
        return;
    g_array_append_val(found_for(walk, request.object, sizeof(KwCarriedStep)), request.carried);
    g_array_append_val(walk->queue, request);
}

static void pass_step(const Walk *walk, const Request *request, const Meeting *meeting) {
    Request next = {object_of(walk, meeting->other), request->carried};
    KwStep *step = &next.carried.step;
    if (kw_coedge_direction(meeting->own) != step->direction)
        return;
    const KwKnots *from = knots_along(request->object, step->direction);
    step->direction = kw_coedge_direction(meeting->other);
    bool reversed = false;
    if (step->direction < 0 || (!names_knot(step) && is_asked(walk, next.object, step)) ||
        !kw_coedges_conform(meeting->own, meeting->other, true, &reversed))
        return;
    const KwKnots *to = knots_along(next.object, step->direction);
    next.carried.mirrored ^= reversed;
    if (names_knot(step))
        step->knot = map_parameter(from, to, reversed, step->knot);
    if (step->kind == KW_STEP_MOVE)
        step->destination = map_parameter(from, to, reversed, step->destination);
    ask(walk, next);
}

// Each chain is walked to its end before the next begins, so that all of it follows one object.
static void walk_chain(const Walk *walk, const KwObject *object, KwStep step) {
    g_array_set_size(walk->queue, 0);
    ask(walk, (Request){object, {step, false}});
    for (guint i = 0; i < walk->queue->len; i++) {
        const Request request = g_array_index(walk->queue, Request, i);
        g_autoptr(GArray) meetings = meetings_of(walk, request.object);
        for (guint k = 0; k < meetings->len; k++)
            pass_step(walk, &request, &g_array_index(meetings, Meeting, k));
    }
}

GHashTable *kw_carry_step(const KwModel *model, const GArray *ids, const KwStep *step) {
    const Walk walk = walk_of(model, sizeof(Request));
    const bool carried = !step->local && step->kind != KW_STEP_TO_TSPLINE &&
                         step->kind != KW_STEP_TO_TENSOR && step->kind != KW_STEP_SIMPLIFY;
    for (guint i = 0; carried && i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        for (int d = 0; object && object->joins && d < object->result->space->directions; d++) {
            KwStep along = *step;
            along.direction = d;
            along.spelling = NULL;
            if (step->direction == d || step->direction == KW_ALL_DIRECTIONS)
                walk_chain(&walk, object, along);
        }
    }
    return finish(&walk);
}

// Merging pairs the spans from the start, so from the other end an odd number pairs differently.
static void append_carried(KwSteps *steps, const KwCarriedStep *carried, const KwKnots *knots) {
    if (carried->step.kind != KW_STEP_MERGE || !carried->mirrored || knots->elements % 2 == 0) {
        kw_steps_append(steps, &carried->step);
        return;
    }
    for (int border = 2; border < knots->elements; border += 2)
        kw_steps_append(steps, &(KwStep){.kind = KW_STEP_REMOVE,
                                         .direction = carried->step.direction,
                                         .knot = kw_knots_border(knots, border)});
}

KwSteps kw_carried_steps(const GArray *carried, const KwObject *object, const KwStep *given) {
    KwSteps steps = {0};
    for (guint i = 0; i < carried->len; i++) {
        const KwCarriedStep *item = &g_array_index(carried, KwCarriedStep, i);
        append_carried(&steps, item, knots_along(object, item->step.direction));
    }
    const bool all = given->direction == KW_ALL_DIRECTIONS;
    bool plain = steps.count == (all ? object->result->space->directions : 1);
    for (int i = 0; plain && i < steps.count; i++) {
        KwStep own = steps.at[i];
        own.direction = all ? KW_ALL_DIRECTIONS : own.direction;
        plain = kw_step_equal(&own, given);
    }
    if (plain) {
        kw_steps_clear(&steps);
        kw_steps_append(&steps, given);
    }
    return steps;
}

typedef struct {
    const KwObject *object;
    int index;
} Point;

static void share(const Walk *walk, Point point) {
    g_array_append_val(found_for(walk, point.object, sizeof(int)), point.index);
    g_array_append_val(walk->queue, point);
}

static bool is_shared(const Walk *walk, const KwObject *object) {
    return g_hash_table_contains(walk->found, GUINT_TO_POINTER(object->id));
}

// The control point of the result at `place`, or -1.
static int point_at(const KwObject *object, const double place[3]) {
    double nearest = SAME_POINT * kw_spline_size(object->result);
    int found = -1;
    for (int i = 0; i < kw_spline_point_count(object->result); i++) {
        double point[3];
        kw_spline_point(object->result, i, point);
        const double distance = kw_distance(point, place);
        if (distance < nearest) {
            nearest = distance;
            found = i;
        }
    }
    return found;
}

// Where a result has the vertex at one side of an edge.
static KwTangents corner_of(const KwObject *object, const KwUse *use, int side) {
    double at[3];
    kw_curve_end(use->trim, side ^ use->reversed, at);
    return kw_spline_tangents(object->result, at);
}

static void share_vertex(const Walk *walk, guint vertex) {
    for (int i = 0; i < 2 * walk->brep->coedge_count; i++) {
        const KwCoedge coedge = walk->brep->coedges[i / 2];
        const KwObject *object = object_of(walk, coedge);
        if (coedge.use->edge->vertices[i % 2] != vertex || is_shared(walk, object) ||
            !may_follow(object))
            continue;
        const int index = point_at(object, corner_of(object, coedge.use, i % 2).point);
        if (index >= 0)
            share(walk, (Point){object, index});
    }
}

static void pass_point(const Walk *walk, Point point) {
    double place[3];
    kw_spline_point(point.object->result, point.index, place);
    const double slack = SAME_POINT * kw_spline_size(point.object->result);
    const KwJoins *joins = kw_object_joins(point.object);
    for (guint i = 0; joins && i < 2 * joins->uses->len; i++) {
        const KwUse *use = kw_joins_use(joins, i / 2);
        const int side = (int)(i % 2);
        if (use->edge && kw_distance(corner_of(point.object, use, side).point, place) < slack)
            share_vertex(walk, use->edge->vertices[side]);
    }
    // Volumes that share the edges of a wall share the points within it too.
    g_autoptr(GArray) meetings = meetings_of(walk, point.object);
    for (guint k = 0; k < meetings->len; k++) {
        const Meeting *meeting = &g_array_index(meetings, Meeting, k);
        const KwObject *other = object_of(walk, meeting->other);
        const int index = is_shared(walk, other) ? -1 : point_at(other, place);
        if (index >= 0 && kw_coedges_conform(meeting->own, meeting->other, true, &(bool){false}))
            share(walk, (Point){other, index});
    }
}

GHashTable *kw_carry_point(const KwModel *model, const GArray *ids, int index) {
    const Walk walk = walk_of(model, sizeof(Point));
    for (guint i = 0; i < ids->len; i++)
        share(&walk, (Point){kw_model_find(model, g_array_index(ids, guint, i)), index});
    for (guint i = 0; i < walk.queue->len; i++)
        pass_point(&walk, g_array_index(walk.queue, Point, i));
    return finish(&walk);
}
