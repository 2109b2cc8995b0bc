#include "ui/files.h"

#include "core/base/language.h"
#include "core/formats/formats-internal.h"
#include "ui/chooser.h"
#include "ui/dialogs.h"
#include "ui/recent.h"

// What is to happen once the document may be let go of. The window holds at most one.
typedef struct {
    enum {
        CLOSE,
        START,
        OPEN
    } kind;
    const KwExample *example;
    char *path;
} Sequel;

static const char SEQUEL[] = "kw-sequel";

static void free_sequel(gpointer data) {
    g_free(((Sequel *)data)->path);
    g_free(data);
}

static void forget_sequel(KwWindow *window) {
    g_object_set_data(G_OBJECT(window), SEQUEL, NULL);
}

static void on_opened(gpointer window, const GError *error) {
    if (error)
        kw_dialog_tell(window, _("Could Not Open the File"), error->message);
    else
        kw_recent_note(window);
}

static void go_on(KwWindow *window) {
    Sequel *sequel = g_object_steal_data(G_OBJECT(window), SEQUEL);
    if (!sequel)
        return;
    // Whatever is still being worked out belongs to the document that is let go of.
    kw_editor_cancel_work(kw_window_editor(window));
    if (sequel->kind == OPEN)
        kw_editor_open(kw_window_editor(window), sequel->path, on_opened, window);
    else if (sequel->kind == START)
        kw_editor_start(kw_window_editor(window), sequel->example);
    else
        gtk_window_destroy(GTK_WINDOW(window));
    free_sequel(sequel);
}

static bool has_unsaved_work(KwWindow *window) {
    return kw_document_is_modified(kw_editor_document(kw_window_editor(window)));
}

static void on_answer(gpointer window, const char *response);

static void explain_failed_save(KwWindow *window, const GError *error) {
    const bool changed = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
    g_autofree char *body =
        g_strconcat(error->message, changed ? " " : "\n\n",
                    changed ? _("Overwriting it loses those changes.")
                            : _("Your work is still open, and no file was changed."),
                    NULL);
    kw_dialog_ask(window, changed ? _("The File Has Changed") : _("Could Not Save the File"), body,
                  &(KwAnswers){_("_Cancel"), changed ? "overwrite" : NULL, _("_Overwrite"),
                               "save-as", _("Save _As…"), NULL, NULL},
                  on_answer);
}

// After an export the document is still unsaved, and so it stays open.
static void on_saved(gpointer window, const GError *error) {
    if (error) {
        explain_failed_save(window, error);
        return;
    }
    kw_recent_note(window);
    if (has_unsaved_work(window))
        forget_sequel(window);
    go_on(window);
}

static void on_answer(gpointer window, const char *response) {
    KwEditor *editor = kw_window_editor(window);
    if (g_str_equal(response, "overwrite") && kw_editor_path(editor))
        kw_editor_save(editor, kw_editor_path(editor), on_saved, window);
    else if (g_str_equal(response, "save-as"))
        kw_files_save(window, KW_SAVE_AS);
    else if (g_str_equal(response, "save"))
        kw_files_save(window, KW_SAVE);
    else if (g_str_equal(response, "discard"))
        go_on(window);
    else
        forget_sequel(window);
}

// Takes the path of `sequel`.
static void let_go(KwWindow *window, Sequel sequel) {
    const bool asking = g_object_get_data(G_OBJECT(window), SEQUEL) != NULL;
    g_object_set_data_full(G_OBJECT(window), SEQUEL, g_memdup2(&sequel, sizeof sequel),
                           free_sequel);
    if (!has_unsaved_work(window) && !kw_editor_is_editing(kw_window_editor(window))) {
        go_on(window);
        return;
    }
    if (asking)
        return;
    g_autofree char *body =
        g_strdup_printf(_("“%s” has changes that will be lost unless they are saved."),
                        kw_editor_title(kw_window_editor(window)));
    kw_dialog_ask(
        window, _("Save Changes?"), body,
        &(KwAnswers){_("_Cancel"), "discard", _("_Discard"), "save", _("_Save"), NULL, NULL},
        on_answer);
}

void kw_files_start(KwWindow *window, const KwExample *example) {
    let_go(window, (Sequel){.kind = START, .example = example});
}

// NULL, after saying so, for a file that is only on a network.
static char *local_path(KwWindow *window, GFile *file) {
    char *path = g_file_get_path(file);
    if (!path)
        kw_dialog_tell(window, _("Could Not Reach the File"),
                       _("Only local files can be opened and saved."));
    return path;
}

void kw_files_open_file(KwWindow *window, GFile *file) {
    char *path = local_path(window, file);
    if (path)
        let_go(window, (Sequel){.kind = OPEN, .path = path});
}

KwWindow *kw_files_open_in_new_window(GtkApplication *application, GFile *file) {
    KwWindow *window = kw_window_new(application);
    gtk_window_present(GTK_WINDOW(window));
    kw_files_open_file(window, file);
    return window;
}

static void open_chosen(gpointer window, GFile *file) {
    if (file)
        kw_files_open_file(window, file);
}

void kw_files_open(KwWindow *window) {
    kw_choose_to_open(window, open_chosen);
}

static void save_chosen(gpointer window, GFile *file) {
    g_autofree char *path = file ? local_path(window, file) : NULL;
    if (path)
        kw_editor_save(kw_window_editor(window), path, on_saved, window);
    else
        forget_sequel(window);
}

void kw_files_save(KwWindow *window, KwSaving saving) {
    KwEditor *editor = kw_window_editor(window);
    const char *path = kw_editor_path(editor);
    const KwFormat *own = path ? kw_format_for_path(path, NULL) : NULL;
    if (saving == KW_SAVE && own && own->complete)
        kw_editor_save_back(editor, on_saved, window);
    else
        kw_choose_to_save(window, saving == KW_EXPORT, save_chosen);
}

// The first file takes this window, and each other one gets its own.
static gboolean on_drop(KwWindow *window, const GValue *value) {
    const GSList *files = g_value_get_boxed(value);
    for (const GSList *link = files; link; link = link->next) {
        if (link == files)
            kw_files_open_file(window, link->data);
        else
            kw_files_open_in_new_window(gtk_window_get_application(GTK_WINDOW(window)), link->data);
    }
    return files != NULL;
}

static gboolean on_close(KwWindow *window) {
    let_go(window, (Sequel){.kind = CLOSE});
    return true;
}

// Files are looked for only when chosen: one on a lost network drive would hold up the menu.
static void open_recent(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window) {
    const char *path = g_variant_get_bytestring(parameter);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        kw_recent_forget(path);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    kw_files_open_file(window, file);
}

void kw_files_attach(KwWindow *window) {
    static const GActionEntry action = {
        .name = "open-recent", .activate = open_recent, .parameter_type = "ay"};
    g_action_map_add_action_entries(G_ACTION_MAP(window), &action, 1, window);
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
    g_signal_connect(window, "close-request", G_CALLBACK(on_close), NULL);
}
