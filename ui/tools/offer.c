#include "ui/tools/offer.h"

#include "core/base/language.h"
#include "core/base/number.h"
#include "core/spline/tspline.h"
#include "core/tmesh/move.h"
#include "core/tmesh/segments.h"
#include "ui/words.h"

// Pixels within which a knot can be picked.
static const double KNOT_REACH = 28;

static const KwObject *object_under(const KwToolContext *context, const KwPointer *pointer) {
    return pointer ? kw_model_find(kw_editor_model(context->editor), pointer->hit.object) : NULL;
}

const KwSpace *kw_tool_space(const KwToolContext *context, const KwPointer *pointer) {
    const KwObject *object = object_under(context, pointer);
    return object && kw_space_check_knots(object->result->space, NULL) ? object->result->space
                                                                       : NULL;
}

static bool is_on_face(const KwSpace *space, const KwPointer *pointer) {
    return space && space->directions == 2 && pointer->hit.pixels[0] > 0 &&
           pointer->hit.pixels[1] > 0;
}

bool kw_tool_is_local(const KwToolContext *context, const KwPointer *pointer) {
    return context->local && is_on_face(kw_tool_space(context, pointer), pointer);
}

const char *kw_tool_hint(const KwToolContext *context) {
    const KwTool *tool = context->tool;
    return _(context->local && tool->local_hint ? tool->local_hint : tool->hint);
}

bool kw_tool_allows(const KwToolContext *context, const KwPointer *pointer, int direction) {
    const double *pixels = pointer->hit.pixels;
    // Where the chosen direction does not vary, as on another's strip, the pointer decides.
    return pixels[direction] > 0 && (context->direction < 0 || context->direction == direction ||
                                     pixels[context->direction] == 0);
}

static KwAim aim_at(const KwKnots *knots, int direction, int border) {
    const int last = knots->elements;
    const double period = knots->periodic ? kw_knots_end(knots) - kw_knots_start(knots) : 0;
    return (KwAim){
        .direction = direction,
        .value = kw_knots_border(knots, border),
        .multiplicity = kw_knots_multiplicity(knots, knots->spans[border % last]),
        .degree = knots->degree,
        .limits = {border > 0 ? kw_knots_border(knots, border - 1)
                              : kw_knots_border(knots, last - 1) - period,
                   border < last ? kw_knots_border(knots, border + 1)
                                 : kw_knots_border(knots, 1) + period},
        .period = period,
    };
}

// A line that ends in T-junctions moves as a whole; of any other, only the edge does.
static void aim_at_edge(const KwToolContext *context, const KwTMesh *mesh, double along,
                        KwAim *aim) {
    const int d = aim->direction;
    const KwSegment whole = kw_tmesh_edge_at(mesh, d, aim->value, along, true);
    const double ends[] = {kw_tmesh_value(mesh, 1 - d, 0),
                           kw_tmesh_value(mesh, 1 - d, kw_tmesh_last(mesh, 1 - d))};
    const bool partial = whole.from > ends[0] || whole.to < ends[1];
    const KwSegment edge =
        kw_tmesh_edge_at(mesh, d, aim->value, along, partial && context->tool == &KW_TOOL_MOVE);
    aim->multiplicity = edge.count;
    aim->degree = mesh->degree[d];
    aim->local = context->local;
    aim->stretch[0] = aim->local ? edge.from : ends[0];
    aim->stretch[1] = aim->local ? edge.to : ends[1];
    kw_tmesh_find_room(
        mesh,
        &(KwStretch){d, aim->value,
                     kw_tmesh_range(mesh, 1 - d, aim->stretch[0], aim->stretch[1], 0)},
        aim->limits);
}

// At the nearest side of the cell under the pointer.
static bool aim_in_cell(const KwToolContext *context, const KwPointer *pointer,
                        const KwSpace *space, KwAim *aim) {
    g_autoptr(KwTMesh) mesh = kw_space_tmesh(space, NULL);
    const KwArea cell = kw_tmesh_cell_at(mesh, pointer->hit.at);
    double nearest = KNOT_REACH;
    for (int side = 0; side < 4; side++) {
        const int d = side / 2;
        const double value = side % 2 ? cell.to[d] : cell.from[d];
        const double distance = fabs(value - pointer->hit.at[d]) * pointer->hit.pixels[d];
        if (value > kw_knots_start(space->knots[d]) && value < kw_knots_end(space->knots[d]) &&
            distance < nearest && kw_tool_allows(context, pointer, d)) {
            nearest = distance;
            *aim = (KwAim){.direction = d, .value = value};
        }
    }
    if (nearest < KNOT_REACH)
        aim_at_edge(context, mesh, pointer->hit.at[1 - aim->direction], aim);
    return nearest < KNOT_REACH;
}

