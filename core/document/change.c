#include "core/document/change.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/base/parallel.h"
#include "core/document/steps.h"
#include "core/edit/steps/text.h"
#include "core/spline/spline-private.h"

#include <string.h>

// The next version of `object`, which may be `object` itself.
typedef KwObject *Edit(const KwChange *change, const KwObject *object, GCancellable *cancellable,
                       GError **error);

// As kw_change_apply().
typedef KwModel *Apply(KwChange *change, const KwModel *model, GCancellable *cancellable,
                       GError **error);

struct KwChange {
    char *label;
    GArray *ids;
    Apply *apply;
    Edit *edit; // for edit_each()
    gint done;

    // What one kind of change or another needs.
    KwStep step;
    KwObject *added;
    char *text;
    int index;
    int directions; // see kw_step_passes_over()
    bool hidden, together;
    double point[3], weight;
    KwProjectOptions options;
    bool sets_method; // else the boundary rule
    KwDerivation derivation;
    KwSimplifyGoal goal;
    KwSimplifyProgress progress;
    KwSimplifySummary summary;
};

GArray *kw_ids_of(guint id) {
    GArray *ids = g_array_new(false, false, sizeof(guint));
    return g_array_append_val(ids, id);
}

static const KwObject *object_of(const KwChange *change, const KwModel *model, size_t index) {
    return kw_model_find(model, g_array_index(change->ids, guint, index));
}

static gpointer blame(const KwChange *change, const KwObject *object, GError **error) {
    if (change->ids->len > 1)
        g_prefix_error(error, "%s: ", object->name);
    return NULL;
}

static gpointer refuse_as_idle(const KwChange *change, GError **error) {
    return kw_fail_null(error, KW_ERROR_REFUSED, "%s changes nothing here", change->label);
}

typedef struct {
    KwChange *change;
    const KwModel *model;
    GCancellable *cancellable;
    KwObject **objects; // for each id
    GError *errors[KW_MAX_PIECES];
} Editing;

static void edit_share(KwShare share, gpointer data) {
    Editing *editing = data;
    KwChange *change = editing->change;
    GError **error = &editing->errors[share.number];
    for (size_t i = share.from; i < share.to && !*error; i++, g_atomic_int_inc(&change->done)) {
        const KwObject *object = object_of(change, editing->model, i);
        if (object &&
            !(editing->objects[i] = change->edit(change, object, editing->cancellable, error)))
            blame(change, object, error);
    }
}

// Edits the objects of `prepared`, which is `model` or has been made from it.
static KwModel *edit_from(KwChange *change, const KwModel *model, const KwModel *prepared,
                          GCancellable *cancellable, GError **error) {
    g_autofree KwObject **objects = g_new0(KwObject *, change->ids->len + 1);
    Editing editing = {change, prepared, cancellable, objects, {NULL}};
    const int shares = kw_parallel_for(change->ids->len, KW_PIECE_WORK, edit_share, &editing);

    g_autoptr(KwModel) next = kw_model_copy(prepared);
    bool changed = false;
    for (guint i = 0; i < change->ids->len; i++) {
        g_autoptr(KwObject) edited = objects[i];
        changed |= edited && edited != object_of(change, model, i);
        if (edited)
            kw_model_put(next, edited);
    }
    bool failed = false;
    for (int i = 0; i < shares; i++) {
        if (editing.errors[i])
            g_propagate_error(failed ? NULL : error, editing.errors[i]);
        failed |= editing.errors[i] != NULL;
    }
    if (failed)
        return NULL;
    return changed ? g_steal_pointer(&next) : refuse_as_idle(change, error);
}

static KwModel *edit_each(KwChange *change, const KwModel *model, GCancellable *cancellable,
                          GError **error) {
    return edit_from(change, model, model, cancellable, error);
}

static KwChange *change_of(GArray *ids, const char *label, KwChange values) {
    KwChange *change = g_memdup2(&values, sizeof values);
    change->label = g_strdup(label);
    change->ids = g_array_ref(ids);
    change->apply = values.apply ? values.apply : edit_each;
    return change;
}

static KwChange *change_of_one(guint id, const char *label, KwChange values) {
    g_autoptr(GArray) ids = kw_ids_of(id);
    return change_of(ids, label, values);
}

void kw_change_free(KwChange *change) {
    g_free(change->label);
    g_array_unref(change->ids);
    g_clear_pointer(&change->added, kw_object_unref);
    g_free(change->text);
    g_free(change->derivation.name);
    g_free(change->derivation.text);
    g_free(change->derivation.note);
    g_free(change);
}

const char *kw_change_label(const KwChange *change) {
    return change->label;
}

static KwObject *reproject(const KwObject *object, KwSteps steps, KwProjectOptions options,
                           GCancellable *cancellable, GError **error) {
    return kw_object_with_steps(object, steps, &options, cancellable, error);
}

static KwObject *add_step(const KwChange *change, const KwObject *object, GCancellable *cancellable,
                          GError **error) {
    return kw_step_passes_over(&change->step, object, change->directions)
               ? kw_object_ref(object)
               : kw_object_plus_step(object, &change->step, cancellable, error);
}

