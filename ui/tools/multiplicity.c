// The tools that change how often a knot occurs: remove, roughen and smooth.
#include "core/base/language.h"
#include "ui/tools/sweep.h"

static char *continuity(const KwAim *aim, int change) {
    const int order = aim->degree - aim->multiplicity - change;
    if (order < 0)
        return g_strdup(_("a gap"));
    return order == 0 ? g_strdup(_("C0 (a corner)")) : g_strdup_printf("C%d", order);
}

static KwStepKind kind_of(const KwTool *tool) {
    if (tool == &KW_TOOL_REMOVE)
        return KW_STEP_REMOVE;
    return tool == &KW_TOOL_ROUGHEN ? KW_STEP_ROUGHEN : KW_STEP_SMOOTH;
}

// It takes the name of the knot, and but for a removal the continuity before and after.
static const char *hint_format(KwStepKind kind, bool edge, bool dragged) {
    static const char *const formats[][3] = {
        [KW_STEP_REMOVE] = {N_("Click to remove the knot %s"), N_("Click to remove the edge %s"),
                            N_("Release to remove the edge %s")},
        [KW_STEP_ROUGHEN] = {N_("Click to roughen the knot %s from %s to %s"),
                             N_("Click to roughen the edge %s from %s to %s"),
                             N_("Release to roughen the edge %s from %s to %s")},
        [KW_STEP_SMOOTH] = {N_("Click to smooth the knot %s from %s to %s"),
                            N_("Click to smooth the edge %s from %s to %s"),
                            N_("Release to smooth the edge %s from %s to %s")},
    };
    return _(formats[kind][dragged ? 2 : edge]);
}

static void offer(KwToolContext *context, guint object, const KwAim *aim, bool dragged) {
    const KwStep step = kw_aim_step(aim, kind_of(context->tool));
    const bool removing = step.kind == KW_STEP_REMOVE;
    g_autofree char *name = kw_tool_knot_name(aim->direction, aim->value);
    g_autofree char *before = continuity(aim, 0);
    g_autofree char *after = continuity(aim, step.kind == KW_STEP_ROUGHEN ? 1 : -1);
    g_autofree char *hint =
        g_strdup_printf(hint_format(step.kind, aim->local, dragged), name, before, after);
    kw_tool_offer(context, object, &step, removing ? KW_INTENT_REMOVE : KW_INTENT_CHANGE, hint);
}

static void hover(KwToolContext *context, const KwPointer *pointer) {
    KwAim aim;
    if (kw_tool_aim(context, pointer, &aim))
        offer(context, pointer->hit.object, &aim, false);
    else
        kw_tool_withdraw(context, pointer);
}

// From the edge where the drag began to the one beside the pointer.
static void drag(KwToolContext *context, const KwPointer *pointer) {
    const KwSweep *sweep = context->state;
    if (!pointer->hit.object ||
        (context->tool == &KW_TOOL_REMOVE && kw_sweep_offer_box(context, pointer, KW_STEP_MERGE)))
        return;
    if (!sweep->aimed) {
        kw_tool_withdraw(context, pointer);
        return;
    }
    KwAim aim = sweep->aim;
    kw_cells_extend(kw_tool_space(context, pointer), &sweep->start, aim.direction, aim.value,
                    pointer->hit.at[1 - aim.direction], aim.stretch);
    offer(context, pointer->hit.object, &aim, true);
}

const KwTool KW_TOOL_REMOVE = {
    .name = "remove",
    .label = N_("Remove"),
    .shortcut = "x",
    .tooltip = N_("Remove a knot (h-coarsening)"),
    .hint = N_("Point at a knot, and click to remove it"),
    .local_hint =
        N_("Click an edge to remove it, drag along several, or drag a box to merge its cells"),
    .verb = "remove",
    .state_size = sizeof(KwSweep),
    .hover = hover,
    .click = kw_tool_click,
    .grab = kw_sweep_grab,
    .drag = drag,
    .drop = kw_tool_take,
};

const KwTool KW_TOOL_ROUGHEN = {
    .name = "roughen",
    .label = N_("Roughen"),
    .shortcut = "r",
    .tooltip = N_("Repeat a knot, to allow a sharper bend (k-refinement)"),
    .hint = N_("Point at a knot, and click to repeat it"),
    .local_hint = N_("Click an edge to repeat it, or drag along several"),
    .verb = "roughen",
    .state_size = sizeof(KwSweep),
    .hover = hover,
    .click = kw_tool_click,
    .grab = kw_sweep_grab,
    .drag = drag,
    .drop = kw_tool_take,
};

const KwTool KW_TOOL_SMOOTH = {
    .name = "smooth",
    .label = N_("Smooth"),
    .shortcut = "s",
    .tooltip = N_("Take a repeat off a knot (k-coarsening)"),
    .hint = N_("Point at a repeated knot, and click to smooth it"),
    .local_hint = N_("Click a repeated edge to smooth it, or drag along several"),
    .verb = "smooth",
    .state_size = sizeof(KwSweep),
    .hover = hover,
    .click = kw_tool_click,
    .grab = kw_sweep_grab,
    .drag = drag,
    .drop = kw_tool_take,
};