bool kw_tool_aim(const KwToolContext *context, const KwPointer *pointer, KwAim *aim) {
    const KwSpace *space = kw_tool_space(context, pointer);
    if (is_on_face(space, pointer) && (context->local || space->tspline))
        return aim_in_cell(context, pointer, space, aim);
    double nearest = KNOT_REACH;
    for (int d = 0; space && d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        const double t = kw_knots_confine(knots, pointer->hit.at[d]);
        const int element = kw_knots_find(knots, t);
        for (int border = element; border <= element + 1; border++) {
            const bool end = !knots->periodic && (border == 0 || border == knots->elements);
            const double distance =
                fabs(kw_knots_border(knots, border) - t) * pointer->hit.pixels[d];
            if (!end && distance < nearest && kw_tool_allows(context, pointer, d)) {
                nearest = distance;
                *aim = aim_at(knots, d, border);
            }
        }
    }
    return nearest < KNOT_REACH;
}

KwStep kw_aim_step(const KwAim *aim, KwStepKind kind) {
    return (KwStep){.kind = kind,
                    .direction = aim->direction,
                    .knot = aim->value,
                    .destination = aim->value,
                    .local = aim->local,
                    .stretch = {aim->stretch[0], aim->stretch[1]}};
}

KwHighlight kw_tool_highlight(const KwToolContext *context, guint object, const KwStep *step,
                              KwIntent intent) {
    const KwSpace *space = kw_model_find(kw_editor_model(context->editor), object)->result->space;
    KwHighlight highlight = {
        .object = object,
        .intent = intent,
        .direction = MAX(step->direction, 0),
        .knot = step->kind == KW_STEP_MOVE ? step->destination : step->knot,
        .moves = step->kind == KW_STEP_MOVE,
        .origin = step->knot,
        .boxed = step->kind == KW_STEP_SUBDIVIDE || step->kind == KW_STEP_MERGE,
    };
    for (int d = 0; space->directions == 2 && d < 2; d++) {
        const double knot[] = {kw_knots_confine(space->knots[d], highlight.knot),
                               kw_knots_confine(space->knots[d], highlight.knot)};
        const double domain[] = {kw_knots_start(space->knots[d]), kw_knots_end(space->knots[d])};
        const double *range = step->local ? step->stretch : domain;
        range = d == step->direction ? knot : range;
        range = highlight.boxed ? step->region[d] : range;
        highlight.area.from[d] = range[0];
        highlight.area.to[d] = range[1];
    }
    return highlight;
}

char *kw_tool_knot_name(int direction, double value) {
    return g_strdup_printf("%s = %s", kw_direction_name(direction),
                           kw_number_rounded(value, 7).text);
}

static KwChange *change_on_offer(const KwToolContext *context) {
    g_autoptr(GArray) ids = kw_ids_of(context->object);
    return kw_change_step(ids, &context->step);
}

void kw_tool_offer(KwToolContext *context, guint object, const KwStep *step, KwIntent intent,
                   const char *hint) {
    if (context->offering && object == context->object && kw_step_equal(step, &context->step))
        return;
    context->offering = true;
    context->step = *step;
    context->object = object;
    kw_editor_preview(context->editor, change_on_offer(context));
    const KwHighlight highlight = kw_tool_highlight(context, object, step, intent);
    kw_editor_point_out(context->editor, &highlight, hint);
}

// Why a knot tool has nothing to offer on the object under the pointer, or NULL. The caller frees
// it.
static char *obstacle(const KwToolContext *context, const KwPointer *pointer) {
    const KwObject *object = object_under(context, pointer);
    g_autoptr(GError) error = NULL;
    if (!object || !context->tool->verb || kw_space_check_knots(object->result->space, &error))
        return NULL;
    return kw_capitalised(error->message);
}

void kw_tool_withdraw(KwToolContext *context, const KwPointer *pointer) {
    context->offering = false;
    kw_editor_end_preview(context->editor);
    KwHighlight highlight = {0};
    if (object_under(context, pointer)) {
        const double *at = pointer->hit.at;
        highlight = (KwHighlight){
            .object = pointer->hit.object, .placed = true, .at = {at[0], at[1], at[2]}};
    }
    g_autofree char *reason = obstacle(context, pointer);
    kw_editor_point_out(context->editor, &highlight, reason ? reason : kw_tool_hint(context));
}

void kw_tool_take(KwToolContext *context) {
    if (!context->offering)
        return;
    KwChange *change = change_on_offer(context);
    context->offering = false;
    kw_editor_commit(context->editor, change);
    kw_editor_activate(context->editor, context->object);
}

void kw_tool_click(KwToolContext *context, const KwPointer *pointer) {
    context->tool->hover(context, pointer);
    g_autofree char *reason = obstacle(context, pointer);
    if (!context->offering && pointer->hit.object)
        kw_editor_notify(context->editor,
                         reason ? reason
                                : _("There is no interior knot here; the ends of a spline stay"));
    kw_tool_take(context);
}
