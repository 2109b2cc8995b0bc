// Changes to the steps of objects, and to how they are projected.
#include "core/base/language.h"
#include "core/document/change-private.h"
#include "core/document/neighbours.h"
#include "core/document/notes.h"
#include "core/document/steps.h"
#include "core/document/summary.h"
#include "core/document/to-faces.h"
#include "core/edit/steps/text.h"

static GHashTable *carry_step(gconstpointer step, const KwWork *work) {
    return kw_carry_step(work->model, work->ids, step);
}

// With one projection for all of `more`. NULL if it refuses.
static KwObject *plus_steps(const KwObject *object, KwSteps more, GCancellable *cancellable) {
    if (more.count == 1)
        return kw_object_plus_step(object, more.at, cancellable, NULL);
    g_auto(KwSteps) steps = kw_steps_copy(object->steps);
    for (int i = 0; i < more.count; i++)
        kw_steps_append(&steps, &more.at[i]);
    g_autoptr(KwSpace) before = kw_object_space_after(object, object->steps, cancellable, NULL);
    g_autoptr(KwSpace) after = kw_object_space_after(object, steps, cancellable, NULL);
    if (!before || !after)
        return NULL;
    return kw_space_equal(before, after)
               ? kw_object_ref(object)
               : kw_object_with_steps(object, steps, &object->options, cancellable, NULL);
}

// Only what was asked for can be refused. A neighbour that cannot follow stays, and leaves a gap.
static KwObject *add_step(gconstpointer step, const KwObject *object, KwWork *work,
                          GError **error) {
    const GArray *carried = kw_work_carried(work, object);
    const bool asked = kw_ids_hold(work->chosen, object->id) &&
                       !kw_step_passes_over(step, object, work->directions);
    g_auto(KwSteps) steps = carried ? kw_carried_steps(carried, object, step) : (KwSteps){0};
    const bool plain = asked && steps.count == 1 && kw_step_equal(steps.at, step);
    KwObject *next = carried && !plain ? plus_steps(object, steps, work->cancellable) : NULL;
    if (next)
        return next;
    return asked ? kw_object_plus_step(object, step, work->cancellable, error)
                 : kw_object_ref(object);
}

static char *describe_step(const KwWork *work, const KwModel *after) {
    return kw_model_seam_note(work->model, after);
}

// The step itself then changes nothing in the faces.
static KwModel *make_faces(gconstpointer step G_GNUC_UNUSED, KwWork *work, GError **error) {
    g_autoptr(KwModel) next = kw_model_copy(work->model);
    for (guint i = 0; i < work->ids->len; i++) {
        const KwObject *object = kw_model_find(work->model, g_array_index(work->ids, guint, i));
        g_autofree char *note = NULL;
        if (object && kw_object_is_extracted(object) &&
            !kw_model_put_faces(next, object, false, &note, work->cancellable, error))
            return NULL;
        work->note = work->note ? work->note : g_steal_pointer(&note);
    }
    return g_steal_pointer(&next);
}

static bool same_step(gconstpointer a, gconstpointer b) {
    return kw_step_equal(a, b);
}

KwChange *kw_change_step(GArray *ids, const KwStep *step) {
    static const KwChangeKind kind = {.size = sizeof(KwStep),
                                      .for_parts = true,
                                      .tells_joins = true,
                                      .carry = carry_step,
                                      .edit = add_step,
                                      .describe = describe_step,
                                      .equal = same_step};
    static const KwChangeKind to_tensor = {.size = sizeof(KwStep),
                                           .for_parts = true,
                                           .tells_joins = true,
                                           .begin = make_faces,
                                           .edit = add_step,
                                           .equal = same_step};
    if (step->kind == KW_STEP_SIMPLIFY)
        return kw_change_simplify(ids, step->goal);
    g_autofree char *text = kw_step_to_text(step);
    g_autofree char *label = g_strdup_printf("“%s”", text);
    KwStep unspelt = *step;
    unspelt.spelling = NULL;
    return kw_change_new(step->kind == KW_STEP_TO_TENSOR ? &to_tensor : &kind, ids, label,
                         &unspelt);
}

// The step to drop, which all that are chosen have in common; or NULL.
static const KwStep *step_to_drop(const int *index, const KwWork *work) {
    const KwObject *object = kw_model_find(work->model, g_array_index(work->chosen, guint, 0));
    return object && *index >= 0 && *index < object->steps.count ? &object->steps.at[*index] : NULL;
}

static GHashTable *carry_drop(gconstpointer index, const KwWork *work) {
    const KwStep *step = step_to_drop(index, work);
    return step ? kw_carry_step(work->model, work->ids, step) : NULL;
}

// Marks the last step of `object` that is like `step`, unless that is marked already.
static void mark_alike(const KwObject *object, const KwStep *step, bool *marks) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(object->result), MAX(step->direction, 0));
    for (int i = object->steps.count - 1; i >= 0; i--)
        if (kw_steps_alike(&object->steps.at[i], step, knots)) {
            marks[i] = true;
            return;
        }
}