static KwModel *step_each(KwChange *change, const KwModel *model, GCancellable *cancellable,
                          GError **error) {
    change->directions = kw_model_directions(model, change->ids);
    KwModel *next = edit_each(change, model, cancellable, error);
    g_free(change->derivation.note);
    change->derivation.note = next ? kw_model_seam_note(model, next) : NULL;
    return next;
}

KwChange *kw_change_step(GArray *ids, const KwStep *step) {
    if (step->kind == KW_STEP_SIMPLIFY)
        return kw_change_simplify(ids, step->goal);
    g_autofree char *text = kw_step_to_text(step);
    g_autofree char *label = g_strdup_printf("“%s”", text);
    return change_of(ids, label, (KwChange){.apply = step_each, .edit = add_step, .step = *step});
}

static KwObject *drop_step(const KwChange *change, const KwObject *object,
                           GCancellable *cancellable, GError **error) {
    g_auto(KwSteps) steps = {0};
    for (int i = 0; i < object->steps.count; i++)
        if (i != change->index)
            kw_steps_append(&steps, &object->steps.at[i]);
    KwObject *next = reproject(object, steps, object->options, cancellable, error);
    if (!next)
        g_prefix_error(error, _("a later step needs this one; "));
    return next;
}

KwChange *kw_change_drop_step(guint id, int index) {
    return change_of_one(id, _("Delete Step"), (KwChange){.edit = drop_step, .index = index});
}

static KwProjectOptions options_for(const KwObject *object, gconstpointer data) {
    const KwChange *change = data;
    KwProjectOptions options = object->options;
    if (change->sets_method)
        options.method = change->options.method;
    else
        options.boundary = change->options.boundary;
    return options;
}

static KwModel *simplify_again(KwChange *change, const KwModel *model, GCancellable *cancellable,
                               GError **error) {
    g_autoptr(KwModel) searched = kw_model_simplify_again(model, change->ids, options_for, change,
                                                          &change->summary.gap, cancellable, error);
    return searched ? edit_from(change, model, searched, cancellable, error) : NULL;
}

static KwObject *set_option(const KwChange *change, const KwObject *object,
                            GCancellable *cancellable, GError **error) {
    const KwProjectOptions options = options_for(object, change);
    if (kw_options_equal(options, object->options))
        return kw_object_ref(object);
    return reproject(object, object->steps, options, cancellable, error);
}

KwChange *kw_change_method(GArray *ids, KwMethod method) {
    return change_of(ids, _("Method"),
                     (KwChange){.apply = simplify_again,
                                .edit = set_option,
                                .options.method = method,
                                .sets_method = true});
}

KwChange *kw_change_boundary(GArray *ids, KwBoundary boundary) {
    return change_of(
        ids, _("Boundary Rule"),
        (KwChange){.apply = simplify_again, .edit = set_option, .options.boundary = boundary});
}

static KwModel *simplify(KwChange *change, const KwModel *model, GCancellable *cancellable,
                         GError **error) {
    g_autoptr(KwModel) searched = kw_model_simplify(
        model, change->ids, change->goal, &change->summary, &change->progress, cancellable, error);
    return searched ? edit_from(change, model, searched, cancellable, error) : NULL;
}

static KwObject *keep(const KwChange *change G_GNUC_UNUSED, const KwObject *object,
                      GCancellable *cancellable G_GNUC_UNUSED, GError **error G_GNUC_UNUSED) {
    return kw_object_ref(object);
}

KwChange *kw_change_simplify(GArray *ids, KwSimplifyGoal goal) {
    return change_of(ids, _("Simplify"), (KwChange){.apply = simplify, .edit = keep, .goal = goal});
}

const KwSimplifySummary *kw_change_summary(const KwChange *change) {
    return change->apply == simplify ? &change->summary : NULL;
}

static KwModel *derive(KwChange *change, const KwModel *model, GCancellable *cancellable,
                       GError **error) {
    g_autoptr(KwModel) next = kw_model_copy(model);
    for (guint i = 0; i < change->ids->len; i++, g_atomic_int_inc(&change->done)) {
        const KwObject *object = object_of(change, model, i);
        if (object &&
            !change->derivation.derive(&change->derivation, object, next, cancellable, error))
            return blame(change, object, error);
    }
    return g_steal_pointer(&next);
}

KwChange *kw_change_derive(GArray *ids, const char *label, KwDerivation derivation) {
    return change_of(ids, label, (KwChange){.apply = derive, .derivation = derivation});
}

