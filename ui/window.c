#include "ui/window.h"

#include "core/base/language.h"
#include "core/spline/spline-internal.h"
#include "ui/panels/panel.h"
#include "ui/panels/slider.h"
#include "ui/toast.h"
#include "ui/words.h"

struct _KwWindow {
    AdwApplicationWindow parent;
    AdwWindowTitle *title;
    GtkWidget *undo_button, *redo_button;
    GMenu *examples_menu;
    AdwToastOverlay *toasts;
    AdwFlap *left_flap, *right_flap;
    GtkPaned *views;
    GtkWidget *index_button;
    KwModelView *model_view;
    KwParameterView *parameter_view;

    KwToolbox *toolbox;
    int share; // of the model in the height of the views, in percent; 0 for the usual
};

G_DEFINE_FINAL_TYPE(KwWindow, kw_window, ADW_TYPE_APPLICATION_WINDOW)

KwEditor *kw_window_editor(KwWindow *self) {
    return kw_toolbox_editor(self->toolbox);
}

KwToolbox *kw_window_toolbox(KwWindow *self) {
    return self->toolbox;
}

KwModelView *kw_window_model_view(KwWindow *self) {
    return self->model_view;
}

KwParameterView *kw_window_parameter_view(KwWindow *self) {
    return self->parameter_view;
}

static void on_notice(KwWindow *self, const char *sentence) {
    kw_toast_show(self->toasts, sentence);
}

static void name_history_buttons(KwWindow *self, const KwDocument *document) {
    const char *undone = kw_document_undo_label(document);
    const char *redone = kw_document_redo_label(document);
    // Translators: %s is a step, or the name of a command, as in "Undo Rename".
    g_autofree char *undo = undone ? g_strdup_printf(_("Undo %s"), undone) : NULL;
    g_autofree char *redo = redone ? g_strdup_printf(_("Redo %s"), redone) : NULL;
    kw_widget_describe(self->undo_button, undo ? undo : _("Undo"));
    kw_widget_describe(self->redo_button, redo ? redo : _("Redo"));
}

// A T-mesh is edited in the parameter view, which then gets a larger share; less so for an
// unstructured one, of which it shows only a part.
static void lay_out_views(KwWindow *self) {
    const KwObject *active = kw_editor_active(kw_window_editor(self));
    gtk_widget_set_visible(self->index_button,
                           active && kw_space_tmesh_basis(kw_spline_space(active->result)));
    const bool unstructured = active && kw_space_umesh(kw_spline_space(active->result));
    const int share = unstructured ? 56 : 45 * kw_toolbox_is_local(self->toolbox);
    if (self->share == share)
        return;
    self->share = share;
    int height = gtk_widget_get_height(GTK_WIDGET(self->views));
    if (height == 0)
        g_object_get(self, "default-height", &height, NULL);
    gtk_paned_set_position(self->views, share > 0 ? height * share / 100 : -1);
}

static void on_editor_changed(KwWindow *self, KwChanged changed) {
    lay_out_views(self);
    if (!(changed & KW_CHANGED_MODEL))
        return;
    KwEditor *editor = kw_window_editor(self);
    const KwDocument *document = kw_editor_document(editor);
    g_autofree char *title =
        g_strconcat(kw_editor_title(editor), kw_document_is_modified(document) ? " •" : "", NULL);
    adw_window_title_set_title(self->title, title);
    g_autofree char *units = kw_words_units(kw_editor_units(editor));
    adw_window_title_set_subtitle(self->title,
                                  kw_model_count(kw_editor_model(editor)) > 0 ? units : "");
    gtk_window_set_title(GTK_WINDOW(self), title);
    name_history_buttons(self, document);
    kw_toast_dismiss(self->toasts);
}

static void attach_panels(KwWindow *self, GtkWidget *widget) {
    if (KW_IS_PANEL(widget)) {
        kw_panel_attach(KW_PANEL(widget), self->toolbox);
        return;
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        attach_panels(self, child);
}

static void add_property_action(KwWindow *self, const char *name, gpointer object) {
    g_autoptr(GPropertyAction) action = g_property_action_new(name, object, "reveal-flap");
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
}

// GTK 4.8 may keep a window's actions for good. These two would keep the panels, and through them
// the whole document.
static void kw_window_dispose(GObject *object) {
    g_action_map_remove_action(G_ACTION_MAP(object), "left-panel");
    g_action_map_remove_action(G_ACTION_MAP(object), "right-panel");
    G_OBJECT_CLASS(kw_window_parent_class)->dispose(object);
}

static void kw_window_finalize(GObject *object) {
    KwWindow *self = KW_WINDOW(object);

    g_object_unref(self->toolbox);
    G_OBJECT_CLASS(kw_window_parent_class)->finalize(object);
}

static void kw_window_class_init(KwWindowClass *class) {
    const GType parts[] = {
        KW_TYPE_MODEL_VIEW,           KW_TYPE_PARAMETER_VIEW,      kw_objects_panel_get_type(),
        kw_history_panel_get_type(),  kw_outcome_panel_get_type(), kw_space_panel_get_type(),
        kw_method_panel_get_type(),   kw_point_panel_get_type(),   kw_tools_panel_get_type(),
        kw_status_panel_get_type(),   KW_TYPE_LENGTH_SLIDER,       kw_fit_panel_get_type(),
        kw_simplify_panel_get_type(), kw_inspect_panel_get_type(), kw_shell_panel_get_type()};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        g_type_ensure(parts[i]);

    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = kw_window_dispose;
    G_OBJECT_CLASS(class)->finalize = kw_window_finalize;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/window.ui");
    gtk_widget_class_bind_template_child(widget, KwWindow, title);
    gtk_widget_class_bind_template_child(widget, KwWindow, undo_button);
    gtk_widget_class_bind_template_child(widget, KwWindow, redo_button);
    gtk_widget_class_bind_template_child(widget, KwWindow, examples_menu);
    gtk_widget_class_bind_template_child(widget, KwWindow, toasts);
    gtk_widget_class_bind_template_child(widget, KwWindow, left_flap);
    gtk_widget_class_bind_template_child(widget, KwWindow, right_flap);
    gtk_widget_class_bind_template_child(widget, KwWindow, views);
    gtk_widget_class_bind_template_child(widget, KwWindow, index_button);
    gtk_widget_class_bind_template_child(widget, KwWindow, model_view);
    gtk_widget_class_bind_template_child(widget, KwWindow, parameter_view);
}

static void kw_window_init(KwWindow *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(KwEditor) editor = kw_editor_new();
    self->toolbox = kw_toolbox_new(editor);

    for (const KwExample *example = kw_examples(); example->id; example++) {
        g_autofree char *action = g_strconcat("win.example::", example->id, NULL);
        g_menu_append(self->examples_menu, _(example->title), action);
    }
    add_property_action(self, "left-panel", self->left_flap);
    add_property_action(self, "right-panel", self->right_flap);
    kw_model_view_attach(self->model_view, self->toolbox);
    kw_parameter_view_attach(self->parameter_view, self->toolbox);
    attach_panels(self, GTK_WIDGET(self));
    kw_editor_watch(editor, self, G_CALLBACK(on_editor_changed));
    g_signal_connect_object(editor, "notice", G_CALLBACK(on_notice), self, G_CONNECT_SWAPPED);
    gtk_window_set_focus(GTK_WINDOW(self), GTK_WIDGET(self->parameter_view));
}

KwWindow *kw_window_new(GtkApplication *application) {
    return g_object_new(KW_TYPE_WINDOW, "application", application, NULL);
}
