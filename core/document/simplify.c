#include "core/document/simplify.h"

#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/document/instances.h"
#include "core/document/recognise.h"
#include "core/edit/simplify/lighten.h"
#include "core/spline/spline-private.h"

#include <math.h>

// A gap below this part of the tolerance is within the accuracy of finding it.
static const double LEAST_GAP = 1e-4;

// The first tolerance of a trade-off, in powers of ten of the size.
enum {
    FIRST_DECADE = -6
};

static void clear_patch(gpointer patch) {
    kw_simplify_clear(patch, 1);
}

// One KwSimplifyPatch for each object of the model.
static GArray *patches_of(const KwModel *model, const GArray *ids, GError **error) {
    g_autoptr(GArray) patches = g_array_new(false, false, sizeof(KwSimplifyPatch));
    g_array_set_clear_func(patches, clear_patch);
    g_autofree bool *chosen = kw_model_marks(model, ids);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        const bool fixed = !chosen[i];
        if (!fixed && !kw_space_check_knots(object->original->space, error)) {
            if (ids->len > 1)
                g_prefix_error(error, "%s: ", object->name);
            return NULL;
        }
        KwSimplifyPatch patch = kw_object_patch(object);
        patch.original = fixed ? object->result : object->original;
        patch.fixed = fixed;
        if (fixed && kw_object_is_recognised(object)) {
            patch.trims = kw_object_trims(object);
            patch.joins = kw_object_joins(object);
        }
        g_array_append_val(patches, patch);
    }
    return g_steal_pointer(&patches);
}

void kw_model_summarise(const KwModel *model, const GArray *ids, KwSimplifyGoal goal,
                        KwSimplifySummary *summary, GCancellable *cancellable) {
    *summary = (KwSimplifySummary){.held = summary->held};
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        if (!object)
            continue;
        summary->points_before += kw_spline_point_count(object->original);
        summary->points += kw_spline_point_count(object->result);
        summary->bound = fmax(summary->bound, object->deviation.bound);
    }
    summary->gap = kw_model_gap(model, ids, LEAST_GAP * goal.tolerance, cancellable);
}

KwModel *kw_model_simplify_objects(const KwModel *given, const GArray *ids, KwSimplifyGoal goal,
                                   KwSimplifySummary *summary, KwSimplifyProgress *progress,
                                   GCancellable *cancellable, GError **error) {
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwModel) model = kw_model_sewn(given);
    g_auto(KwTwins) twins = kw_twins_of(model, ids);
    g_autoptr(GArray) patches = patches_of(model, twins.ids, error);
    KwSimplifyPatch *all = patches ? (KwSimplifyPatch *)patches->data : NULL;
    if (!patches || !kw_simplify(all, (int)patches->len, goal, progress, cancellable, error) ||
        !kw_lighten_edges(all, (int)patches->len, goal, cancellable, error))
        return NULL;
    const double seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;

    g_autoptr(KwModel) next = kw_model_copy(model);
    int held = 0;
    for (int i = 0; i < (int)patches->len; i++) {
        const KwSimplifyPatch *patch = &g_array_index(patches, KwSimplifyPatch, i);
        if (patch->fixed)
            continue;
        g_autoptr(KwObject) object = kw_object_simplified(kw_model_object(model, i), goal, patch);
        object->project_seconds = seconds / twins.ids->len;
        kw_model_put(next, object);
        held += patch->held;
    }
    kw_model_recognise(next, twins.ids, goal, cancellable);
    kw_twins_follow(&twins, next);
    if (summary) {
        summary->held = held;
        kw_model_summarise(next, ids, goal, summary, cancellable);
    }
    return g_cancellable_set_error_if_cancelled(cancellable, error) ? NULL : g_steal_pointer(&next);
}

