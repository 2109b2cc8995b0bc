#include "core/document/steps.h"

#include "core/base/language.h"
#include "core/edit/simplify/entry.h"
#include "core/edit/steps/step-private.h"
#include "core/spline/spline-private.h"

int kw_model_directions(const KwModel *model, const GArray *ids) {
    int most = 0;
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        most = MAX(most, object ? object->result->space->directions : 0);
    }
    return most;
}

bool kw_step_passes_over(const char *step, const KwObject *object, int directions) {
    KwStep parsed;
    return kw_step_parse(step, &parsed, NULL) &&
           parsed.direction >= object->result->space->directions && parsed.direction < directions;
}

char *kw_model_seam_note(const KwModel *before, const KwModel *after) {
    int count = 0;
    for (int i = 0; i < kw_model_count(after); i++) {
        const KwObject *object = kw_model_object(after, i);
        const KwObject *old = kw_model_find(before, object->id);
        count += object->seam_kept && !(old && old->seam_kept);
    }
    if (count == 0)
        return NULL;
    return g_strdup_printf(
        kw_plural("%d surface keeps a knot at its seam, where its trims end. The shape is as it "
                  "would be without that knot.",
                  "%d surfaces keep a knot at their seams, where their trims end. The shapes are "
                  "as they would be without those knots.",
                  count),
        count);
}

typedef struct {
    const KwModel *given;
    const GArray *ids;
    KwStepsOutcome *outcome;
    GCancellable *cancellable;
} Job;

// Adds `count` steps, none of them “simplify”, to each chosen object of `model`.
static bool add_run(const Job *job, KwModel *model, const char *const *steps, int count,
                    GError **error) {
    const int directions = kw_model_directions(model, job->ids);
    job->outcome->passed_over = 0;
    for (guint i = 0; i < job->ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(job->ids, guint, i));
        g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
        g_strv_builder_addv(builder, (const char **)object->steps);
        int taken = 0;
        for (int k = 0; k < count; k++) {
            if (kw_step_passes_over(steps[k], object, directions))
                continue;
            g_strv_builder_add(builder, steps[k]);
            taken++;
        }
        job->outcome->passed_over += taken < count;
        if (taken == 0)
            continue;
        g_auto(GStrv) list = g_strv_builder_end(builder);
        g_autoptr(KwObject) edited = kw_object_with_steps(
            object, (const char *const *)list, &object->options, job->cancellable, error);
        if (!edited) {
            job->outcome->refusing = kw_model_find(job->given, object->id);
            return false;
        }
        kw_model_put(model, edited);
    }
    return true;
}

// A run of `count` steps, of which only the first may be “simplify”.
static KwModel *apply_run(const Job *job, const KwModel *model, const char *const *steps, int count,
                          GError **error) {
    KwStepsOutcome *outcome = job->outcome;
    KwSimplifyGoal goal = {0};
    const bool simplifies = outcome->simplified = kw_simplify_is_entry(steps[0]);
    if (simplifies && !kw_simplify_entry_read(steps[0], kw_model_units(model), &goal, error))
        return NULL;
    outcome->tolerance = goal.tolerance;
    g_autoptr(KwModel) next =
        simplifies ? kw_model_simplify_objects(model, job->ids, goal, &outcome->summary, NULL,
                                               job->cancellable, error)
                   : kw_model_copy(model);
    if (!next || !add_run(job, next, steps + simplifies, count - simplifies, error))
        return NULL;
    if (simplifies && count > 1)
        kw_model_summarise(next, job->ids, goal, &outcome->summary, job->cancellable);
    return g_cancellable_set_error_if_cancelled(job->cancellable, error) ? NULL
                                                                         : g_steal_pointer(&next);
}

KwModel *kw_model_apply_steps(const KwModel *model, const GArray *ids, const char *const *steps,
                              KwStepsOutcome *outcome, GCancellable *cancellable, GError **error) {
    const Job job = {model, ids, outcome, cancellable};
    *outcome = (KwStepsOutcome){0};
    KwModel *next = kw_model_ref(model);
    for (int first = 0, end = 1; next && steps[first]; first = end++) {
        while (steps[end] && !kw_simplify_is_entry(steps[end]))
            end++;
        g_autoptr(KwModel) before = next;
        outcome->replaced = first;
        next = apply_run(&job, before, steps + first, end - first, error);
    }
    return next;
}