char *kw_change_outcome(const KwChange *change, const char *units) {
    const KwSimplifySummary *summary = &change->summary;
    if (change->apply != simplify && summary->gap.width == 0)
        return g_strdup(change->derivation.note);
    GString *text =
        g_string_new(change->ids->len > 1 ? _("No gap has opened between objects.") : "");
    if (summary->gap.width > 0)
        g_string_printf(text, _("The largest gap that opened between objects is %s."),
                        kw_length_text(kw_number_rounded_up(summary->gap.width, 3), units).text);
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

static KwObject *settle(const KwObject *object, const KwSpline *original) {
    return kw_object_is_edited(object) ? kw_object_with_original(object, original)
                                       : kw_object_ref(object);
}

static KwObject *accept_result(const KwChange *change G_GNUC_UNUSED, const KwObject *object,
                               GCancellable *cancellable G_GNUC_UNUSED,
                               GError **error G_GNUC_UNUSED) {
    return settle(object, object->result);
}

static KwObject *revert(const KwChange *change G_GNUC_UNUSED, const KwObject *object,
                        GCancellable *cancellable G_GNUC_UNUSED, GError **error G_GNUC_UNUSED) {
    return settle(object, object->original);
}

KwChange *kw_change_accept(GArray *ids) {
    return change_of(ids, _("Accept"), (KwChange){.edit = accept_result});
}

KwChange *kw_change_revert(GArray *ids) {
    return change_of(ids, _("Revert"), (KwChange){.edit = revert});
}

static bool same_place(const double a[3], const double b[3]) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static KwObject *set_point(const KwChange *change, const KwObject *object,
                           GCancellable *cancellable G_GNUC_UNUSED, GError **error) {
    const int count = kw_spline_point_count(object->result);
    double old[3];
    if (change->index >= count ||
        (kw_spline_point(object->result, change->index, old) == change->weight &&
         same_place(old, change->point)))
        return kw_object_ref(object);

    g_autoptr(KwSpline) spline =
        kw_spline_with_point(object->result, change->index, change->point, change->weight, error);
    for (int i = 0; spline && change->together && i < count; i++) {
        double point[3];
        kw_spline_point(spline, i, point);
        if (same_place(point, old))
            memcpy(spline->points + (size_t)i * spline->dimension, change->point,
                   spline->dimension * sizeof(double));
    }
    return spline ? kw_object_with_original(object, spline) : NULL;
}

KwChange *kw_change_point(guint id, int index, const double point[3], double weight,
                          bool together) {
    return change_of_one(id, _("Edit Control Point"),
                         (KwChange){.edit = set_point,
                                    .index = index,
                                    .together = together,
                                    .point = {point[0], point[1], point[2]},
                                    .weight = weight});
}

static KwObject *set_name(const KwChange *change, const KwObject *object,
                          GCancellable *cancellable G_GNUC_UNUSED, GError **error) {
    if (*change->text == '\0')
        return kw_fail_null(error, KW_ERROR_REFUSED, "a name cannot be empty");
    return g_str_equal(object->name, change->text) ? kw_object_ref(object)
                                                   : kw_object_renamed(object, change->text);
}

KwChange *kw_change_rename(guint id, const char *name) {
    char *text = g_strdup(name);
    return change_of_one(id, _("Rename"), (KwChange){.edit = set_name, .text = g_strstrip(text)});
}

static KwObject *set_hidden(const KwChange *change, const KwObject *object,
                            GCancellable *cancellable G_GNUC_UNUSED, GError **error G_GNUC_UNUSED) {
    if (object->hidden == change->hidden)
        return kw_object_ref(object);
    KwObject *copy = kw_object_copy(object);
    copy->hidden = change->hidden;
    return copy;
}

KwChange *kw_change_hide(GArray *ids, bool hidden) {
    return change_of(ids, hidden ? _("Hide") : _("Show"),
                     (KwChange){.edit = set_hidden, .hidden = hidden});
}

static KwModel *remove_all(KwChange *change, const KwModel *model,
                           GCancellable *cancellable G_GNUC_UNUSED, GError **error) {
    g_autoptr(KwModel) next = kw_model_copy(model);
    for (guint i = change->ids->len; i-- > 0;)
        kw_model_remove(next, g_array_index(change->ids, guint, i));
    return kw_model_count(next) < kw_model_count(model) ? g_steal_pointer(&next)
                                                        : refuse_as_idle(change, error);
}

KwChange *kw_change_delete(GArray *ids) {
    return change_of(ids, _("Delete"), (KwChange){.apply = remove_all});
}

static KwModel *add(KwChange *change, const KwModel *model, GCancellable *cancellable G_GNUC_UNUSED,
                    GError **error G_GNUC_UNUSED) {
    g_autofree char *name = kw_model_unused_name(model, change->added->name);
    g_autoptr(KwObject) named = kw_object_renamed(change->added, name);
    KwModel *next = kw_model_copy(model);
    kw_model_put(next, named);
    return next;
}

KwChange *kw_change_add(const KwObject *object) {
    g_autofree char *label = g_strdup_printf(_("Add %s"), object->name);
    return change_of_one(object->id, label,
                         (KwChange){.apply = add, .added = kw_object_ref(object)});
}

KwModel *kw_change_apply(KwChange *change, const KwModel *model, GCancellable *cancellable,
                         GError **error) {
    return change->apply(change, model, cancellable, error);
}

double kw_change_progress(const KwChange *change) {
    if (change->apply == simplify)
        return (double)g_atomic_int_get(&change->progress.done) / KW_SIMPLIFY_DONE;
    return (double)g_atomic_int_get(&change->done) / MAX(change->ids->len, 1);
}
