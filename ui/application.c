#include "ui/application.h"

#include "core/base/language.h"
#include "core/base/parallel.h"
#include "render/gl/painter.h"
#include "ui/actions/catalogue.h"
#include "ui/autosave.h"
#include "ui/files.h"
#include "ui/lessons/window.h"
#include "ui/pictures.h"
#include "ui/recent.h"
#include "ui/settings.h"
#include "ui/shortcuts.h"
#include "ui/worker.h"

// Where OpenGL runs on the processor, GTK draws its own widgets several times faster with cairo.
static void choose_renderer(void) {
    GdkDisplay *display = gdk_display_get_default();
    g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, NULL);
    if (g_getenv("GSK_RENDERER") || !context || !gdk_gl_context_realize(context, NULL))
        return;
    gdk_gl_context_make_current(context);
    // As GSK_RENDERER does, but the environment cannot be changed safely once threads run.
    if (kw_opengl_is_software())
        g_object_set_data(G_OBJECT(display), "gsk-renderer", (gpointer) "cairo");
    gdk_gl_context_clear_current();
}

// The window knows none of these parts, some of which open further windows.
static void on_window_added(GtkApplication *application G_GNUC_UNUSED, GtkWindow *added) {
    gtk_window_set_icon_name(added, KW_APPLICATION_ID);
    if (!KW_IS_WINDOW(added))
        return;
    KwWindow *window = KW_WINDOW(added);
    kw_document_actions_attach(window);
    kw_object_actions_attach(window);
    kw_tool_actions_attach(window);
    kw_view_actions_attach(window);
    kw_shortcuts_attach(window);
    kw_files_attach(window);
    kw_pictures_attach(window);
    kw_lessons_attach(window);
    kw_autosave_attach(window);
    kw_recent_attach(window);
    kw_settings_attach(window);
}

static void on_activate(GtkApplication *application) {
    KwWindow *window = kw_window_new(application);
    kw_editor_start(kw_window_editor(window), kw_examples());
    gtk_window_present(GTK_WINDOW(window));
    kw_autosave_offer(window);
}

static void on_open(GtkApplication *application, GFile **files, int count) {
    KwWindow *last = NULL;
    for (int i = 0; i < count; i++)
        last = kw_files_open_in_new_window(application, files[i]);
    kw_autosave_offer(last);
}

static int on_options(GApplication *application G_GNUC_UNUSED, GVariantDict *options) {
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("knotwork %s\n", KW_VERSION);
    return 0;
}

// Each window may ask about its unsaved work, and stay.
static void quit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                 gpointer application) {
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    for (const GList *link = windows; link; link = link->next)
        gtk_window_close(link->data);
}

static void about(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                  gpointer application) {
    adw_show_about_window(
        gtk_application_get_active_window(application), "application-name", "Knotwork",
        "application-icon", KW_APPLICATION_ID, "version", KW_VERSION, "comments",
        _("Refines and coarsens splines by Bézier projection, the method of Thomas, "
          "Scott, Evans, Tew and Evans."),
        NULL);
}

GtkApplication *kw_application_new(void) {
    static const GActionEntry actions[] = {{.name = "quit", .activate = quit},
                                           {.name = "about", .activate = about}};
    kw_language_enable();
    kw_set_helper_hook(kw_thread_step_back);
    g_set_application_name("Knotwork");
    GApplication *application = G_APPLICATION(adw_application_new(
        KW_APPLICATION_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE));
    g_application_set_option_context_parameter_string(application, _("[FILE...]"));
    g_application_add_main_option(application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                  _("Print the version"), NULL);
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    application);
    g_signal_connect(application, "startup", G_CALLBACK(choose_renderer), NULL);
    g_signal_connect(application, "window-added", G_CALLBACK(on_window_added), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_options), NULL);
    return GTK_APPLICATION(application);
}
