#include "ui/lessons/window.h"

#include "core/base/language.h"
#include "ui/actions/catalogue.h"
#include "ui/lessons/controls.h"
#include "ui/lessons/gallery.h"
#include "ui/lessons/solid.h"
#include "ui/lessons/stage.h"
#include "ui/pictures.h"
#include "ui/toast.h"

enum {
    GALLERY = -1,
    TICK_MILLISECONDS = 50,
};

struct _KwLessonsWindow {
    AdwApplicationWindow parent;
    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    GtkStack *pages, *views;
    GtkScrolledWindow *gallery, *controls, *words;
    GtkLabel *heading, *text, *challenge, *figures;
    KwStage *stage;

    int index;
    KwPlay *play;
    guint timer;
};

G_DEFINE_FINAL_TYPE(KwLessonsWindow, kw_lessons_window, ADW_TYPE_APPLICATION_WINDOW)

KwPlay *kw_lessons_window_play(KwLessonsWindow *self) {
    return self->play;
}

static void tell(gpointer window, const char *sentence) {
    kw_toast_show(KW_LESSONS_WINDOW(window)->toasts, sentence);
}

static gboolean on_tick(gpointer data) {
    KwLessonsWindow *self = data;
    if (self->play->lesson->tick(self->play)) {
        kw_play_update(self->play, KW_CAUSE_OTHER);
        return G_SOURCE_CONTINUE;
    }
    self->timer = 0;
    return G_SOURCE_REMOVE;
}

static void on_changed(gpointer owner) {
    KwLessonsWindow *self = owner;
    KwPlay *play = self->play;
    gtk_label_set_text(self->figures, play->figures->str);
    kw_widget_style(self->figures, "error", play->troubled);
    kw_controls_refresh(GTK_WIDGET(self->controls), play);
    if (play->solid)
        kw_solid_show(self->views, play);
    else
        gtk_stack_set_visible_child(self->views, GTK_WIDGET(self->stage));
    gtk_widget_queue_draw(GTK_WIDGET(self->stage));
    // Below drawing in priority, so that slow steps never freeze the window.
    if (play->lesson->tick && !self->timer)
        self->timer =
            g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, TICK_MILLISECONDS, on_tick, self, NULL);
}

static void end_lesson(KwLessonsWindow *self) {
    if (!self->play)
        return;
    g_clear_handle_id(&self->timer, g_source_remove);
    kw_toast_dismiss(self->toasts);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_scrolled_window_set_child(self->controls, NULL);
    kw_stage_set_play(self->stage, NULL);
    g_clear_pointer(&self->play, kw_play_free);
}

static void begin_lesson(KwLessonsWindow *self, const KwLesson *lesson) {
    self->play = kw_play_new(lesson);
    self->play->changed = on_changed;
    self->play->owner = self;
    gtk_label_set_text(self->heading, _(lesson->title));
    gtk_label_set_text(self->text, _(lesson->text));
    gtk_label_set_text(self->challenge, _(lesson->challenge));
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->words), 0);
    gtk_scrolled_window_set_child(self->controls, kw_controls_new(self->play));
    kw_stage_set_play(self->stage, self->play);
    on_changed(self);
}

static void show(KwLessonsWindow *self, int index) {
    static const char *const of_lessons[] = {"gallery", "back", "edit", "picture"};
    const int count = (int)g_strv_length((char **)kw_lessons());
    self->index = CLAMP(index, GALLERY, count - 1);
    end_lesson(self);
    if (self->index != GALLERY)
        begin_lesson(self, kw_lessons()[self->index]);
    g_autofree char *place = g_strdup_printf(_("%d of %d"), self->index + 1, count);
    adw_window_title_set_subtitle(self->title,
                                  self->play ? place : _("Bézier projection, by hand"));
    gtk_stack_set_visible_child_name(self->pages, self->play ? "lesson" : "gallery");
    for (size_t i = 0; i < G_N_ELEMENTS(of_lessons); i++)
        kw_action_set_enabled(self, of_lessons[i], self->play != NULL);
    kw_action_set_enabled(self, "next", self->index + 1 < count);
    if (self->play)
        gtk_widget_grab_focus(GTK_WIDGET(self->stage));
}

static void on_go(GSimpleAction *action, GVariant *parameter, gpointer window) {
    KwLessonsWindow *self = window;
    const char *name = g_action_get_name(G_ACTION(action));
    if (parameter)
        show(self, g_variant_get_int32(parameter));
    else if (g_str_equal(name, "gallery"))
        show(self, GALLERY);
    else
        show(self, self->index + (g_str_equal(name, "next") ? 1 : -1));
}

