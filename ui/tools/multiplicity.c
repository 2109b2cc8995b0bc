// The tools that change how often a knot occurs: remove, roughen and smooth.
#include "ui/tools/offer.h"

static char *continuity(const KwAim *aim, int change) {
    const int order = aim->degree - aim->multiplicity - change;
    if (order < 0)
        return g_strdup("a gap");
    return g_strdup_printf("C%d%s", order, order == 0 ? " (a corner)" : "");
}

static void offer(KwToolContext *context, const KwPointer *pointer, KwStepKind kind) {
    KwAim aim;
    if (!kw_tool_aim(context, pointer, &aim)) {
        kw_tool_withdraw(context, pointer);
        return;
    }
    const bool removing = kind == KW_STEP_REMOVE;
    g_autofree char *name = kw_tool_knot_name(aim.direction, aim.value);
    g_autofree char *before = continuity(&aim, 0);
    g_autofree char *after = continuity(&aim, kind == KW_STEP_ROUGHEN ? 1 : -1);
    g_autofree char *hint = removing ? g_strdup_printf("Click to remove the knot %s", name)
                                     : g_strdup_printf("Click to %s the knot %s from %s to %s",
                                                       context->tool->verb, name, before, after);
    kw_tool_offer(context, pointer->hit.object,
                  &(KwStep){.kind = kind, .direction = aim.direction, .knot = aim.value},
                  removing ? KW_INTENT_REMOVE : KW_INTENT_CHANGE, hint);
}

static void hover_remove(KwToolContext *context, const KwPointer *pointer) {
    offer(context, pointer, KW_STEP_REMOVE);
}

static void hover_roughen(KwToolContext *context, const KwPointer *pointer) {
    offer(context, pointer, KW_STEP_ROUGHEN);
}

static void hover_smooth(KwToolContext *context, const KwPointer *pointer) {
    offer(context, pointer, KW_STEP_SMOOTH);
}

const KwTool KW_TOOL_REMOVE = {
    .name = "remove",
    .label = "Remove",
    .shortcut = "x",
    .tooltip = "Remove a knot (h-coarsening)",
    .hint = "Point at a knot, and click to remove it",
    .verb = "remove",
    .hover = hover_remove,
    .click = kw_tool_click,
};

const KwTool KW_TOOL_ROUGHEN = {
    .name = "roughen",
    .label = "Roughen",
    .shortcut = "r",
    .tooltip = "Repeat a knot, to allow a sharper bend (k-refinement)",
    .hint = "Point at a knot, and click to repeat it",
    .verb = "roughen",
    .hover = hover_roughen,
    .click = kw_tool_click,
};

const KwTool KW_TOOL_SMOOTH = {
    .name = "smooth",
    .label = "Smooth",
    .shortcut = "s",
    .tooltip = "Take a repeat off a knot (k-coarsening)",
    .hint = "Point at a repeated knot, and click to smooth it",
    .verb = "smooth",
    .hover = hover_smooth,
    .click = kw_tool_click,
};
