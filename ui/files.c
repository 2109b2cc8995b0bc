#include "ui/files.h"

#include "core/base/language.h"
#include "core/formats/format.h"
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

void kw_files_show_failure(KwWindow *window, const char *heading, const char *cause) {
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(window), heading, cause);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

// The dialog may outlive the window, and GTK 4.8 would then use the freed parent.
static void part_from_window(GtkWindow *dialog) {
    gtk_window_set_transient_for(dialog, NULL);
}

void kw_files_ask(KwWindow *window, const char *heading, const char *body, const KwAnswers *answers,
                  void (*answered)(KwWindow *window, const char *response)) {
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(window), heading, body));
    adw_message_dialog_add_response(dialog, "cancel", answers->cancel_label);
    if (answers->risky) {
        adw_message_dialog_add_response(dialog, answers->risky, answers->risky_label);
        adw_message_dialog_set_response_appearance(dialog, answers->risky,
                                                   ADW_RESPONSE_DESTRUCTIVE);
    }
    adw_message_dialog_add_response(dialog, answers->safe, answers->safe_label);
    adw_message_dialog_set_response_appearance(dialog, answers->safe, ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, answers->safe);
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect(dialog, "response", G_CALLBACK(part_from_window), NULL);
    g_signal_connect_object(dialog, "response", G_CALLBACK(answered), window, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_opened(gpointer window, const GError *error) {
    if (error)
        kw_files_show_failure(window, _("Could Not Open the File"), error->message);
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

static void on_answer(KwWindow *window, const char *response);

static void explain_failed_save(KwWindow *window, const GError *error) {
    const bool changed = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
    g_autofree char *body =
        g_strconcat(error->message, changed ? " " : "\n\n",
                    changed ? _("Overwriting it loses those changes.")
                            : _("Your work is still open, and no file was changed."),
                    NULL);
    kw_files_ask(window, changed ? _("The File Has Changed") : _("Could Not Save the File"), body,
                 &(KwAnswers){_("_Cancel"), changed ? "overwrite" : NULL, _("_Overwrite"),
                              "save-as", _("Save _As…")},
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

static void on_answer(KwWindow *window, const char *response) {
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
    kw_files_ask(window, _("Save Changes?"), body,
                 &(KwAnswers){_("_Cancel"), "discard", _("_Discard"), "save", _("_Save")},
                 on_answer);
}

void kw_files_start(KwWindow *window, const KwExample *example) {
    let_go(window, (Sequel){.kind = START, .example = example});
}

// NULL, after saying so, for a file that is only on a network.
static char *local_path(KwWindow *window, GFile *file) {
    char *path = g_file_get_path(file);
    if (!path)
        kw_files_show_failure(window, _("Could Not Reach the File"),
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

static void on_chosen(GtkFileChooser *chooser, int response, KwWindow *window) {
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    const bool saving = gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE;
    g_autofree char *path = file && saving ? local_path(window, file) : NULL;
    g_autofree char *name = path ? g_path_get_basename(path) : NULL;
    if (name && !strchr(name, '.')) {
        // The chooser asked about replacing the name as typed, and not this one.
        g_autofree char *typed = path;
        path = g_strconcat(typed, ".", g_object_get_data(G_OBJECT(chooser), "kw-extension"), NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS)) {
            kw_files_show_failure(window, _("The File Exists"),
                                  _("To replace it, give its name with the extension."));
            g_clear_pointer(&path, g_free);
        }
    }

    if (path)
        kw_editor_save(kw_window_editor(window), path, on_saved, window);
    else if (file && !saving)
        kw_files_open_file(window, file);
    else
        forget_sequel(window);
    g_object_unref(chooser);
}

static bool suits(GtkFileChooser *chooser, const KwFormat *format) {
    return gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE
               ? kw_format_writes(format)
               : kw_format_reads(format);
}

// Choosing a format to save in gives the name its extension.
static void on_filter(GtkFileChooser *chooser) {
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    const KwFormat *format = filter ? g_object_get_data(G_OBJECT(filter), "kw-format") : NULL;
    g_autofree char *name = format ? gtk_file_chooser_get_current_name(chooser) : NULL;
    const KwFormat *named = name ? kw_format_for_path(name, NULL) : NULL;
    if (!name || named == format)
        return;
    // An extension can have several parts, as that of an OBJ mesh has.
    for (const char *part = named ? named->extension : NULL; part; part = strchr(part + 1, '.'))
        *strrchr(name, '.') = '\0';
    g_autofree char *renamed = g_strconcat(name, ".", format->extension, NULL);
    gtk_file_chooser_set_current_name(chooser, renamed);
}

// For one format, or for all if it is NULL.
static void add_filter(GtkFileChooser *chooser, const KwFormat *only) {
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_autofree char *name = only ? g_strdup_printf("%s (.%s)", _(only->name), only->extension)
                                 : g_strdup(_("Spline Files"));
    gtk_file_filter_set_name(filter, name);
    g_object_set_data(G_OBJECT(filter), "kw-format", (gpointer)only);
    for (const KwFormat *const *format = kw_formats(); *format; format++) {
        if (only ? only != *format : !suits(chooser, *format))
            continue;
        gtk_file_filter_add_suffix(filter, (*format)->extension);
        if ((*format)->other_extension)
            gtk_file_filter_add_suffix(filter, (*format)->other_extension);
    }
    const bool points =
        !only && gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_OPEN;
    for (const char *const *extension = KW_POINT_EXTENSIONS; points && *extension; extension++)
        gtk_file_filter_add_suffix(filter, *extension);
    gtk_file_chooser_add_filter(chooser, filter);
}

// It frees itself when it is answered.
static GtkFileChooser *new_chooser(KwWindow *window, const char *title,
                                   GtkFileChooserAction action) {
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(
        gtk_file_chooser_native_new(title, GTK_WINDOW(window), action, NULL, NULL));
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), true);
    add_filter(chooser, NULL);
    for (const KwFormat *const *format = kw_formats(); *format; format++)
        if (suits(chooser, *format))
            add_filter(chooser, *format);

    const char *path = kw_editor_path(kw_window_editor(window));
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
    g_autoptr(GFile) folder = file ? g_file_get_parent(file) : NULL;
    if (folder)
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    g_signal_connect_object(chooser, "response", G_CALLBACK(on_chosen), window, 0);
    return chooser;
}

void kw_files_open(KwWindow *window) {
    gtk_native_dialog_show(
        GTK_NATIVE_DIALOG(new_chooser(window, _("Open"), GTK_FILE_CHOOSER_ACTION_OPEN)));
}

void kw_files_save(KwWindow *window, KwSaving saving) {
    KwEditor *editor = kw_window_editor(window);
    const char *path = kw_editor_path(editor);
    const KwFormat *own = path ? kw_format_for_path(path, NULL) : NULL;
    if (saving == KW_SAVE && own && own->complete) {
        kw_editor_save_back(editor, on_saved, window);
        return;
    }

    GtkFileChooser *chooser = new_chooser(window, saving == KW_EXPORT ? _("Export") : _("Save As"),
                                          GTK_FILE_CHOOSER_ACTION_SAVE);
    const char *extension = kw_formats()[saving == KW_EXPORT]->extension;
    g_autofree char *stem = g_strdup(kw_editor_title(editor));
    if (path && strrchr(stem, '.'))
        *strrchr(stem, '.') = '\0';
    g_autofree char *name = g_strconcat(stem, ".", extension, NULL);
    gtk_file_chooser_set_current_name(chooser, name);
    g_signal_connect(chooser, "notify::filter", G_CALLBACK(on_filter), NULL);
    g_object_set_data(G_OBJECT(chooser), "kw-extension", (gpointer)extension);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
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

void kw_files_attach(KwWindow *window) {
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
    g_signal_connect(window, "close-request", G_CALLBACK(on_close), NULL);
}
