#include "ui/chooser.h"

#include "core/base/language.h"
#include "core/formats/formats-internal.h"

static bool suits(GtkFileChooser *chooser, const KwFormat *format) {
    return gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE
               ? kw_format_writes(format)
               : kw_format_reads(format);
}

// For one format, or for all if it is NULL.
static void add_filter(GtkFileChooser *chooser, const KwFormat *only) {
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_autofree char *name = only ? g_strdup_printf("%s (.%s)", _(only->name), only->extension)
                                 : g_strdup(_("Spline Files"));
    gtk_file_filter_set_name(filter, name);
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
    kw_chooser_add_format(chooser, filter, only ? only->extension : NULL);
}

// `verb` labels its button, unless it is NULL.
static GtkFileChooser *new_chooser(KwWindow *window, const char *title, const char *verb,
                                   GtkFileChooserAction action) {
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(
        gtk_file_chooser_native_new(title, GTK_WINDOW(window), action, verb, NULL));
    add_filter(chooser, NULL);
    for (const KwFormat *const *format = kw_formats(); *format; format++)
        if (suits(chooser, *format))
            add_filter(chooser, *format);

    const char *path = kw_editor_path(kw_window_editor(window));
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
    g_autoptr(GFile) folder = file ? g_file_get_parent(file) : NULL;
    if (folder)
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    return chooser;
}

static void on_opening(GtkFileChooser *chooser, int response, KwWindow *window) {
    KwChosen *const *chosen = g_object_get_data(G_OBJECT(chooser), "kw-chosen");
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    (*chosen)(window, file);
    g_object_unref(chooser);
}

void kw_choose_to_open(KwWindow *window, KwChosen *chosen) {
    GtkFileChooser *chooser = new_chooser(window, _("Open"), NULL, GTK_FILE_CHOOSER_ACTION_OPEN);
    g_object_set_data_full(G_OBJECT(chooser), "kw-chosen", g_memdup2(&chosen, sizeof chosen),
                           g_free);
    g_signal_connect_object(chooser, "response", G_CALLBACK(on_opening), window, 0);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), true);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void kw_choose_to_save(KwWindow *window, bool export, KwChosen *chosen) {
    KwEditor *editor = kw_window_editor(window);
    const char *path = kw_editor_path(editor);
    const KwFormat *own = path ? kw_format_for_path(path, NULL) : NULL;
    const bool alike = export && own && !own->complete && kw_format_writes(own);
    const KwFormat *format = alike ? own : kw_formats()[export];
    GtkFileChooser *chooser =
        new_chooser(window, export ? _("Export") : _("Save As"), export ? _("_Export") : NULL,
                    GTK_FILE_CHOOSER_ACTION_SAVE);

    g_autofree char *stem = g_strdup(kw_editor_title(editor));
    char *dot = path ? strrchr(stem, '.') : NULL;
    if (dot)
        *dot = '\0';
    // In its own format, the result must not be offered the name of the original.
    g_autofree char *name = g_strconcat(stem, alike ? "-result." : ".",
                                        alike && dot ? dot + 1 : format->extension, NULL);
    kw_save_dialog_show(window, chooser, name, kw_model_format_of, chosen);
}
