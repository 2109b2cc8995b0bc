#include "core/document/object.h"

#include "core/base/fail.h"
#include "core/document/domain.h"
#include "core/edit/refit/refit.h"
#include "core/edit/refit/shrink.h"
#include "core/edit/simplify/seams.h"
#include "core/edit/simplify/simplify.h"
#include "core/edit/steps/text.h"
#include "core/project/measure.h"
#include "core/spline/uncut.h"
#include "core/spline/unstructured.h"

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
    kw_steps_clear(&object->steps);
    g_clear_pointer(&object->trims, kw_trims_unref);
    g_clear_pointer(&object->recognised_trims, kw_trims_unref);
    kw_attributes_clear(&object->attributes);
    g_clear_pointer(&object->joins, kw_joins_unref);
    g_clear_pointer(&object->lightened, kw_joins_unref);
    g_clear_pointer(&object->target, kw_space_unref);
    g_clear_pointer(&object->projection, kw_projection_unref);
    g_clear_pointer(&object->simplified, kw_spline_unref);
    kw_spline_unref(object->original);
    kw_spline_unref(object->result);
}

void kw_object_unref(KwObject *object) {
    g_atomic_rc_box_release_full(object, finalize);
}

KwObject *kw_object_copy(const KwObject *object) {
    KwObject *copy = g_atomic_rc_box_dup(sizeof *object, (KwObject *)object);
    copy->name = g_strdup(object->name);
    copy->steps = kw_steps_copy(object->steps);
    copy->trims = object->trims ? kw_trims_ref(object->trims) : NULL;
    copy->recognised_trims =
        object->recognised_trims ? kw_trims_ref(object->recognised_trims) : NULL;
    copy->attributes = kw_attributes_copy(&object->attributes);
    copy->joins = object->joins ? kw_joins_ref(object->joins) : NULL;
    copy->lightened = object->lightened ? kw_joins_ref(object->lightened) : NULL;
    copy->target = object->target ? kw_space_ref(object->target) : NULL;
    copy->projection = object->projection ? kw_projection_ref(object->projection) : NULL;
    copy->simplified = object->simplified ? kw_spline_ref(object->simplified) : NULL;
    copy->original = kw_spline_ref(object->original);
    copy->result = kw_spline_ref(object->result);
    return copy;
}

// `form` is that of `owner`.
static KwForm form_of(const KwSpline *spline, const KwForm *form, const KwSpline *owner) {
    return form->kind != KW_FORM_SPLINE &&
                   (spline == owner || kw_spline_is_image(owner, &KW_IN_PLACE, spline))
               ? *form
               : (KwForm){0};
}

KwForm kw_object_form(const KwObject *object) {
    return kw_object_is_recognised(object)
               ? form_of(object->result, &object->recognised, object->simplified)
               : form_of(object->result, &object->form, object->original);
}

KwMetric kw_object_metric(const KwObject *object) {
    return object->simplified && !object->result->space->extracted ? object->steps.at[0].goal.metric
                                                                   : KW_METRIC_PARAMETER;
}

KwObject *kw_object_with_original(const KwObject *object, const KwSpline *original) {
    KwObject *next = kw_object_new(object->name, original);
    next->id = object->id;
    next->hidden = object->hidden;
    next->trims = object->trims ? kw_trims_ref(object->trims) : NULL;
    next->attributes = kw_attributes_copy(&object->attributes);
    next->joins = object->joins ? kw_joins_ref(object->joins) : NULL;
    next->form = form_of(original, &object->form, object->original);
    next->options = object->options;
    return next;
}

KwObject *kw_object_accepted(const KwObject *object) {
    const bool shrinks = kw_object_metric(object) == KW_METRIC_SHAPE && object->trims &&
                         object->result != object->original && !kw_object_is_recognised(object);
    g_autoptr(KwSpline) shape =
        shrinks ? kw_spline_shrunk(object->result, object->trims) : kw_spline_ref(object->result);
    KwObject *next = kw_object_with_original(object, shape);
    if (object->lightened) {
        kw_joins_unref(next->joins);
        next->joins = kw_joins_ref(object->lightened);
    }
    g_clear_pointer(&next->trims, kw_trims_unref);
    next->trims = kw_object_trims(object) ? kw_trims_ref(kw_object_trims(object)) : NULL;
    next->form = kw_object_form(object);
    return next;
}

