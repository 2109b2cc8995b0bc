#include "core/document/change-private.h"

#include "core/base/fail.h"
#include "core/base/parallel.h"
#include "core/document/instances.h"
#include "core/document/notes.h"
#include "core/document/steps.h"

#include <string.h>

struct KwChange {
    const KwChangeKind *kind;
    char *label;
    GArray *ids;
    gpointer values;
};

GArray *kw_ids_of(guint id) {
    GArray *ids = g_array_new(false, false, sizeof(guint));
    return g_array_append_val(ids, id);
}

KwChange *kw_change_new(const KwChangeKind *kind, GArray *ids, const char *label,
                        gconstpointer values) {
    const KwChange change = {kind, g_strdup(label), g_array_copy(ids),
                             g_memdup2(values, kind->size)};
    return g_memdup2(&change, sizeof change);
}

void kw_change_free(KwChange *change) {
    if (change->kind->clear)
        change->kind->clear(change->values);
    g_free(change->values);
    g_free(change->label);
    g_array_unref(change->ids);
    g_free(change);
}

const char *kw_change_label(const KwChange *change) {
    return change->label;
}

bool kw_change_same_kind(const KwChange *a, const KwChange *b) {
    return a->kind == b->kind;
}

static bool same_bytes(gconstpointer a, gconstpointer b, size_t size) {
    return size == 0 || memcmp(a, b, size) == 0;
}

bool kw_change_equal(const KwChange *a, const KwChange *b) {
    return kw_change_same_kind(a, b) && a->ids->len == b->ids->len &&
           same_bytes(a->ids->data, b->ids->data, a->ids->len * sizeof(guint)) &&
           (a->kind->equal ? a->kind->equal(a->values, b->values)
                           : same_bytes(a->values, b->values, a->kind->size));
}

void kw_outcome_clear(KwOutcome *outcome) {
    g_clear_pointer(&outcome->model, kw_model_unref);
    g_clear_pointer(&outcome->note, g_free);
    g_clear_pointer(&outcome->joins, g_free);
}

const GArray *kw_work_carried(const KwWork *work, const KwObject *object) {
    return work->carried ? g_hash_table_lookup(work->carried, GUINT_TO_POINTER(object->id)) : NULL;
}

void kw_model_put_named_anew(KwModel *model, const KwObject *object) {
    g_autofree char *name = kw_model_unused_name(model, object->name);
    g_autoptr(KwObject) named = kw_object_renamed(object, name);
    kw_model_put(model, named);
}

// What has become of one object.
typedef struct {
    KwWork work;
    KwObject *object;
    GError *error;
} Edited;

typedef struct {
    const KwChange *change;
    const KwWork *work;
    const KwModel *model;
    Edited *edited; // for each id
    gint done;
} Editing;

static void edit_share(KwShare share, gpointer data) {
    Editing *editing = data;
    const KwChange *change = editing->change;
    const KwWork *work = editing->work;
    for (size_t i = share.from; i < share.to; i++) {
        Edited *edited = &editing->edited[i];
        const KwObject *object = kw_model_find(editing->model, g_array_index(work->ids, guint, i));
        if (!object)
            continue;
        edited->work = *work;
        edited->work.added = g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
        if (!g_cancellable_set_error_if_cancelled(work->cancellable, &edited->error))
            edited->object =
                change->kind->edit(change->values, object, &edited->work, &edited->error);
        if (!edited->object) {
            if (change->ids->len > 1)
                g_prefix_error(&edited->error, "%s: ", object->name);
            return;
        }
        const gint64 done = g_atomic_int_add(&editing->done, 1) + 1;
        if (work->progress)
            g_atomic_int_set(&work->progress->done,
                             (int)(done * KW_SIMPLIFY_DONE / work->ids->len));
    }
}

