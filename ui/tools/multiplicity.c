// The tools that change how often a knot occurs: remove, roughen and smooth.
#include "core/spline/tspline.h"
#include "core/tmesh/segments.h"
#include "ui/tools/sweep.h"

static char *continuity(const KwAim *aim, int change) {
    const int order = aim->degree - aim->multiplicity - change;
    if (order < 0)
        return g_strdup("a gap");
    return g_strdup_printf("C%d%s", order, order == 0 ? " (a corner)" : "");
}

static KwStepKind kind_of(const KwTool *tool) {
    if (tool == &KW_TOOL_REMOVE)
        return KW_STEP_REMOVE;
    return tool == &KW_TOOL_ROUGHEN ? KW_STEP_ROUGHEN : KW_STEP_SMOOTH;
}

static void offer(KwToolContext *context, guint object, const KwAim *aim, const char *gesture) {
    const KwStep step = kw_aim_step(aim, kind_of(context->tool));
    const bool removing = step.kind == KW_STEP_REMOVE;
    g_autofree char *name = kw_tool_knot_name(aim->direction, aim->value);
    g_autofree char *before = continuity(aim, 0);
    g_autofree char *after = continuity(aim, step.kind == KW_STEP_ROUGHEN ? 1 : -1);
    g_autofree char *change =
        removing ? g_strdup("") : g_strdup_printf(" from %s to %s", before, after);
    g_autofree char *hint = g_strdup_printf("%s to %s the %s %s%s", gesture, context->tool->verb,
                                            aim->local ? "edge" : "knot", name, change);
    kw_tool_offer(context, object, &step, removing ? KW_INTENT_REMOVE : KW_INTENT_CHANGE, hint);
}

static void hover(KwToolContext *context, const KwPointer *pointer) {
    KwAim aim;
    if (kw_tool_aim(context, pointer, &aim))
        offer(context, pointer->hit.object, &aim, "Click");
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
    g_autoptr(KwTMesh) mesh = kw_space_tmesh(kw_tool_space(context, pointer), NULL);
    double at[] = {pointer->hit.at[0], pointer->hit.at[1]};
    at[aim.direction] = aim.value;
    const KwArea cell = kw_tmesh_cell_at(mesh, at);
    const double along = at[1 - aim.direction];
    aim.stretch[0] = along < aim.stretch[0] ? cell.from[1 - aim.direction] : aim.stretch[0];
    aim.stretch[1] = along > aim.stretch[1] ? cell.to[1 - aim.direction] : aim.stretch[1];
    offer(context, pointer->hit.object, &aim, "Release");
}

const KwTool KW_TOOL_REMOVE = {
    .name = "remove",
    .label = "Remove",
    .shortcut = "x",
    .tooltip = "Remove a knot (h-coarsening)",
    .hint = "Point at a knot, and click to remove it",
    .local_hint =
        "Click an edge to remove it, drag along several, or drag a box to merge its cells",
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
    .label = "Roughen",
    .shortcut = "r",
    .tooltip = "Repeat a knot, to allow a sharper bend (k-refinement)",
    .hint = "Point at a knot, and click to repeat it",
    .local_hint = "Click an edge to repeat it, or drag along several",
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
    .label = "Smooth",
    .shortcut = "s",
    .tooltip = "Take a repeat off a knot (k-coarsening)",
    .hint = "Point at a repeated knot, and click to smooth it",
    .local_hint = "Click a repeated edge to smooth it, or drag along several",
    .verb = "smooth",
    .state_size = sizeof(KwSweep),
    .hover = hover,
    .click = kw_tool_click,
    .grab = kw_sweep_grab,
    .drag = drag,
    .drop = kw_tool_take,
};