KwObject *kw_object_with_result(const KwObject *object, const KwSpline *spline) {
    g_autoptr(KwObject) accepted = kw_object_accepted(object);
    return kw_object_with_original(accepted, spline);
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
        kw_object_metric(object) == KW_METRIC_SHAPE
            ? kw_shape_measure((KwShape){object->original, object->trims},
                               (KwShape){object->result, kw_object_trims(object)}, 0,
                               &object->deviation, cancellable, error)
        : object->projection
            ? kw_projection_measure(object->projection, &object->deviation, cancellable, error)
            : kw_spline_measure(object->original, object->result, &object->deviation, cancellable,
                                error);
    object->measure_seconds = seconds_since(start);
    return object->measured;
}

KwObject *kw_object_measured(const KwObject *object, GCancellable *cancellable, GError **error) {
    if (object->measured)
        return kw_object_ref(object);
    g_autoptr(KwObject) copy = kw_object_copy(object);
    return measure(copy, cancellable, error) ? g_steal_pointer(&copy) : NULL;
}

// The space whose domain the trims of the result are in.
static const KwSpace *home_of(const KwObject *object) {
    return (kw_object_is_recognised(object) ? object->simplified : object->original)->space;
}

KwSpace *kw_object_space_after(const KwObject *object, KwSteps steps, GCancellable *cancellable,
                               GError **error) {
    for (int i = 1; i < steps.count; i++) {
        if (steps.at[i].kind != KW_STEP_SIMPLIFY)
            continue;
        g_autofree char *text = kw_step_to_text(&steps.at[i]);
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "“%s” replaces the steps before it, so in a history it can only be "
                            "the first step",
                            text);
    }
    const int shared = kw_steps_shared(object->steps, steps);
    const KwSpace *start = object->original->space;
    int done = 0;
    if (object->target && shared == object->steps.count) {
        start = object->target;
        done = shared;
    } else if (object->simplified && shared > 0) {
        start = object->simplified->space;
        done = 1;
    }
    return kw_domain_apply_steps(start, kw_steps_part(steps, done, steps.count),
                                 done ? kw_object_trims(object) : object->trims,
                                 done ? home_of(object) : object->original->space, cancellable,
                                 error);
}

KwSimplifyPatch kw_object_patch(const KwObject *object) {
    return (KwSimplifyPatch){.original = object->original,
                             .options = object->options,
                             .analytic = object->form.kind != KW_FORM_SPLINE,
                             .brief = object->joins && object->joins->body->solid &&
                                      object->joins->body->sewn == 0,
                             .trims = object->trims,
                             .joins = object->joins};
}

KwObject *kw_object_simplified(const KwObject *object, KwSimplifyGoal goal,
                               const KwSimplifyPatch *patch) {
    KwObject *next = kw_object_with_original(object, object->original);
    next->options = patch->options;
    kw_steps_append(
        &next->steps,
        &(KwStep){.kind = KW_STEP_SIMPLIFY, .direction = KW_ALL_DIRECTIONS, .goal = goal});
    next->simplified = kw_spline_ref(patch->result);
    replace(&next->result, kw_spline_ref(patch->result));
    next->lightened = patch->lightened ? kw_joins_ref(patch->lightened) : NULL;
    next->restraint = patch->restraint;
    next->report = patch->report;
    next->deviation = patch->deviation;
    return next;
}

static KwObject *search_first(const KwObject *object, KwSteps steps,
                              const KwProjectOptions *options, GCancellable *cancellable,
                              GError **error) {
    const gint64 start = g_get_monotonic_time();
    const KwSimplifyGoal goal = steps.at[0].goal;
    KwSimplifyPatch patch = kw_object_patch(object);
    patch.options = *options;
    const bool found = kw_simplify(&patch, 1, goal, NULL, cancellable, error);
    g_autoptr(KwObject) next = found ? kw_object_simplified(object, goal, &patch) : NULL;
    kw_simplify_clear(&patch, 1);
    if (!next)
        return NULL;
    next->project_seconds = seconds_since(start);
    if (steps.count == 1)
        return g_steal_pointer(&next);
    return kw_object_with_steps(next, steps, options, cancellable, error);
}

// What the search found has parameters of its own, so that is projected, and then moved towards the
// original.
static KwSpline *fit_by_shape(const KwObject *object, KwObject *next, GCancellable *cancellable,
                              GError **error) {
    g_autoptr(KwSpline) start = kw_simplify_project(object->simplified, next->target, next->options,
                                                    &next->report, cancellable, error);
    next->report.nested = false;
    if (!start || kw_object_trims(object) != object->trims)
        return g_steal_pointer(&start);
    return kw_refit_inside((KwShape){object->original, object->trims}, start,
                           kw_steps_goal(object->steps)->tolerance, cancellable);
}

