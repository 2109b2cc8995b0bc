#include "ui/chooser.h"

#include "core/base/language.h"
#include "core/formats/format.h"
#include "ui/dialogs.h"

typedef struct {
    KwChosen *chosen;
    const KwFormat *suggested; // NULL for opening
} Request;

static const KwFormat *format_chosen(GtkFileChooser *chooser) {
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    return filter ? g_object_get_data(G_OBJECT(filter), "kw-format") : NULL;
}

// NULL, after saying so, if that file exists: the chooser asked about replacing another.
static GFile *with_extension(KwWindow *window, GFile *file, const KwFormat *format) {
    g_autofree char *name = g_file_get_basename(file);
    if (!g_file_peek_path(file) || strchr(name, '.'))
        return g_object_ref(file);
    g_autofree char *path = g_strconcat(g_file_peek_path(file), ".", format->extension, NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return g_file_new_for_path(path);
    kw_dialog_tell(window, _("The File Exists"),
                   _("To replace it, give its name with the extension."));
    return NULL;
}

static void on_response(GtkFileChooser *chooser, int response, KwWindow *window) {
    const Request *request = g_object_get_data(G_OBJECT(chooser), "kw-request");
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    if (file && request->suggested) {
        g_autoptr(GFile) typed = file;
        file = with_extension(window, typed,
                              format_chosen(chooser) ? format_chosen(chooser) : request->suggested);
    }
    request->chosen(window, file);
    g_object_unref(chooser);
}

static bool suits(GtkFileChooser *chooser, const KwFormat *format) {
    return gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE
               ? kw_format_writes(format)
               : kw_format_reads(format);
}

// Choosing a format to save in gives the name its extension.
static void on_filter(GtkFileChooser *chooser) {
    const KwFormat *format = format_chosen(chooser);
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

// For one format, or for all if it is NULL. The chooser owns it.
static GtkFileFilter *add_filter(GtkFileChooser *chooser, const KwFormat *only) {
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
    return filter;
}

// It frees itself when it is answered. `verb` labels its button, unless it is NULL.
static GtkFileChooser *new_chooser(KwWindow *window, const char *title, const char *verb,
                                   Request request) {
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(gtk_file_chooser_native_new(
        title, GTK_WINDOW(window),
        request.suggested ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, verb,
        NULL));
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), true);
    add_filter(chooser, NULL);
    for (const KwFormat *const *format = kw_formats(); *format; format++) {
        GtkFileFilter *filter = suits(chooser, *format) ? add_filter(chooser, *format) : NULL;
        if (*format == request.suggested)
            gtk_file_chooser_set_filter(chooser, filter);
    }

    const char *path = kw_editor_path(kw_window_editor(window));
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
    g_autoptr(GFile) folder = file ? g_file_get_parent(file) : NULL;
    if (folder)
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    g_object_set_data_full(G_OBJECT(chooser), "kw-request", g_memdup2(&request, sizeof request),
                           g_free);
    g_signal_connect_object(chooser, "response", G_CALLBACK(on_response), window, 0);
    return chooser;
}

void kw_choose_to_open(KwWindow *window, KwChosen *chosen) {
    gtk_native_dialog_show(
        GTK_NATIVE_DIALOG(new_chooser(window, _("Open"), NULL, (Request){chosen, NULL})));
}

void kw_choose_to_save(KwWindow *window, bool export, KwChosen *chosen) {
    KwEditor *editor = kw_window_editor(window);
    const char *path = kw_editor_path(editor);
    const KwFormat *own = path ? kw_format_for_path(path, NULL) : NULL;
    const bool alike = export && own && !own->complete && kw_format_writes(own);
    const KwFormat *format = alike ? own : kw_formats()[export];
    GtkFileChooser *chooser = new_chooser(window, export ? _("Export") : _("Save As"),
                                          export ? _("_Export") : NULL, (Request){chosen, format});

    g_autofree char *stem = g_strdup(kw_editor_title(editor));
    char *dot = path ? strrchr(stem, '.') : NULL;
    if (dot)
        *dot = '\0';
    // In its own format, the result must not be offered the name of the original.
    g_autofree char *name = g_strconcat(stem, alike ? "-result." : ".",
                                        alike && dot ? dot + 1 : format->extension, NULL);
    gtk_file_chooser_set_current_name(chooser, name);
    g_signal_connect(chooser, "notify::filter", G_CALLBACK(on_filter), NULL);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
