#include "core/document/object.h"

#include "core/base/fail.h"
#include "core/document/domain.h"
#include "core/edit/simplify/entry.h"
#include "core/edit/simplify/seams.h"
#include "core/edit/steps/step-private.h"
#include "core/project/measure.h"
#include "core/spline/spline-private.h"

// Knots remember the period that they had before steps shifted it, which a file does not. An
// original forgets it, so that steps mean the same before and after saving.
static KwSpline *as_stored(const KwSpline *spline) {
    const KwSpace *given = spline->space;
    bool shifted = false;
    for (int d = 0; d < given->directions; d++)
        shifted |= given->knots[d]->frame[0] != kw_knots_start(given->knots[d]);
    if (!shifted)
        return kw_spline_ref(spline);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < given->directions; d++) {
        int length = 0;
        const double *values = kw_knots_values(given->knots[d], &length);
        knots[d] =
            kw_knots_take(given->knots[d]->degree, g_memdup2(values, length * sizeof *values),
                          length, given->knots[d]->periodic);
    }
    g_autoptr(KwSpace) space = kw_space_take(given->directions, knots);
    return kw_spline_relabel(spline, space);
}

KwObject *kw_object_new(const char *name, const KwSpline *spline) {
    static gint last_id;
    KwObject *object = g_atomic_rc_box_new0(KwObject);
    object->id = g_atomic_int_add(&last_id, 1) + 1;
    object->name = g_strdup(name);
    object->original = as_stored(spline);
    object->result = kw_spline_ref(object->original);
    object->steps = g_new0(char *, 1);
    object->report = (KwProjectReport){.nested = true, .method = KW_METHOD_BEZIER};
    object->measured = true;
    object->deviation.exact = true;
    const KwSpace *space = kw_spline_space(spline);
    for (int d = 0; d < kw_space_directions(space); d++)
        object->deviation.at[d] = kw_knots_start(kw_space_knots(space, d));
    return object;
}

KwObject *kw_object_ref(const KwObject *object) {
    return g_atomic_rc_box_acquire((KwObject *)object);
}

static void finalize(gpointer data) {
    KwObject *object = data;
    g_free(object->name);
    g_strfreev(object->steps);
    g_clear_pointer(&object->trims, kw_trims_unref);
    g_clear_pointer(&object->target, kw_space_unref);
    g_clear_pointer(&object->simplified, kw_space_unref);
    kw_spline_unref(object->original);
    kw_spline_unref(object->result);
}

void kw_object_unref(KwObject *object) {
    g_atomic_rc_box_release_full(object, finalize);
}

KwObject *kw_object_copy(const KwObject *object) {
    KwObject *copy = g_atomic_rc_box_dup(sizeof *object, (KwObject *)object);
    copy->name = g_strdup(object->name);
    copy->steps = g_strdupv(object->steps);
    copy->trims = object->trims ? kw_trims_ref(object->trims) : NULL;
    copy->target = object->target ? kw_space_ref(object->target) : NULL;
    copy->simplified = object->simplified ? kw_space_ref(object->simplified) : NULL;
    copy->original = kw_spline_ref(object->original);
    copy->result = kw_spline_ref(object->result);
    return copy;
}

KwObject *kw_object_with_original(const KwObject *object, const KwSpline *original) {
    KwObject *next = kw_object_new(object->name, original);
    next->id = object->id;
    next->hidden = object->hidden;
    next->trims = object->trims ? kw_trims_ref(object->trims) : NULL;
    next->options = object->options;
    return next;
}

KwObject *kw_object_renamed(const KwObject *object, const char *name) {
    KwObject *copy = kw_object_copy(object);
    g_free(copy->name);
    copy->name = g_strdup(name);
    return copy;
}

static void replace(KwSpline **spline, KwSpline *next) {
    kw_spline_unref(*spline);
    *spline = next;
}