static KwObject *drop_step(gconstpointer values, const KwObject *object, KwWork *work,
                           GError **error) {
    const int *index = values;
    const KwStep *dropped = step_to_drop(index, work);
    if (!dropped)
        return kw_object_ref(object);
    const bool asked = kw_ids_hold(work->chosen, object->id);
    const GArray *carried = kw_work_carried(work, object);
    g_autofree bool *goes = g_new0(bool, object->steps.count + 1);
    if (asked)
        goes[*index] = true;
    g_auto(KwSteps) taken = carried ? kw_carried_steps(carried, object, dropped) : (KwSteps){0};
    for (int i = 0; i < taken.count; i++)
        if (!asked || (dropped->direction >= 0 && !kw_step_equal(&taken.at[i], dropped)))
            mark_alike(object, &taken.at[i], goes);

    g_auto(KwSteps) steps = {0};
    for (int i = 0; i < object->steps.count; i++)
        if (!goes[i])
            kw_steps_append(&steps, &object->steps.at[i]);
    KwObject *next = steps.count == object->steps.count
                         ? NULL
                         : kw_object_with_steps(object, steps, &object->options, work->cancellable,
                                                asked ? error : NULL);
    if (!next && asked)
        g_prefix_error(error, _("a later step needs this one; "));
    return next || asked ? next : kw_object_ref(object);
}

KwChange *kw_change_drop_step(guint id, int index) {
    static const KwChangeKind kind = {.size = sizeof(int),
                                      .for_parts = true,
                                      .tells_joins = true,
                                      .carry = carry_drop,
                                      .edit = drop_step};
    g_autoptr(GArray) ids = kw_ids_of(id);
    return kw_change_new(&kind, ids, _("Delete Step"), &index);
}

static KwModel *simplify(gconstpointer values, KwWork *work, GError **error) {
    const KwSimplifyGoal *goal = values;
    return kw_model_simplify_objects(work->model, work->chosen, *goal, &work->summary,
                                     work->progress, work->cancellable, error);
}

static char *describe_search(const KwWork *work, const KwModel *after) {
    return kw_note_on_simplified(after, work->chosen, work->ids, &work->summary, work->cancellable);
}

static bool same_goal(gconstpointer a, gconstpointer b) {
    return kw_goal_equal(*(const KwSimplifyGoal *)a, *(const KwSimplifyGoal *)b);
}

KwChange *kw_change_simplify(GArray *ids, KwSimplifyGoal goal) {
    static const KwChangeKind kind = {.size = sizeof goal,
                                      .for_parts = true,
                                      .begin = simplify,
                                      .describe = describe_search,
                                      .equal = same_goal};
    return kw_change_new(&kind, ids, _("Simplify"), &goal);
}

// The same where other options have had the simplified objects searched again; else NULL.
static char *describe_new_search(const KwWork *work, const KwModel *after) {
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    g_autoptr(GPtrArray) objects = g_ptr_array_new();
    for (guint i = 0; i < work->chosen->len; i++) {
        const KwObject *object = kw_model_find(after, g_array_index(work->chosen, guint, i));
        if (!object || !object->simplified)
            continue;
        g_array_append_vals(ids, &object->id, 1);
        g_ptr_array_add(objects, (gpointer)object);
    }
    const KwSummary all = kw_summary_of(objects);
    const KwSimplifySummary summary = {(int)all.points_before, (int)all.points, all.bound, 0,
                                       work->summary.gap};
    return ids->len > 0 ? kw_note_on_simplified(after, ids, work->ids, &summary, work->cancellable)
                        : NULL;
}

typedef struct {
    KwMethod method;
    KwModel *fitted; // or NULL
} Method;

static KwProjectOptions with_method(const KwObject *object, gconstpointer values) {
    return (KwProjectOptions){((const Method *)values)->method, object->options.boundary};
}

static KwModel *search_by_method(gconstpointer values, KwWork *work, GError **error) {
    return kw_model_simplify_again(work->model, work->ids, with_method, values, &work->summary.gap,
                                   work->cancellable, error);
}

static KwObject *set_method(gconstpointer values, const KwObject *object, KwWork *work,
                            GError **error) {
    const KwModel *fitted = ((const Method *)values)->fitted;
    return kw_object_with_options(object, with_method(object, values),
                                  fitted ? kw_model_find(fitted, object->id) : NULL,
                                  work->cancellable, error);
}

static bool same_method(gconstpointer a, gconstpointer b) {
    return ((const Method *)a)->method == ((const Method *)b)->method;
}

static void clear_method(gpointer values) {
    g_clear_pointer(&((Method *)values)->fitted, kw_model_unref);
}

KwChange *kw_change_method(GArray *ids, KwMethod method, const KwModel *fitted) {
    static const KwChangeKind kind = {.size = sizeof(Method),
                                      .for_parts = true,
                                      .tells_joins = true,
                                      .begin = search_by_method,
                                      .edit = set_method,
                                      .describe = describe_new_search,
                                      .equal = same_method,
                                      .clear = clear_method};
    return kw_change_new(&kind, ids, _("Method"),
                         &(Method){method, fitted ? kw_model_ref(fitted) : NULL});
}

static KwProjectOptions with_boundary(const KwObject *object, gconstpointer boundary) {
    return (KwProjectOptions){object->options.method, *(const KwBoundary *)boundary};
}

static KwModel *search_by_boundary(gconstpointer boundary, KwWork *work, GError **error) {
    return kw_model_simplify_again(work->model, work->ids, with_boundary, boundary,
                                   &work->summary.gap, work->cancellable, error);
}

static KwObject *set_boundary(gconstpointer boundary, const KwObject *object, KwWork *work,
                              GError **error) {
    return kw_object_with_options(object, with_boundary(object, boundary), NULL, work->cancellable,
                                  error);
}

KwChange *kw_change_boundary(GArray *ids, KwBoundary boundary) {
    static const KwChangeKind kind = {.size = sizeof boundary,
                                      .for_parts = true,
                                      .tells_joins = true,
                                      .begin = search_by_boundary,
                                      .edit = set_boundary,
                                      .describe = describe_new_search};
    return kw_change_new(&kind, ids, _("Boundary Rule"), &boundary);
}
