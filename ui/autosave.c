#include "ui/autosave.h"

#include "core/base/language.h"
#include "ui/dialogs.h"
#include "ui/draft.h"
#include "ui/worker.h"

// From a change to the writing of its draft. Further changes do not put that off.
enum {
    DELAY_MILLISECONDS = 1000
};

static const char AUTOSAVE[] = "kw-autosave";
static const char ORPHANS[] = "kw-orphans";

typedef struct Writing Writing;

typedef struct {
    KwEditor *editor;
    KwDraft *draft;     // NULL until it is needed, and while `writing` has it
    KwDraft *restoring; // an orphan that is being read
    KwModel *drafted;   // what the draft holds, or is about to
    Writing *writing;
    guint timer;
    bool warned; // of the failure of the last writing
} Autosave;

struct Writing {
    Autosave *autosave; // NULL once the draft is not wanted any more
    KwDraft *draft;
    KwModel *model;
    KwOrigin origin;
    GCancellable *cancellable;
    GError *error;
};

static void drop_draft(Autosave *self) {
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->draft, kw_draft_delete);
    g_clear_pointer(&self->drafted, kw_model_unref);
    if (self->writing) {
        g_cancellable_cancel(self->writing->cancellable);
        self->writing->autosave = NULL;
        self->writing = NULL;
    }
}

static void write_draft(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                        GCancellable *cancellable G_GNUC_UNUSED) {
    Writing *writing = data;
    kw_thread_step_back();
    if (!writing->draft)
        writing->draft = kw_draft_new(&writing->error);
    if (writing->draft)
        kw_draft_write(writing->draft, writing->model, &writing->origin, writing->cancellable,
                       &writing->error);
    g_task_return_boolean(task, true);
}

static void schedule(Autosave *self);

static void conclude(Autosave *self, Writing *writing) {
    self->writing = NULL;
    self->draft = g_steal_pointer(&writing->draft);
    if (writing->error && !self->warned) {
        g_autofree char *changed =
            g_strdup_printf(_("No draft can be kept, so a crash would lose unsaved work (%s)."),
                            writing->error->message);
        kw_editor_notify(self->editor, changed);
    }
    self->warned = writing->error != NULL;
    // If its folder was removed, the next change starts another.
    if (writing->error && self->draft && kw_draft_time(self->draft) == 0)
        g_clear_pointer(&self->draft, kw_draft_delete);
    schedule(self);
}

static void on_written(GObject *source G_GNUC_UNUSED, GAsyncResult *result G_GNUC_UNUSED,
                       gpointer data) {
    Writing *writing = data;
    if (writing->autosave)
        conclude(writing->autosave, writing);
    g_clear_pointer(&writing->draft, kw_draft_delete);
    kw_model_unref(writing->model);
    kw_origin_clear(&writing->origin);
    g_object_unref(writing->cancellable);
    g_clear_error(&writing->error);
    g_free(writing);
    g_application_release(g_application_get_default());
}

// On a thread of its own, so that it neither waits for the editor's work nor holds that up.
static void on_due(gpointer data) {
    Autosave *self = data;
    self->timer = 0;
    g_clear_pointer(&self->drafted, kw_model_unref);
    self->drafted = kw_model_ref(kw_editor_model(self->editor));
    const Writing writing = {.autosave = self,
                             .draft = g_steal_pointer(&self->draft),
                             .model = kw_model_ref(self->drafted),
                             .origin = kw_origin_copy(kw_editor_origin(self->editor)),
                             .cancellable = g_cancellable_new()};
    self->writing = g_memdup2(&writing, sizeof writing);
    g_application_hold(g_application_get_default());
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_written, self->writing);
    g_task_set_task_data(task, self->writing, NULL);
    g_task_run_in_thread(task, write_draft);
}

static void schedule(Autosave *self) {
    if (!self->timer && !self->writing && self->drafted != kw_editor_model(self->editor))
        self->timer = g_timeout_add_once(DELAY_MILLISECONDS, on_due, self);
}

static void on_editor_changed(GObject *window, KwChanged changed) {
    Autosave *self = g_object_get_data(window, AUTOSAVE);
    if (!self || !(changed & KW_CHANGED_MODEL))
        return;
    const bool modified = kw_document_is_modified(kw_editor_document(self->editor));
    if (changed & KW_CHANGED_LOADED || !modified)
        drop_draft(self);
    if (modified)
        schedule(self);
}