static void on_edit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                    gpointer window) {
    KwPlay *play = KW_LESSONS_WINDOW(window)->play;
    g_autoptr(KwObject) object = play->lesson->object(play);
    if (!object) {
        tell(window, _("The editor cannot hold this; the line under the picture says why"));
        return;
    }
    KwWindow *opened = kw_window_new(gtk_window_get_application(window));
    kw_model_view_fit_next_change(kw_window_model_view(opened));
    kw_editor_commit(kw_window_editor(opened), kw_change_add(object));
    if (play->lesson->direct)
        play->lesson->direct(play, kw_window_editor(opened));
    gtk_window_present(GTK_WINDOW(opened));
}

static bool save_picture(gpointer window, const char *path, GError **error) {
    KwLessonsWindow *self = window;
    GtkWidget *view = gtk_stack_get_visible_child(self->views);
    if (self->play->solid)
        return kw_picture_save_model(KW_MODEL_VIEW(view), path, error);
    const KwSheet sheet =
        kw_stage_sheet(self->play, gtk_widget_get_width(view), gtk_widget_get_height(view));
    return kw_sheet_save(&sheet, path, error);
}

static void on_picture(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                       gpointer window) {
    const KwPlay *play = KW_LESSONS_WINDOW(window)->play;
    kw_picture_ask(window, (KwPictureRequest){play->lesson->id, !play->solid, save_picture, tell});
}

static void set_presenting(KwLessonsWindow *self, bool presenting) {
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), "present")),
        g_variant_new_boolean(presenting));
    kw_widget_style(self, "presenting", presenting);
}

static void on_present(GSimpleAction *action G_GNUC_UNUSED, GVariant *state, gpointer window) {
    set_presenting(window, g_variant_get_boolean(state));
    (g_variant_get_boolean(state) ? gtk_window_fullscreen : gtk_window_unfullscreen)(window);
}

// The window manager has ways of its own in and out of full screen.
static void on_fullscreened(KwLessonsWindow *self) {
    set_presenting(self, gtk_window_is_fullscreen(GTK_WINDOW(self)));
}

static void on_escape(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                      gpointer window) {
    if (gtk_widget_has_css_class(window, "presenting"))
        g_action_group_activate_action(window, "present", NULL);
    else
        show(window, GALLERY);
}

static void kw_lessons_window_dispose(GObject *object) {
    end_lesson(KW_LESSONS_WINDOW(object));
    G_OBJECT_CLASS(kw_lessons_window_parent_class)->dispose(object);
}

static void kw_lessons_window_class_init(KwLessonsWindowClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(style, "/org/knotwork/Knotwork/lessons.css");
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    g_type_ensure(KW_TYPE_STAGE);
    G_OBJECT_CLASS(class)->dispose = kw_lessons_window_dispose;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/lessons.ui");
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, title);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, toasts);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, pages);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, views);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, gallery);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, controls);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, words);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, heading);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, text);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, challenge);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, figures);
    gtk_widget_class_bind_template_child(widget, KwLessonsWindow, stage);
}

static void kw_lessons_window_init(KwLessonsWindow *self) {
    static const GActionEntry actions[] = {
        {.name = "lesson", .activate = on_go, .parameter_type = "i"},
        {.name = "gallery", .activate = on_go},
        {.name = "back", .activate = on_go},
        {.name = "next", .activate = on_go},
        {.name = "edit", .activate = on_edit},
        {.name = "picture", .activate = on_picture},
        {.name = "present", .state = "false", .change_state = on_present},
        {.name = "escape", .activate = on_escape},
    };
    static const char *const keys[][2] = {
        {"Page_Up|<Alt>Left", "win.back"}, {"Page_Down|<Alt>Right", "win.next"},
        {"F11|F5", "win.present"},         {"Escape", "win.escape"},
        {"<Control>e", "win.edit"},        {"<Control>s", "win.picture"},
        {"<Control>w", "window.close"},    {"<Control>q", "app.quit"},
    };
    gtk_widget_init_template(GTK_WIDGET(self));
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        kw_widget_bind(self, GTK_PHASE_CAPTURE, keys[i][0], keys[i][1]);
    g_signal_connect(self, "notify::fullscreened", G_CALLBACK(on_fullscreened), NULL);
    gtk_scrolled_window_set_child(self->gallery, kw_gallery_new());
    show(self, GALLERY);
}

static void on_lessons(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                       gpointer window) {
    GtkApplication *application = gtk_window_get_application(window);
    const GList *link = gtk_application_get_windows(application);
    while (link && !KW_IS_LESSONS_WINDOW(link->data))
        link = link->next;
    gtk_window_present(
        link ? link->data : g_object_new(KW_TYPE_LESSONS_WINDOW, "application", application, NULL));
}

void kw_lessons_attach(KwWindow *window) {
    static const GActionEntry entry = {.name = "lessons", .activate = on_lessons};
    g_action_map_add_action_entries(G_ACTION_MAP(window), &entry, 1, window);
}
