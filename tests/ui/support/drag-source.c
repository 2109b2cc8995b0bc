// drag-source FILE: stands in for a file manager. The file can be dragged out of its window, which
// is in the top left corner of the screen. It prints a line once that is there.
#include <gtk/gtk.h>

static gboolean on_first_frame(GtkWidget *window G_GNUC_UNUSED, GdkFrameClock *clock G_GNUC_UNUSED,
                               gpointer data G_GNUC_UNUSED) {
    gdk_display_sync(gdk_display_get_default());
    g_print("ready\n");
    return G_SOURCE_REMOVE;
}

int main(int argc, char **argv) {
    g_return_val_if_fail(argc == 2, 2);
    gtk_init();
    g_autoptr(GFile) file = g_file_new_for_path(argv[1]);
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_FILE, file);
    GtkWidget *window = g_object_new(GTK_TYPE_WINDOW, "decorated", FALSE, "default-width", 100,
                                     "default-height", 100, "child", gtk_label_new("File"), NULL);
    gtk_widget_add_controller(window, g_object_new(GTK_TYPE_DRAG_SOURCE, "content", content, NULL));
    gtk_widget_add_tick_callback(window, on_first_frame, NULL, NULL);
    gtk_window_present(GTK_WINDOW(window));
    while (g_list_model_get_n_items(gtk_window_get_toplevels()) > 0)
        g_main_context_iteration(NULL, TRUE);
    return 0;
}