// Edits the objects of `model` in it, and appends their notes. The first refusal counts.
static bool edit_each(const KwChange *change, const KwWork *work, KwModel *model, GString *notes,
                      GError **error) {
    g_autofree Edited *all = g_new0(Edited, work->ids->len + 1);
    kw_parallel_for(work->ids->len, KW_PIECE_WORK, edit_share,
                    &(Editing){change, work, model, all, 0});
    bool failed = false;
    for (const Edited *edited = all; edited < all + work->ids->len; edited++) {
        g_autoptr(KwObject) object = edited->object;
        g_autoptr(GPtrArray) added = edited->work.added;
        g_autofree char *note = edited->work.note;
        if (edited->error)
            g_propagate_error(failed ? NULL : error, edited->error);
        failed |= edited->error != NULL;
        if (failed || !object)
            continue;
        kw_model_put(model, object);
        for (guint k = 0; k < added->len; k++)
            (change->kind->place ? change->kind->place : kw_model_put_named_anew)(model,
                                                                                  added->pdata[k]);
        if (note && !g_str_equal(note, notes->str))
            g_string_append_printf(notes, notes->len ? "\n%s" : "%s", note);
    }
    return !failed;
}

static bool same_objects(const KwModel *a, const KwModel *b) {
    bool same = kw_model_count(a) == kw_model_count(b);
    for (int i = 0; same && i < kw_model_count(a); i++)
        same = kw_model_object(a, i) == kw_model_object(b, i);
    return same;
}

// Appends to the ids of `work` the others that something is asked of.
static void add_neighbours(const KwWork *work) {
    g_autofree bool *marks = kw_model_marks(work->model, work->ids);
    for (int i = 0; i < kw_model_count(work->model); i++) {
        const KwObject *object = kw_model_object(work->model, i);
        if (!marks[i] && kw_work_carried(work, object))
            g_array_append_vals(work->ids, &object->id, 1);
    }
}

static KwModel *work_out(const KwChange *change, KwWork *work, GString *notes, GError **error) {
    const KwChangeKind *kind = change->kind;
    g_autoptr(KwModel) next =
        kind->begin ? kind->begin(change->values, work, error) : kw_model_copy(work->model);
    g_autofree char *note = g_steal_pointer(&work->note);
    g_string_assign(notes, note ? note : "");
    const bool done = next && (!kind->edit || edit_each(change, work, next, notes, error));
    g_clear_pointer(&work->alone, g_free);
    if (!done)
        return NULL;
    if (same_objects(work->model, next))
        return kw_fail_null(error, KW_ERROR_REFUSED, "%s changes nothing here", change->label);
    return g_steal_pointer(&next);
}

KwOutcome kw_change_apply(const KwChange *change, const KwModel *model,
                          KwSimplifyProgress *progress, GCancellable *cancellable, GError **error) {
    const KwChangeKind *kind = change->kind;
    g_autoptr(KwModel) sewn = kw_model_sewn(model);
    g_autoptr(GArray) none = g_array_new(false, false, sizeof(guint));
    g_autoptr(GArray) chosen =
        kind->for_parts ? kw_model_with_twins(sewn, change->ids) : g_array_ref(change->ids);
    g_auto(KwTwins) twins = kw_twins_of(sewn, kind->for_parts ? chosen : none);
    KwWork work = {.model = sewn,
                   .chosen = chosen,
                   .ids = kind->for_parts ? twins.ids : chosen,
                   .directions = kw_model_directions(sewn, chosen),
                   .progress = progress,
                   .cancellable = cancellable};
    g_autoptr(GHashTable) carried = kind->carry ? kind->carry(change->values, &work) : NULL;
    work.carried = carried;
    if (carried)
        add_neighbours(&work);
    g_autoptr(GString) notes = g_string_new(NULL);
    g_autoptr(KwModel) next = work_out(change, &work, notes, error);
    if (!next)
        return (KwOutcome){.spot = work.spot};

    // Before the other instances follow, which have the same gaps.
    const KwGap gap = kind->tells_joins ? kw_model_opened(sewn, next, cancellable) : (KwGap){0};
    kw_twins_follow(&twins, next);
    g_autofree char *joins =
        kind->tells_joins ? kw_note_on_joins(sewn, next, change->ids, &gap) : NULL;
    g_autofree char *described = kind->describe ? kind->describe(&work, next) : NULL;
    if (kind->describe)
        g_string_assign(notes, described ? described : "");
    if (joins)
        g_string_append_printf(notes, notes->len ? "\n%s" : "%s", joins);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return (KwOutcome){0};
    return (KwOutcome){kw_model_sewn(next),
                       g_strdup(notes->len ? notes->str : NULL),
                       work.summary,
                       g_steal_pointer(&joins),
                       gap,
                       work.spot};
}