// Gives the objects of `ids` that are simplified to `goal` their new options, and lists those that
// change.
static GArray *set_options(KwModel *model, const GArray *ids, KwSimplifyGoal goal,
                           KwOptionsFunc *options, gconstpointer data) {
    GArray *changed = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        if (!object || !object->simplified || !kw_goal_equal(object->steps.at[0].goal, goal) ||
            kw_options_equal(object->options, options(object, data)))
            continue;
        g_autoptr(KwObject) copy = kw_object_copy(object);
        copy->options = options(object, data);
        g_array_append_val(changed, copy->id);
        kw_model_put(model, copy);
    }
    return changed;
}

// Widens `gap` to the largest that has opened.
static KwModel *search_again(const KwModel *model, const GArray *ids, KwSimplifyGoal goal,
                             KwGap *gap, GCancellable *cancellable, GError **error) {
    g_autoptr(KwModel) next =
        kw_model_simplify_objects(model, ids, goal, NULL, NULL, cancellable, error);
    if (!next)
        return NULL;
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *old = kw_model_find(model, g_array_index(ids, guint, i));
        if (old->steps.count == 1)
            continue;
        g_autoptr(KwObject) edited = kw_object_with_steps(kw_model_find(next, old->id), old->steps,
                                                          &old->options, cancellable, error);
        if (!edited)
            return NULL;
        kw_model_put(next, edited);
    }
    const KwGap opened = kw_model_gap(next, ids, LEAST_GAP * goal.tolerance, cancellable);
    *gap = opened.width > gap->width ? opened : *gap;
    return g_cancellable_set_error_if_cancelled(cancellable, error) ? NULL : g_steal_pointer(&next);
}

KwModel *kw_model_simplify_again(const KwModel *model, const GArray *ids, KwOptionsFunc *options,
                                 gconstpointer data, KwGap *gap, GCancellable *cancellable,
                                 GError **error) {
    *gap = (KwGap){0};
    KwModel *next = kw_model_copy(model);
    for (guint i = 0; next && i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        if (!object || !object->simplified)
            continue;
        const KwSimplifyGoal goal = object->steps.at[0].goal;
        g_autoptr(GArray) changed = set_options(next, ids, goal, options, data);
        if (changed->len == 0)
            continue;
        g_autoptr(KwModel) before = next;
        next = search_again(before, changed, goal, gap, cancellable, error);
    }
    return next;
}

static void frame_curve(const GArray *patches, KwTradeOff *curve) {
    double box[2][3] = {{0}};
    for (guint i = 0; i < patches->len; i++) {
        const KwSimplifyPatch *patch = &g_array_index(patches, KwSimplifyPatch, i);
        if (patch->fixed)
            continue;
        double low[3];
        double high[3];
        kw_spline_bounds(patch->original, low, high);
        for (int c = 0; c < 3; c++) {
            box[0][c] = curve->points_before ? fmin(box[0][c], low[c]) : low[c];
            box[1][c] = curve->points_before ? fmax(box[1][c], high[c]) : high[c];
        }
        curve->points_before += kw_spline_point_count(patch->original);
    }
    curve->size = hypot(hypot(box[1][0] - box[0][0], box[1][1] - box[0][1]), box[1][2] - box[0][2]);
    const double first = (curve->size > 0 ? round(log10(curve->size)) : 0) + FIRST_DECADE;
    for (int k = 0; k < KW_TRADE_OFF_STEPS; k++) {
        const double tolerance = (k % 2 ? 3 : 1) * pow(10, first + floor(k / 2.0));
        curve->tolerances[k] = kw_number_simplest(tolerance, tolerance / 100);
    }
}

bool kw_model_trade_off(const KwModel *model, const GArray *ids, KwTradeOff *curve,
                        GCancellable *cancellable, GError **error) {
    g_autoptr(GArray) patches = patches_of(model, ids, error);
    if (!patches)
        return false;
    *curve = (KwTradeOff){0};
    frame_curve(patches, curve);
    return kw_simplify_estimate((KwSimplifyPatch *)patches->data, (int)patches->len,
                                curve->tolerances, KW_TRADE_OFF_STEPS, curve->points, cancellable,
                                error);
}