// The original of `object` on the target of `next`, which receives the report.
static KwSpline *fit(const KwObject *object, KwObject *next, GCancellable *cancellable,
                     GError **error) {
    const KwSpline *original = object->original;
    const KwSpace *space = next->target;
    const KwProjectOptions options = next->options;
    // What the search found may have been pulled to its edges.
    if (next->simplified && kw_space_equal(space, next->simplified->space)) {
        next->report = (KwProjectReport){.method = kw_simplify_options(options).method};
        return kw_spline_ref(next->simplified);
    }
    if (space->extracted) {
        const KwProjectOptions own = next->simplified ? kw_simplify_options(options) : options;
        const KwProjectRules rules = kw_project_rules(own.method, own.boundary);
        return kw_spline_project_again(original, space, &rules, object->projection,
                                       &next->projection, &next->report, cancellable, error);
    }
    if (next->simplified && kw_object_metric(object) == KW_METRIC_SHAPE)
        return fit_by_shape(object, next, cancellable, error);
    if (next->simplified && !space->tspline)
        return kw_simplify_project(original, space, options, &next->report, cancellable, error);
    const KwProjectRules rules = next->simplified
                                     ? kw_simplify_rules_onto(original, space, options)
                                     : kw_project_rules(options.method, options.boundary);
    return kw_spline_project_again(original, space, &rules, object->projection, &next->projection,
                                   &next->report, cancellable, error);
}

// `space` is where the steps lead, or NULL with `error` set. It was found after `start`.
static KwObject *projected(const KwObject *object, KwSteps steps, const KwSpace *space,
                           KwProjectOptions options, gint64 start, GCancellable *cancellable,
                           GError **error) {
    if (!space)
        return NULL;
    const bool simplified = kw_steps_goal(steps) != NULL;
    g_autoptr(KwObject) next = kw_object_with_original(object, object->original);
    next->options = options;
    next->simplified = simplified ? kw_spline_ref(object->simplified) : NULL;
    next->lightened = simplified && object->lightened ? kw_joins_ref(object->lightened) : NULL;
    if (simplified) {
        next->recognised = object->recognised;
        next->recognised_trims =
            object->recognised_trims ? kw_trims_ref(object->recognised_trims) : NULL;
    }
    next->target = kw_space_ref(space);
    g_autoptr(KwSpline) fitted = fit(object, next, cancellable, error);
    KwSpline *result =
        fitted ? kw_domain_follow(fitted, kw_object_trims(next), home_of(next), error) : NULL;
    if (!result)
        return NULL;
    next->seam_kept = kw_spline_point_count(result) > kw_spline_point_count(fitted);
    next->project_seconds = seconds_since(start);
    replace(&next->result, result);
    next->steps = kw_steps_copy(steps);

    // Between nested spaces the error is zero by construction.
    if (!next->report.nested && !measure(next, cancellable, error))
        return NULL;
    return g_steal_pointer(&next);
}

// A first step “to-tspline” may lead to other parameters, and then gives a new original.
static bool is_reopened_by(const KwObject *object, const KwStep *first) {
    const KwSpace *space = object->original->space;
    return first->kind == KW_STEP_TO_TSPLINE &&
           (kw_space_embeds_mesh(space) || (first->uncut && !space->extracted));
}

static KwObject *reopened(const KwObject *object, GError **error) {
    if (object->trims)
        return kw_fail_null(error, KW_ERROR_REFUSED, "an unstructured T-spline can have no trims");
    g_autoptr(KwSpline) original = object->original->space->extracted
                                       ? kw_spline_embedded(object->original)
                                       : kw_spline_uncut(object->original, error);
    KwObject *next = original ? kw_object_with_original(object, original) : NULL;
    if (next) {
        g_clear_pointer(&next->joins, kw_joins_unref);
        next->form = (KwForm){0};
    }
    return next;
}

KwObject *kw_object_with_steps(const KwObject *object, KwSteps steps,
                               const KwProjectOptions *options, GCancellable *cancellable,
                               GError **error) {
    if (steps.count > 0 && is_reopened_by(object, steps.at)) {
        g_autoptr(KwObject) own = reopened(object, error);
        return own ? kw_object_with_steps(own, kw_steps_part(steps, 1, steps.count), options,
                                          cancellable, error)
                   : NULL;
    }
    if (kw_steps_goal(steps) && (kw_steps_shared(object->steps, steps) == 0 ||
                                 !kw_options_equal(object->options, *options)))
        return search_first(object, steps, options, cancellable, error);
    if (steps.count == 0) {
        KwObject *next = kw_object_with_original(object, object->original);
        next->options = *options;
        return next;
    }
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwSpace) space = kw_object_space_after(object, steps, cancellable, error);
    return projected(object, steps, space, *options, start, cancellable, error);
}

