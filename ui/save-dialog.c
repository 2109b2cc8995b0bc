#include "ui/save-dialog.h"

#include "core/base/language.h"
#include "ui/dialogs.h"

// A window holds at most one.
typedef struct {
    GtkFileChooser *chooser;
    KwFormatOf *format_of;
    KwChosen *chosen;
    const char *offered; // the format of the name that the dialog was last given
    char *answered;      // the path that it gave back, and has asked about if that exists
    char *path;          // to be written
} Saving;

static const char SAVING[] = "kw-saving";
static const char FORMAT[] = "kw-format";

static Saving *saving_of(gpointer window) {
    return g_object_get_data(window, SAVING);
}

static void free_saving(gpointer data) {
    Saving *saving = data;
    g_object_unref(saving->chooser);
    g_free(saving->answered);
    g_free(saving->path);
    g_free(saving);
}

void kw_chooser_add_format(GtkFileChooser *chooser, GtkFileFilter *filter, const char *format) {
    g_object_set_data(G_OBJECT(filter), FORMAT, (gpointer)format);
    gtk_file_chooser_add_filter(chooser, filter);
}

static const char *format_chosen(GtkFileChooser *chooser) {
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    return filter ? g_object_get_data(G_OBJECT(filter), FORMAT) : NULL;
}

static void finish(gpointer window, GFile *file) {
    KwChosen *chosen = saving_of(window)->chosen;
    g_object_set_data(window, SAVING, NULL);
    chosen(window, file);
}

static void on_replace(gpointer window, const char *response) {
    g_autoptr(GFile) file = g_file_new_for_path(saving_of(window)->path);
    finish(window, g_str_equal(response, "replace") ? file : NULL);
}

static void take_format(gpointer window, const char *format) {
    Saving *saving = saving_of(window);
    saving->path = kw_name_in_format(saving->answered, format, saving->format_of);
    if (g_str_equal(saving->path, saving->answered) ||
        !g_file_test(saving->path, G_FILE_TEST_EXISTS)) {
        on_replace(window, "replace");
        return;
    }
    g_autofree char *name = g_filename_display_basename(saving->path);
    g_autofree char *body = g_strdup_printf(
        _("In the chosen format the file is called “%s”, and one of that name exists."), name);
    kw_dialog_ask(window, _("Replace the File?"), body,
                  &(KwAnswers){.cancel_label = _("_Cancel"),
                               .risky = "replace",
                               .risky_label = _("_Replace")},
                  on_replace);
}

static void on_format(gpointer window, const char *response) {
    if (g_str_equal(response, "cancel"))
        finish(window, NULL);
    else
        take_format(window, response);
}

static void ask_for_format(gpointer window, const char *named, const char *chosen) {
    const Saving *saving = saving_of(window);
    g_autofree char *name = g_filename_display_basename(saving->answered);
    g_autofree char *body =
        g_strdup_printf(_("The name “%s” does not match the chosen format, %s."), name,
                        gtk_file_filter_get_name(gtk_file_chooser_get_filter(saving->chooser)));
    // Translators: %s is an extension, such as stl.
    g_autofree char *by_name = g_strdup_printf(_("Write .%s"), named);
    g_autofree char *by_filter = g_strdup_printf(_("Write .%s"), chosen);
    kw_dialog_ask(window, _("Which Format?"), body,
                  &(KwAnswers){.cancel_label = _("_Cancel"),
                               .other = named,
                               .other_label = by_name,
                               .safe = chosen,
                               .safe_label = by_filter},
                  on_format);
}

static void on_response(GtkFileChooser *chooser, int response, gpointer window) {
    Saving *saving = saving_of(window);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    saving->answered = file ? g_file_get_path(file) : NULL;
    if (!saving->answered) {
        finish(window, file);
        return;
    }
    const char *chosen = format_chosen(chooser);
    const char *meant =
        kw_format_meant(saving->answered, saving->offered, chosen, saving->format_of);
    if (meant)
        take_format(window, meant);
    else
        ask_for_format(window, saving->format_of(saving->answered), chosen);
}

// In GTK's own dialog the name follows the filter, for the user to see.
static void on_filter(GtkFileChooser *dialog, GParamSpec *property G_GNUC_UNUSED, gpointer window) {
    Saving *saving = saving_of(window);
    const char *format = format_chosen(dialog);
    if (!saving || !format || !gtk_widget_get_visible(GTK_WIDGET(dialog)))
        return;
    g_autofree char *name = gtk_file_chooser_get_current_name(dialog);
    g_autofree char *renamed = kw_name_in_format(name, format, saving->format_of);
    saving->offered = format;
    if (*name)
        gtk_file_chooser_set_current_name(dialog, renamed);
}

// A native chooser does not pass on the notifications of that dialog.
static void follow_filter(gpointer window) {
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (const GList *link = windows; link; link = link->next)
        if (GTK_IS_FILE_CHOOSER(link->data) && gtk_widget_get_visible(link->data) &&
            gtk_window_get_transient_for(link->data) == window)
            g_signal_connect_object(link->data, "notify::filter", G_CALLBACK(on_filter), window, 0);
}

void kw_save_dialog_show(gpointer window, GtkFileChooser *chooser, const char *name,
                         KwFormatOf *format_of, KwChosen *chosen) {
    if (saving_of(window)) {
        g_object_unref(chooser);
        return;
    }
    Saving *saving = g_new(Saving, 1);
    *saving = (Saving){
        .chooser = chooser, .format_of = format_of, .chosen = chosen, .offered = format_of(name)};
    g_object_set_data_full(window, SAVING, saving, free_saving);

    g_autoptr(GListModel) filters = gtk_file_chooser_get_filters(chooser);
    for (guint i = 0; i < g_list_model_get_n_items(filters); i++) {
        g_autoptr(GtkFileFilter) filter = g_list_model_get_item(filters, i);
        if (g_strcmp0(g_object_get_data(G_OBJECT(filter), FORMAT), saving->offered) == 0)
            gtk_file_chooser_set_filter(chooser, filter);
    }
    gtk_file_chooser_set_current_name(chooser, name);
    g_signal_connect_object(chooser, "response", G_CALLBACK(on_response), window, 0);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), true);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
    follow_filter(window);
}