static void free_autosave(gpointer data) {
    Autosave *self = data;
    drop_draft(self);
    g_clear_pointer(&self->restoring, kw_draft_leave);
    g_free(self);
}

// A window closes only once its work is saved or discarded.
static void on_unrealize(GObject *window) {
    g_object_set_data(window, AUTOSAVE, NULL);
}

void kw_autosave_attach(KwWindow *window) {
    Autosave *self = g_new0(Autosave, 1);
    self->editor = kw_window_editor(window);
    g_object_set_data_full(G_OBJECT(window), AUTOSAVE, self, free_autosave);
    g_signal_connect(window, "unrealize", G_CALLBACK(on_unrealize), NULL);
    kw_editor_watch(self->editor, window, G_CALLBACK(on_editor_changed));
}

// The orphan becomes the window's draft, so that the work is never without one.
static void on_restored(gpointer window, const GError *error) {
    Autosave *self = g_object_get_data(window, AUTOSAVE);
    if (!self)
        return;
    if (error) {
        g_clear_pointer(&self->restoring, kw_draft_leave);
        kw_dialog_tell(window, _("Could Not Restore the Work"), error->message);
    } else {
        self->draft = g_steal_pointer(&self->restoring);
    }
}

// It takes `window` only if that shows no other file and no work.
static void restore(KwWindow *window, KwDraft *draft) {
    KwEditor *editor = kw_window_editor(window);
    g_auto(KwOrigin) origin = kw_draft_origin(draft);
    const char *path = kw_editor_path(editor);
    if (kw_editor_is_changing(editor) || kw_document_is_modified(kw_editor_document(editor)) ||
        (path && g_strcmp0(path, origin.path) != 0)) {
        window = kw_window_new(gtk_window_get_application(GTK_WINDOW(window)));
        gtk_window_present(GTK_WINDOW(window));
    }
    Autosave *self = g_object_get_data(G_OBJECT(window), AUTOSAVE);
    g_clear_pointer(&self->restoring, kw_draft_leave);
    self->restoring = draft;
    kw_editor_restore(self->editor, kw_draft_path(draft), &origin, on_restored, window);
}

static void offer_next(KwWindow *window);

static void on_answer(gpointer window, const char *response) {
    KwDraft *draft = g_queue_pop_head(g_object_get_data(G_OBJECT(window), ORPHANS));
    if (g_str_equal(response, "restore"))
        restore(window, draft);
    else if (g_str_equal(response, "discard"))
        kw_draft_delete(draft);
    else
        kw_draft_leave(draft);
    offer_next(window);
}

static void offer_next(KwWindow *window) {
    const KwDraft *draft = g_queue_peek_head(g_object_get_data(G_OBJECT(window), ORPHANS));
    if (!draft || !gtk_widget_get_visible(GTK_WIDGET(window)))
        return;
    g_auto(KwOrigin) origin = kw_draft_origin(draft);
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(kw_draft_time(draft));
    // Translators: a day and a time, in the notation of g_date_time_format().
    g_autofree char *when = time ? g_date_time_format(time, _("%-d %B, %R")) : NULL;
    g_autofree char *body =
        when ? g_strdup_printf(
                   _("Knotwork stopped before “%s” was saved. There is a draft from %s."),
                   origin.title, when)
             : g_strdup_printf(_("Knotwork stopped before “%s” was saved. There is a draft."),
                               origin.title);
    kw_dialog_ask(
        window, _("Restore Unsaved Work?"), body,
        &(KwAnswers){_("_Not Now"), "discard", _("_Discard"), "restore", _("_Restore"), NULL, NULL},
        on_answer);
}

static void leave_all(gpointer orphans) {
    g_queue_free_full(orphans, (GDestroyNotify)kw_draft_leave);
}

void kw_autosave_offer(KwWindow *window) {
    GQueue *orphans = g_queue_new();
    g_autoptr(GList) claimed = kw_draft_claim_orphans();
    for (const GList *link = claimed; link; link = link->next)
        g_queue_push_tail(orphans, link->data);
    g_object_set_data_full(G_OBJECT(window), ORPHANS, orphans, leave_all);
    offer_next(window);
}
