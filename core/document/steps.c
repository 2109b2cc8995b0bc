#include "core/document/steps.h"

#include "core/base/language.h"
#include "core/edit/steps/text.h"
#include "core/spline/spline-private.h"

#include <math.h>

// A gap below this part of the size of the objects is within the accuracy of finding it.
static const double LEAST_GAP = 1e-7;

int kw_model_directions(const KwModel *model, const GArray *ids) {
    int most = 0;
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        most = MAX(most, object ? object->result->space->directions : 0);
    }
    return most;
}

bool kw_step_passes_over(const KwStep *step, const KwObject *object, int directions) {
    return step->direction >= object->result->space->directions && step->direction < directions;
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

static bool has_same_shape(const KwObject *a, const KwObject *b) {
    return a->result == b->result ||
           (a->original == b->original && a->deviation.exact && b->deviation.exact);
}

KwGap kw_model_opened(const KwModel *before, const KwModel *after, GCancellable *cancellable) {
    g_autoptr(KwModel) compared = NULL;
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    double size = 0;
    for (int i = 0; i < kw_model_count(after); i++) {
        const KwObject *now = kw_model_object(after, i);
        const KwObject *old = kw_model_find(before, now->id);
        if (!old || !old->joins || has_same_shape(old, now))
            continue;
        // A copy of the result counts as an edit even where the original has come back.
        g_autoptr(KwObject) both = kw_object_copy(old);
        kw_spline_unref(both->result);
        both->result = now->result == old->original
                           ? kw_spline_relabel(now->result, now->result->space)
                           : kw_spline_ref(now->result);
        if ((kw_object_is_recognised(old) || kw_object_is_recognised(now)) && now->joins) {
            g_clear_pointer(&both->lightened, kw_joins_unref);
            both->lightened = kw_joins_ref(kw_object_joins(now));
            both->recognised = (kw_object_is_recognised(old) ? old : now)->recognised;
        }
        compared = compared ? compared : kw_model_copy(after);
        kw_model_put(compared, both);
        g_array_append_val(ids, both->id);
        size = fmax(size, kw_spline_size(old->original));
    }
    return compared ? kw_model_gap(compared, ids, LEAST_GAP * size, cancellable) : (KwGap){0};
}

typedef struct {
    const KwModel *given;
    const GArray *ids;
    KwStepsOutcome *outcome;
    GCancellable *cancellable;
} Job;

// Adds steps, none of them “simplify”, to each chosen object of `model`.
static bool add_run(const Job *job, KwModel *model, KwSteps steps, GError **error) {
    const int directions = kw_model_directions(model, job->ids);
    job->outcome->passed_over = 0;
    for (guint i = 0; i < job->ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(job->ids, guint, i));
        g_auto(KwSteps) list = kw_steps_copy(object->steps);
        for (int k = 0; k < steps.count; k++)
            if (!kw_step_passes_over(&steps.at[k], object, directions))
                kw_steps_append(&list, &steps.at[k]);
        const int taken = list.count - object->steps.count;
        job->outcome->passed_over += taken < steps.count;
        if (taken == 0)
            continue;
        g_autoptr(KwObject) edited =
            kw_object_with_steps(object, list, &object->options, job->cancellable, error);
        if (!edited) {
            job->outcome->refusing = kw_model_find(job->given, object->id);
            return false;
        }
        kw_model_put(model, edited);
    }
    return true;
}

// A run of steps, of which only the first may be “simplify”.
static KwModel *apply_run(const Job *job, const KwModel *model, KwSteps steps, GError **error) {
    KwStepsOutcome *outcome = job->outcome;
    const KwSimplifyGoal *goal = kw_steps_goal(steps);
    outcome->simplified = goal != NULL;
    outcome->tolerance = goal ? goal->tolerance : 0;
    g_autoptr(KwModel) next =
        goal ? kw_model_simplify_objects(model, job->ids, *goal, &outcome->summary, NULL,
                                         job->cancellable, error)
             : kw_model_copy(model);
    if (!next || !add_run(job, next, kw_steps_part(steps, goal ? 1 : 0, steps.count), error))
        return NULL;
    if (goal && steps.count > 1)
        kw_model_summarise(next, job->ids, *goal, &outcome->summary, job->cancellable);
    return g_cancellable_set_error_if_cancelled(job->cancellable, error) ? NULL
                                                                         : g_steal_pointer(&next);
}

KwModel *kw_model_take_steps(const KwModel *model, const GArray *ids, KwSteps steps,
                             KwStepsOutcome *outcome, GCancellable *cancellable, GError **error) {
    const Job job = {model, ids, outcome, cancellable};
    *outcome = (KwStepsOutcome){0};
    KwModel *next = kw_model_ref(model);
    for (int first = 0, end = 1; next && first < steps.count; first = end++) {
        while (end < steps.count && steps.at[end].kind != KW_STEP_SIMPLIFY)
            end++;
        g_autoptr(KwModel) before = next;
        outcome->replaced = first;
        next = apply_run(&job, before, kw_steps_part(steps, first, end), error);
    }
    return next;
}

KwModel *kw_model_apply_steps(const KwModel *model, const GArray *ids, const char *const *texts,
                              KwStepsOutcome *outcome, GCancellable *cancellable, GError **error) {
    g_auto(KwSteps) steps = {0};
    *outcome = (KwStepsOutcome){0};
    return kw_steps_parse(texts, kw_typed_in(kw_model_units(model)), &steps, error)
               ? kw_model_take_steps(model, ids, steps, outcome, cancellable, error)
               : NULL;
}
