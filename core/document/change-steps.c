// Changes to the steps of objects, and to how they are projected.
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/document/change-private.h"
#include "core/document/steps.h"
#include "core/edit/steps/text.h"

static KwObject *add_step(gconstpointer step, const KwObject *object, KwWork *work,
                          GError **error) {
    return kw_step_passes_over(step, object, work->directions)
               ? kw_object_ref(object)
               : kw_object_plus_step(object, step, work->cancellable, error);
}

static char *describe_step(const KwWork *work, const KwModel *after) {
    return kw_model_seam_note(work->model, after);
}

static bool same_step(gconstpointer a, gconstpointer b) {
    return kw_step_equal(a, b);
}

KwChange *kw_change_step(GArray *ids, const KwStep *step) {
    static const KwChangeKind kind = {
        .size = sizeof(KwStep), .edit = add_step, .describe = describe_step, .equal = same_step};
    if (step->kind == KW_STEP_SIMPLIFY)
        return kw_change_simplify(ids, step->goal);
    g_autofree char *text = kw_step_to_text(step);
    g_autofree char *label = g_strdup_printf("“%s”", text);
    KwStep unspelt = *step;
    unspelt.spelling = NULL;
    return kw_change_new(&kind, ids, label, &unspelt);
}

static KwObject *drop_step(gconstpointer values, const KwObject *object, KwWork *work,
                           GError **error) {
    const int *index = values;
    g_auto(KwSteps) steps = {0};
    for (int i = 0; i < object->steps.count; i++)
        if (i != *index)
            kw_steps_append(&steps, &object->steps.at[i]);
    KwObject *next =
        kw_object_with_steps(object, steps, &object->options, work->cancellable, error);
    if (!next)
        g_prefix_error(error, _("a later step needs this one; "));
    return next;
}

KwChange *kw_change_drop_step(guint id, int index) {
    static const KwChangeKind kind = {.size = sizeof(int), .edit = drop_step};
    g_autoptr(GArray) ids = kw_ids_of(id);
    return kw_change_new(&kind, ids, _("Delete Step"), &index);
}

static KwModel *simplify(gconstpointer values, KwWork *work, GError **error) {
    const KwSimplifyGoal *goal = values;
    return kw_model_simplify_objects(work->model, work->ids, *goal, &work->summary, work->progress,
                                     work->cancellable, error);
}

static char *describe_search(const KwWork *work, const KwModel *after) {
    const KwSimplifySummary *summary = &work->summary;
    GString *text = g_string_new(work->ids->len > 1 ? _("No gap has opened between objects.") : "");
    if (summary->gap.width > 0)
        g_string_printf(
            text, _("The largest gap that opened between objects is %s."),
            kw_length_text(kw_number_rounded_up(summary->gap.width, 3), kw_model_units(after))
                .text);
    if (summary->held > 0)
        g_string_append_printf(text,
                               kw_plural(" %d object kept knots to hold a shared edge shut. "
                                         "Simplify the neighbours too, or set the boundary free.",
                                         " %d objects kept knots to hold a shared edge shut. "
                                         "Simplify the neighbours too, or set the boundary free.",
                                         summary->held),
                               summary->held);
    return g_strchug(g_string_free(text, false));
}

static bool same_goal(gconstpointer a, gconstpointer b) {
    return kw_goal_equal(*(const KwSimplifyGoal *)a, *(const KwSimplifyGoal *)b);
}

KwChange *kw_change_simplify(GArray *ids, KwSimplifyGoal goal) {
    static const KwChangeKind kind = {
        .size = sizeof goal, .begin = simplify, .describe = describe_search, .equal = same_goal};
    return kw_change_new(&kind, ids, _("Simplify"), &goal);
}

static char *describe_gap(const KwWork *work, const KwModel *after) {
    return work->summary.gap.width > 0 ? describe_search(work, after) : NULL;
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
                                      .begin = search_by_method,
                                      .edit = set_method,
                                      .describe = describe_gap,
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
                                      .begin = search_by_boundary,
                                      .edit = set_boundary,
                                      .describe = describe_gap};
    return kw_change_new(&kind, ids, _("Boundary Rule"), &boundary);
}
