#include "ui/tools/sweep.h"

#include "core/base/language.h"

// Pixels by which a drag must leave its line to become a box.
static const double BOX_WIDTH = 14;

guint kw_sweep_grab(KwToolContext *context, const KwPointer *pointer) {
    KwSweep *sweep = context->state;
    if (!kw_tool_is_local(context, pointer))
        return 0;
    sweep->start = pointer->hit;
    sweep->aimed = kw_tool_aim(context, pointer, &sweep->aim);
    context->tool->hover(context, pointer);
    return pointer->hit.object;
}

static double travel(const KwSweep *sweep, const KwPointer *pointer, int d) {
    return fabs(pointer->hit.at[d] - sweep->start.at[d]) * sweep->start.pixels[d];
}

int kw_sweep_direction(const KwSweep *sweep, const KwPointer *pointer) {
    return travel(sweep, pointer, 1) > travel(sweep, pointer, 0);
}

bool kw_sweep_offer_box(KwToolContext *context, const KwPointer *pointer, KwStepKind kind) {
    const KwSweep *sweep = context->state;
    if (fmin(travel(sweep, pointer, 0), travel(sweep, pointer, 1)) < BOX_WIDTH)
        return false;
    const KwSpace *space = kw_tool_space(context, pointer);
    const KwArea first = kw_cell_of(space, &sweep->start);
    const KwArea last = kw_cell_of(space, &pointer->hit);
    const bool both = context->direction >= 2 || kw_space_umesh(space);
    KwStep step = {
        .kind = kind, .direction = both ? KW_ALL_DIRECTIONS : context->direction, .local = true};
    for (int d = 0; d < 2; d++) {
        step.region[d][0] = fmin(first.from[d], last.from[d]);
        step.region[d][1] = fmax(first.to[d], last.to[d]);
    }
    const bool merging = kind == KW_STEP_MERGE;
    kw_tool_offer(context, pointer->hit.object, &step, merging ? KW_INTENT_REMOVE : KW_INTENT_ADD,
                  merging ? _("Release to merge these cells")
                          : _("Release to subdivide these cells"));
    return true;
}