static double seconds_since(gint64 start) {
    return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

static bool measure(KwObject *object, GCancellable *cancellable, GError **error) {
    const gint64 start = g_get_monotonic_time();
    object->measured =
        kw_spline_measure(object->original, object->result, &object->deviation, cancellable, error);
    object->measure_seconds = seconds_since(start);
    return object->measured;
}

KwObject *kw_object_measured(const KwObject *object, GCancellable *cancellable, GError **error) {
    if (object->measured)
        return kw_object_ref(object);
    g_autoptr(KwObject) copy = kw_object_copy(object);
    return measure(copy, cancellable, error) ? g_steal_pointer(&copy) : NULL;
}

KwSpace *kw_object_space_after(const KwObject *object, const char *const *steps, GError **error) {
    int same = 0;
    while (object->steps[same] && g_strcmp0(object->steps[same], steps[same]) == 0)
        same++;
    for (int i = 1; steps[0] && steps[i]; i++)
        if (kw_simplify_is_entry(steps[i]))
            return kw_fail_null(error, KW_ERROR_REFUSED,
                                "“%s” replaces the steps before it, so in a history it can only be "
                                "the first step",
                                steps[i]);
    const KwSpace *home = object->original->space;
    if (object->target && !object->steps[same])
        return kw_domain_apply_steps(object->target, steps + same, object->trims, home, error);
    if (object->simplified && same > 0)
        return kw_domain_apply_steps(object->simplified, steps + 1, object->trims, home, error);
    return kw_domain_apply_steps(home, steps, object->trims, home, error);
}

KwObject *kw_object_simplified(const KwObject *object, KwSimplifyGoal goal,
                               const KwSimplifyPatch *patch) {
    KwObject *next = kw_object_with_original(object, object->original);
    next->options = patch->options;
    next->steps = g_renew(char *, next->steps, 2);
    next->steps[0] = kw_simplify_entry_text(goal);
    next->steps[1] = NULL;
    next->simplified = kw_space_ref(kw_spline_space(patch->result));
    replace(&next->result, kw_spline_ref(patch->result));
    next->report = patch->report;
    next->deviation = patch->deviation;
    return next;
}

static KwObject *search_first(const KwObject *object, const char *const *steps,
                              const KwProjectOptions *options, GCancellable *cancellable,
                              GError **error) {
    const gint64 start = g_get_monotonic_time();
    KwSimplifyGoal goal;
    KwSimplifyPatch patch = {.original = object->original, .options = *options};
    const bool found = kw_simplify_entry_parse(steps[0], &goal, error) &&
                       kw_simplify(&patch, 1, goal, NULL, cancellable, error);
    g_autoptr(KwObject) next = found ? kw_object_simplified(object, goal, &patch) : NULL;
    kw_simplify_clear(&patch, 1);
    if (!next)
        return NULL;
    next->project_seconds = seconds_since(start);
    if (!steps[1])
        return g_steal_pointer(&next);
    g_free(next->steps[0]);
    next->steps[0] = g_strdup(steps[0]);
    return kw_object_with_steps(next, steps, options, cancellable, error);
}

// `space` is where the steps lead, or NULL with `error` set. It was found after `start`.
static KwObject *projected(const KwObject *object, const char *const *steps, const KwSpace *space,
                           KwProjectOptions options, gint64 start, GCancellable *cancellable,
                           GError **error) {
    if (!space)
        return NULL;
    const bool simplified = kw_simplify_is_entry(steps[0]);
    g_autoptr(KwObject) next = kw_object_with_original(object, object->original);
    next->options = options;
    next->simplified = simplified ? kw_space_ref(object->simplified) : NULL;
    next->target = kw_space_ref(space);
    const KwSpline *original = object->original;
    g_autoptr(KwSpline) fitted =
        simplified
            ? kw_simplify_project(original, space, options, &next->report, cancellable, error)
            : kw_spline_project(original, space, &options, &next->report, cancellable, error);
    KwSpline *result =
        fitted ? kw_domain_follow(fitted, object->trims, original->space, error) : NULL;
    if (!result)
        return NULL;
    next->seam_kept = kw_spline_point_count(result) > kw_spline_point_count(fitted);
    next->project_seconds = seconds_since(start);
    replace(&next->result, result);
    g_strfreev(next->steps);
    next->steps = g_strdupv((GStrv)steps);

    // Between nested spaces the error is zero by construction.
    if (!next->report.nested && !measure(next, cancellable, error))
        return NULL;
    return g_steal_pointer(&next);
}

KwObject *kw_object_with_steps(const KwObject *object, const char *const *steps,
                               const KwProjectOptions *options, GCancellable *cancellable,
                               GError **error) {
    if (kw_simplify_is_entry(steps[0]) && (g_strcmp0(object->steps[0], steps[0]) != 0 ||
                                           !kw_options_equal(object->options, *options)))
        return search_first(object, steps, options, cancellable, error);
    if (!steps[0]) {
        KwObject *next = kw_object_with_original(object, object->original);
        next->options = *options;
        return next;
    }
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwSpace) space = kw_object_space_after(object, steps, error);
    return projected(object, steps, space, *options, start, cancellable, error);
}

