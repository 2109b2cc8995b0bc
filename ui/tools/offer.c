#include "ui/tools/offer.h"

#include "core/base/number.h"
#include "core/spline/space-private.h"

// Pixels within which a knot can be picked.
static const double KNOT_REACH = 28;

const KwSpace *kw_tool_space(const KwToolContext *context, const KwPointer *pointer) {
    const KwObject *object =
        pointer ? kw_model_find(kw_editor_model(context->editor), pointer->hit.object) : NULL;
    return object ? kw_spline_space(object->result) : NULL;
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

bool kw_tool_aim(const KwToolContext *context, const KwPointer *pointer, KwAim *aim) {
    const KwSpace *space = kw_tool_space(context, pointer);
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

char *kw_tool_knot_name(int direction, double value) {
    return g_strdup_printf("%s = %s", kw_direction_name(direction),
                           kw_number_rounded(value, 7).text);
}

static KwChange *change_on_offer(const KwToolContext *context) {
    g_autoptr(GArray) ids = kw_ids_of(context->object);
    return kw_change_step(ids, context->step);
}

void kw_tool_offer(KwToolContext *context, guint object, const KwStep *step, KwIntent intent,
                   const char *hint) {
    g_autofree char *text = kw_step_to_text(step);
    if (object == context->object && g_strcmp0(text, context->step) == 0)
        return;
    g_free(context->step);
    context->step = g_steal_pointer(&text);
    context->object = object;
    kw_editor_preview(context->editor, change_on_offer(context));
    kw_editor_point_out(
        context->editor,
        &(KwHighlight){.object = object,
                       .intent = intent,
                       .direction = step->direction,
                       .knot = step->kind == KW_STEP_MOVE ? step->destination : step->knot},
        hint);
}

void kw_tool_withdraw(KwToolContext *context, const KwPointer *pointer) {
    g_clear_pointer(&context->step, g_free);
    kw_editor_end_preview(context->editor);
    KwHighlight highlight = {0};
    if (kw_tool_space(context, pointer)) {
        const double *at = pointer->hit.at;
        highlight = (KwHighlight){pointer->hit.object, true, {at[0], at[1], at[2]}, .point = 0};
    }
    kw_editor_point_out(context->editor, &highlight, context->tool->hint);
}

void kw_tool_take(KwToolContext *context) {
    if (!context->step)
        return;
    KwChange *change = change_on_offer(context);
    g_clear_pointer(&context->step, g_free);
    kw_editor_commit(context->editor, change);
    kw_editor_activate(context->editor, context->object);
}

void kw_tool_click(KwToolContext *context, const KwPointer *pointer) {
    context->tool->hover(context, pointer);
    if (!context->step && pointer->hit.object)
        kw_editor_notify(context->editor,
                         "There is no interior knot here; the ends of a spline stay");
    kw_tool_take(context);
}