KwObject *kw_object_with_options(const KwObject *object, KwProjectOptions options,
                                 const KwObject *known, GCancellable *cancellable, GError **error) {
    if (kw_options_equal(options, object->options))
        return kw_object_ref(object);
    const int count = object->steps.count;
    if (!known || !kw_options_equal(options, known->options) ||
        known->original != object->original || known->simplified != object->simplified ||
        known->steps.count != count || kw_steps_shared(known->steps, object->steps) < count)
        return kw_object_with_steps(object, object->steps, &options, cancellable, error);
    KwObject *next = kw_object_renamed(known, object->name);
    next->hidden = object->hidden;
    return next;
}

KwObject *kw_object_with_script(const KwObject *object, const char *script,
                                const KwProjectOptions *options, GError **error) {
    g_auto(GStrv) texts = g_strsplit(script, ";", -1);
    g_auto(KwSteps) steps = {0};
    return kw_steps_parse((const char *const *)texts, kw_typed_in(NULL), &steps, error)
               ? kw_object_with_steps(object, steps, options, NULL, error)
               : NULL;
}

KwObject *kw_object_around_trims(const KwObject *object) {
    if (!object->trims || kw_object_is_recognised(object))
        return kw_object_ref(object);
    g_autoptr(KwSpline) original = kw_domain_enclose(object->original, object->trims);
    if (!kw_object_is_edited(object))
        return kw_object_with_original(object, original);

    g_autoptr(KwObject) next = kw_object_copy(object);
    g_clear_pointer(&next->target, kw_space_unref);
    replace(&next->original, kw_spline_ref(original));
    g_autoptr(KwSpace) space = kw_object_space_after(next, next->steps, NULL, NULL);
    if (!space)
        return kw_object_ref(object);
    KwSpline *result = kw_domain_follow(object->result, object->trims, original->space, NULL);
    if (result) {
        replace(&next->result, result);
        return g_steal_pointer(&next);
    }
    KwObject *anew = kw_object_with_steps(next, next->steps, &next->options, NULL, NULL);
    return anew ? anew : kw_object_ref(object);
}

// Changes `last` to put its knot where `next` moves it, unless `next` is about something else.
static bool amend(KwStep *last, const KwStep *next) {
    double *place = last->kind == KW_STEP_MOVE ? &last->destination : &last->knot;
    if ((last->kind != KW_STEP_MOVE && last->kind != KW_STEP_INSERT) ||
        next->kind != KW_STEP_MOVE || last->local || next->local || last->patch != next->patch ||
        last->direction != next->direction || *place != next->knot)
        return false;
    *place = next->destination;
    return true;
}

// The first `count` of `steps`, and `last` in its usual spelling.
static KwSteps joined(KwSteps steps, int count, KwStep last) {
    KwSteps list = kw_steps_copy(kw_steps_part(steps, 0, count));
    last.spelling = NULL;
    kw_steps_append(&list, &last);
    return list;
}

// The steps of `object` and `step`, which lead to `space`.
static KwSteps steps_plus(const KwObject *object, const KwStep *step, const KwSpace *space,
                          GCancellable *cancellable) {
    const KwSteps steps = object->steps;
    KwStep last = steps.count > 0 ? steps.at[steps.count - 1] : *step;
    if (steps.count > 0 && amend(&last, step)) {
        KwSteps shorter = joined(steps, steps.count - 1, last);
        // A knot that had joined another takes that along when it moves, which amending would not.
        g_autoptr(KwSpace) other = kw_object_space_after(object, shorter, cancellable, NULL);
        if (other && kw_space_equal(space, other))
            return shorter;
        kw_steps_clear(&shorter);
    }
    return joined(steps, steps.count, *step);
}

KwObject *kw_object_plus_step(const KwObject *object, const KwStep *step, GCancellable *cancellable,
                              GError **error) {
    if (!kw_object_is_edited(object) && is_reopened_by(object, step))
        return reopened(object, error);
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwSpace) before = kw_object_space_after(object, object->steps, cancellable, error);
    g_autoptr(KwSpace) after = before ? kw_domain_apply_step(before, step, kw_object_trims(object),
                                                             home_of(object), cancellable, error)
                                      : NULL;
    if (!after)
        return NULL;
    if (kw_space_equal(before, after))
        return kw_object_ref(object);
    g_auto(KwSteps) steps = steps_plus(object, step, after, cancellable);
    return projected(object, steps, after, object->options, start, cancellable, error);
}