KwObject *kw_object_around_trims(const KwObject *object) {
    if (!object->trims)
        return kw_object_ref(object);
    g_autoptr(KwSpline) original = kw_domain_enclose(object->original, object->trims);
    if (!kw_object_is_edited(object))
        return kw_object_with_original(object, original);

    const char *const *steps = (const char *const *)object->steps;
    g_autoptr(KwObject) next = kw_object_copy(object);
    g_clear_pointer(&next->target, kw_space_unref);
    replace(&next->original, kw_spline_ref(original));
    g_autoptr(KwSpace) space = kw_object_space_after(next, steps, NULL);
    if (!space)
        return kw_object_ref(object);
    KwSpline *result = kw_domain_follow(object->result, object->trims, original->space, NULL);
    if (result) {
        replace(&next->result, result);
        return g_steal_pointer(&next);
    }
    KwObject *anew = kw_object_with_steps(next, steps, &next->options, NULL, NULL);
    return anew ? anew : kw_object_ref(object);
}

// `last` changed to put its knot where `next` moves it, or NULL if `next` is about something else.
static char *amended(const char *last, const char *next) {
    KwStep first;
    KwStep second;
    if (!kw_step_parse(last, &first, NULL) || !kw_step_parse(next, &second, NULL) ||
        (first.kind != KW_STEP_MOVE && first.kind != KW_STEP_INSERT) ||
        second.kind != KW_STEP_MOVE || first.local || second.local ||
        first.direction != second.direction)
        return NULL;
    double *place = first.kind == KW_STEP_MOVE ? &first.destination : &first.knot;
    if (*place != second.knot)
        return NULL;
    *place = second.destination;
    return kw_step_to_text(&first);
}

static GStrv joined(char *const *steps, guint count, const char *last) {
    GStrv list = g_new0(char *, count + 2);
    for (guint i = 0; i < count; i++)
        list[i] = g_strdup(steps[i]);
    list[count] = g_strdup(last);
    return list;
}

// The steps of `object` and `step`, which lead to `space`.
static GStrv steps_plus(const KwObject *object, const char *step, const KwSpace *space) {
    const guint count = g_strv_length(object->steps);
    g_autofree char *replacement = count > 0 ? amended(object->steps[count - 1], step) : NULL;
    g_auto(GStrv) shorter = replacement ? joined(object->steps, count - 1, replacement) : NULL;
    // A knot that had joined another takes that along when it moves, which amending would not.
    g_autoptr(KwSpace) other =
        shorter ? kw_object_space_after(object, (const char *const *)shorter, NULL) : NULL;
    return other && kw_space_equal(space, other) ? g_steal_pointer(&shorter)
                                                 : joined(object->steps, count, step);
}

KwObject *kw_object_plus_step(const KwObject *object, const char *step, GCancellable *cancellable,
                              GError **error) {
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwSpace) before =
        kw_object_space_after(object, (const char *const *)object->steps, error);
    const KwSpace *home = object->original->space;
    g_autoptr(KwSpace) after =
        before ? kw_domain_apply_step(before, step, object->trims, home, error) : NULL;
    if (!after)
        return NULL;
    if (kw_space_equal(before, after))
        return kw_object_ref(object);
    g_auto(GStrv) steps = steps_plus(object, step, after);
    return projected(object, (const char *const *)steps, after, object->options, start, cancellable,
                     error);
}
