#include "core/edit/steps/step.h"

static bool same_range(const double a[2], const double b[2]) {
    return a[0] == b[0] && a[1] == b[1];
}

bool kw_step_equal(const KwStep *a, const KwStep *b) {
    if (a->kind != b->kind || a->direction != b->direction || a->local != b->local ||
        a->patch != b->patch || a->smooth != b->smooth || a->uncut != b->uncut)
        return false;
    switch (a->kind) {
    case KW_STEP_SUBDIVIDE:
    case KW_STEP_MERGE:
        return !a->local ||
               (same_range(a->region[0], b->region[0]) && same_range(a->region[1], b->region[1]));
    case KW_STEP_ELEVATE:
    case KW_STEP_REDUCE:
    case KW_STEP_REBUILD:
        return a->degree == b->degree && a->spans == b->spans;
    case KW_STEP_SIMPLIFY:
        return kw_goal_equal(a->goal, b->goal);
    default:
        return a->all_knots == b->all_knots && a->knot == b->knot &&
               (a->kind != KW_STEP_MOVE || a->destination == b->destination) &&
               (!a->local || same_range(a->stretch, b->stretch));
    }
}

void kw_steps_append(KwSteps *steps, const KwStep *step) {
    steps->at = g_renew(KwStep, steps->at, steps->count + 1);
    steps->at[steps->count] = *step;
    steps->at[steps->count++].spelling = g_strdup(step->spelling);
}

KwSteps kw_steps_copy(KwSteps steps) {
    KwSteps copy = {0};
    for (int i = 0; i < steps.count; i++)
        kw_steps_append(&copy, &steps.at[i]);
    return copy;
}

void kw_steps_clear(KwSteps *steps) {
    for (int i = 0; i < steps->count; i++)
        g_free((char *)steps->at[i].spelling);
    g_free(steps->at);
    *steps = (KwSteps){0};
}

KwSteps kw_steps_part(KwSteps steps, int from, int to) {
    return (KwSteps){from < to ? steps.at + from : NULL, to - from};
}

int kw_steps_shared(KwSteps a, KwSteps b) {
    int count = 0;
    while (count < MIN(a.count, b.count) && kw_step_equal(&a.at[count], &b.at[count]))
        count++;
    return count;
}

const KwSimplifyGoal *kw_steps_goal(KwSteps steps) {
    return steps.count > 0 && steps.at[0].kind == KW_STEP_SIMPLIFY ? &steps.at[0].goal : NULL;
}
