#include "ui/tools/offer.h"

#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/words.h"

// Pixels within which a knot can be picked.
static const double KNOT_REACH = 28;

static const KwObject *object_under(const KwToolContext *context, const KwPointer *pointer) {
    return pointer ? kw_model_find(kw_editor_model(context->editor), pointer->hit.object) : NULL;
}

const KwSpace *kw_tool_space(const KwToolContext *context, const KwPointer *pointer) {
    const KwObject *object = object_under(context, pointer);
    return object && kw_space_check_knots(kw_spline_space(object->result), NULL)
               ? kw_spline_space(object->result)
               : NULL;
}

static bool is_on_face(const KwSpace *space, const KwPointer *pointer) {
    return space && kw_space_directions(space) == 2 && pointer->hit.pixels[0] > 0 &&
           pointer->hit.pixels[1] > 0;
}

bool kw_tool_is_local(const KwToolContext *context, const KwPointer *pointer) {
    return context->local && is_on_face(kw_tool_space(context, pointer), pointer);
}

const char *kw_tool_hint(const KwToolContext *context) {
    const KwTool *tool = context->tool;
    const KwObject *active = kw_editor_active(context->editor);
    if (tool->verb && active && !kw_space_check_knots(kw_spline_space(active->result), NULL))
        return _("This surface has no knots yet; the Knots panel can make it editable");
    return _(context->local && tool->local_hint ? tool->local_hint : tool->hint);
}

bool kw_tool_allows(const KwToolContext *context, const KwPointer *pointer, int direction) {
    const double *pixels = pointer->hit.pixels;
    const KwSpace *space = kw_tool_space(context, pointer);
    // The directions of an unstructured T-mesh turn from patch to patch.
    if (space && kw_space_umesh(space))
        return pixels[direction] > 0;
    // Where the chosen direction does not vary, as on another's strip, the pointer decides.
    return pixels[direction] > 0 && (context->direction < 0 || context->direction == direction ||
                                     pixels[context->direction] == 0);
}

static KwAim aim_at(const KwKnots *knots, int direction, int border) {
    const int last = kw_knots_element_count(knots);
    const double period =
        kw_knots_is_periodic(knots) ? kw_knots_end(knots) - kw_knots_start(knots) : 0;
    return (KwAim){
        .direction = direction,
        .value = kw_knots_border(knots, border),
        .multiplicity = kw_knots_multiplicity(knots, kw_knots_span(knots, border % last)),
        .degree = kw_knots_degree(knots),
        .limits = {border > 0 ? kw_knots_border(knots, border - 1)
                              : kw_knots_border(knots, last - 1) - period,
                   border < last ? kw_knots_border(knots, border + 1)
                                 : kw_knots_border(knots, 1) + period},
        .period = period,
    };
}

// At the nearest side of the cell under the pointer.
static bool aim_in_cell(const KwToolContext *context, const KwPointer *pointer,
                        const KwSpace *space, KwAim *aim) {
    const KwHit *hit = &pointer->hit;
    const KwArea cell = kw_cell_of(space, hit);
    double nearest = KNOT_REACH;
    int best = -1;
    for (int heading = 0; heading < 4; heading++) {
        const int d = kw_heading_axis(heading);
        const double distance = fabs(kw_area_side(&cell, heading) - hit->at[d]) * hit->pixels[d];
        if (distance < nearest && kw_tool_allows(context, pointer, d) &&
            !kw_cell_ends(space, hit, heading)) {
            nearest = distance;
            best = heading;
        }
    }
    if (best >= 0)
        *aim = kw_cell_aim(space, hit, best, context->local, context->tool == &KW_TOOL_MOVE);
    return best >= 0;
}

bool kw_tool_aim(const KwToolContext *context, const KwPointer *pointer, KwAim *aim) {
    const KwSpace *space = kw_tool_space(context, pointer);
    if ((space && kw_space_umesh(space)) ||
        (is_on_face(space, pointer) && (context->local || kw_space_tmesh_basis(space))))
        return aim_in_cell(context, pointer, space, aim);
    double nearest = KNOT_REACH;
    for (int d = 0; space && d < kw_space_directions(space); d++) {
        const KwKnots *knots = kw_space_knots(space, d);
        const double t = kw_knots_confine(knots, pointer->hit.at[d]);
        const int element = kw_knots_find(knots, t);
        for (int border = element; border <= element + 1; border++) {
            const bool end = !kw_knots_is_periodic(knots) &&
                             (border == 0 || border == kw_knots_element_count(knots));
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

static const KwSpace *space_of(const KwToolContext *context, guint object) {
    return kw_spline_space(kw_model_find(kw_editor_model(context->editor), object)->result);
}

// Where a step has its knot, as the range of direction d.
static void find_range(const KwSpace *space, const KwStep *step, double knot, int d,
                       double range[2]) {
    const KwKnots *knots = kw_space_knots(space, d);
    const bool atlas = kw_space_umesh(space) != NULL;
    if (d == step->direction) {
        range[0] = range[1] = atlas ? knot : kw_knots_confine(knots, knot);
    } else if (step->local || (atlas && step->kind != KW_STEP_INSERT)) {
        memcpy(range, step->stretch, sizeof step->stretch);
    } else {
        range[0] = atlas ? -INFINITY : kw_knots_start(knots);
        range[1] = atlas ? INFINITY : kw_knots_end(knots);
    }
}

KwHighlight kw_tool_highlight(const KwToolContext *context, guint object, const KwStep *step,
                              KwIntent intent) {
    const KwSpace *space = space_of(context, object);
    const KwStep near = kw_step_near(space, &context->pointer.hit, *step);
    step = &near;
    KwHighlight highlight = {
        .object = object,
        .patch = step->patch,
        .intent = intent,
        .direction = MAX(step->direction, 0),
        .knot = step->kind == KW_STEP_MOVE ? step->destination : step->knot,
        .moves = step->kind == KW_STEP_MOVE,
        .origin = step->knot,
        .boxed = step->kind == KW_STEP_SUBDIVIDE || step->kind == KW_STEP_MERGE,
    };
    for (int d = 0; kw_space_directions(space) == 2 && d < 2; d++) {
        double range[] = {step->region[d][0], step->region[d][1]};
        if (!highlight.boxed)
            find_range(space, step, highlight.knot, d, range);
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
    const KwStep near = kw_step_near(space_of(context, object), &context->pointer.hit, *step);
    if (context->offering && object == context->object && kw_step_equal(&near, &context->step))
        return;
    context->offering = true;
    context->step = near;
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
    if (!object || !context->tool->verb ||
        kw_space_check_knots(kw_spline_space(object->result), &error))
        return NULL;
    return kw_capitalised(error->message);
}

void kw_tool_withdraw(KwToolContext *context, const KwPointer *pointer) {
    context->offering = false;
    kw_editor_end_preview(context->editor);
    KwHighlight highlight = {0};
    if (object_under(context, pointer)) {
        const double *at = pointer->hit.at;
        highlight = (KwHighlight){.object = pointer->hit.object,
                                  .placed = true,
                                  .at = {at[0], at[1], at[2]},
                                  .patch = pointer->hit.patch};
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
