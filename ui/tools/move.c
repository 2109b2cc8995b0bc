#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/tools/offer.h"

// Pixels within which a knot joins its neighbour.
static const double SNAP = 3;

typedef struct {
    KwAim aim;
    double offset; // from the pointer to the knot, when it was taken
} State;

static void mark(KwToolContext *context, guint object, const KwAim *aim) {
    g_autofree char *name = kw_tool_knot_name(aim->direction, aim->value);
    g_autofree char *hint = g_strdup_printf(
        aim->local ? _("Drag to move the edge %s") : _("Drag to move the knot %s"), name);
    kw_tool_withdraw(context, NULL);
    const KwStep step = kw_aim_step(aim, KW_STEP_MOVE);
    const KwHighlight highlight = kw_tool_highlight(context, object, &step, KW_INTENT_CHANGE);
    kw_editor_point_out(context->editor, &highlight, hint);
}

static void hover(KwToolContext *context, const KwPointer *pointer) {
    KwAim aim;
    if (kw_tool_aim(context, pointer, &aim))
        mark(context, pointer->hit.object, &aim);
    else
        kw_tool_withdraw(context, pointer);
}

// The pointer's parameter; around a closed shape, the one nearest to the knot.
static double parameter(const KwAim *aim, const KwPointer *pointer) {
    const double t = pointer->hit.at[aim->direction];
    return aim->period > 0 ? aim->value + remainder(t - aim->value, aim->period) : t;
}

static guint grab(KwToolContext *context, const KwPointer *pointer) {
    State *state = context->state;
    if (!kw_tool_aim(context, pointer, &state->aim))
        return 0;
    state->offset = state->aim.value - parameter(&state->aim, pointer);
    mark(context, pointer->hit.object, &state->aim);
    return pointer->hit.object;
}

static void drag(KwToolContext *context, const KwPointer *pointer) {
    const State *state = context->state;
    const KwAim *aim = &state->aim;
    const double pixels = pointer->hit.pixels[aim->direction];
    if (!pointer->hit.object || pixels == 0)
        return;

    double t = kw_number_simplest(parameter(aim, pointer) + state->offset, 0.5 / pixels);
    const bool back = t < aim->value;
    const double limit = aim->limits[back ? 0 : 1];
    const bool joins = (back ? t - limit : limit - t) * pixels < SNAP;
    if (fabs(t - aim->value) * pixels < 1) {
        mark(context, pointer->hit.object, aim);
        return;
    }
    t = joins ? limit : t;
    g_autofree char *name = kw_tool_knot_name(aim->direction, t);
    g_autofree char *hint =
        g_strdup_printf(joins ? _("Release to join the knot at %s · Escape cancels")
                              : _("Release to put the knot at %s · Escape cancels"),
                        name);
    KwStep step = kw_aim_step(aim, KW_STEP_MOVE);
    step.destination = t;
    kw_tool_offer(context, pointer->hit.object, &step, KW_INTENT_CHANGE, hint);
}

const KwTool KW_TOOL_MOVE = {
    .name = "move",
    .label = N_("Move"),
    .shortcut = "m",
    .tooltip = N_("Drag a knot (r-adaptivity)"),
    .hint = N_("Drag a knot along the model or in the parameter view"),
    .local_hint = N_("Drag an edge along the model or in the parameter view"),
    .verb = "move",
    .state_size = sizeof(State),
    .hover = hover,
    .grab = grab,
    .drag = drag,
    .drop = kw_tool_take,
};
