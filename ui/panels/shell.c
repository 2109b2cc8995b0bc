// A live shell around the results, which can be added to the model.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/derive.h"
#include "core/edit/offset/thicken.h"
#include "ui/panels/panel.h"
#include "ui/panels/slider.h"
#include "ui/words.h"

G_DECLARE_FINAL_TYPE(KwShellPanel, kw_shell_panel, KW, SHELL_PANEL, KwPanel)

struct _KwShellPanel {
    KwPanel parent;
    GtkSwitch *shell_switch;
    GtkWidget *shell_settings;
    KwLengthSlider *thickness;
    GtkToggleButton *shell_front, *shell_back;
    GtkWidget *add_skin;
    GtkLabel *shell_warning;
};

G_DEFINE_FINAL_TYPE(KwShellPanel, kw_shell_panel, KW_TYPE_PANEL)

static KwShellSide side_of(KwShellPanel *self) {
    if (gtk_toggle_button_get_active(self->shell_front))
        return KW_SHELL_FRONT;
    return gtk_toggle_button_get_active(self->shell_back) ? KW_SHELL_BACK : KW_SHELL_BOTH;
}

static void on_setting(KwShellPanel *self) {
    KwDisplay display = *kw_editor_display(kw_panel_editor(self));
    const double thickness =
        gtk_switch_get_active(self->shell_switch) ? kw_length_slider_get(self->thickness) : 0;
    gtk_widget_set_sensitive(self->add_skin, side_of(self) != KW_SHELL_BACK);
    if (thickness == display.lens.thickness && side_of(self) == display.lens.side)
        return;
    display.lens.thickness = thickness;
    display.lens.side = side_of(self);
    kw_editor_set_display(kw_panel_editor(self), &display);
}

static void add(KwShellPanel *self, bool shell) {
    if (!kw_length_slider_read(self->thickness))
        return;
    const double thickness = kw_length_slider_get(self->thickness);
    g_autoptr(GArray) ids = kw_editor_targets(kw_panel_editor(self));
    const bool flipped = kw_editor_display(kw_panel_editor(self))->lens.flipped;
    const double reach = kw_shell_front(side_of(self)) * thickness;
    gtk_switch_set_active(self->shell_switch, false);
    kw_editor_commit(
        kw_panel_editor(self),
        shell ? kw_change_add_shell(ids, thickness,
                                    flipped ? kw_shell_flipped(side_of(self)) : side_of(self))
              : kw_change_add_offset(ids, flipped ? -reach : reach));
}

static void on_add_shell(KwShellPanel *self) {
    add(self, true);
}

static void on_add_offset(KwShellPanel *self) {
    add(self, false);
}

static void show_warning(KwShellPanel *self) {
    const KwScene *scene = kw_editor_shown(kw_panel_editor(self));
    g_autoptr(GPtrArray) objects = kw_panel_targets(self, scene->model);
    g_autofree char *warning = NULL;
    for (guint i = 0; !warning && i < objects->len; i++) {
        const KwItem *item = kw_scene_find(scene, ((const KwObject *)objects->pdata[i])->id);
        if (item && item->shell && item->shell->warning)
            warning = kw_capitalised(item->shell->warning);
    }
    g_autofree char *half = kw_words_length(kw_length_slider_get(self->thickness) / 2, false,
                                            kw_model_units(scene->model));
    const char *whole =
        side_of(self) == KW_SHELL_FRONT
            ? _("The shell lies along the normals, which on a solid point outwards.")
            : _("The shell lies against the normals, which on a solid is inwards.");
    g_autofree char *reach =
        side_of(self) != KW_SHELL_BOTH
            ? g_strdup(whole)
            : g_strdup_printf(_("The shell reaches half the thickness, %s, to each side."), half);
    gtk_label_set_text(self->shell_warning, warning ? warning : reach);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->shell_warning), warning);
    kw_widget_style(self->shell_warning, "warning", warning != NULL);
    kw_widget_style(self->shell_warning, "dim-label", warning == NULL);
}

// The settings open at the foot of a column that may be too short for them.
static gboolean scroll_to_settings(GtkWidget *settings, GdkFrameClock *clock G_GNUC_UNUSED,
                                   gpointer data G_GNUC_UNUSED) {
    if (gtk_widget_get_mapped(settings) && gtk_widget_get_height(settings) == 0)
        return G_SOURCE_CONTINUE;
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(
        GTK_SCROLLED_WINDOW(gtk_widget_get_ancestor(settings, GTK_TYPE_SCROLLED_WINDOW)));
    if (gtk_widget_get_mapped(settings))
        gtk_adjustment_set_value(scroll, gtk_adjustment_get_upper(scroll));
    return G_SOURCE_REMOVE;
}

static void attached(KwPanel *panel) {
    kw_length_slider_attach(KW_SHELL_PANEL(panel)->thickness, kw_panel_editor(panel),
                            _("Thickness"));
}

static void update(KwPanel *panel, KwChanged changed) {
    KwShellPanel *self = KW_SHELL_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    const double size = kw_scene_size(kw_editor_scene(editor));
    const double thickness = kw_editor_display(editor)->lens.thickness;
    if (changed & KW_CHANGED_LOADED)
        kw_length_slider_set(self->thickness, kw_number_simplest(size / 100, size / 300));
    if (changed & KW_CHANGED_MODEL)
        kw_length_slider_set_range(self->thickness, size / 2000, size / 5);
    if (changed & KW_CHANGED_DISPLAY) {
        if (thickness > 0 && thickness != kw_length_slider_get(self->thickness))
            kw_length_slider_set(self->thickness, thickness);
        gtk_switch_set_active(self->shell_switch, thickness > 0);
        if (thickness > 0 && !gtk_widget_get_visible(self->shell_settings))
            gtk_widget_add_tick_callback(self->shell_settings, scroll_to_settings, NULL, NULL);
        gtk_widget_set_visible(self->shell_settings, thickness > 0);
    }
    if (changed & (KW_CHANGED_SHOWN | KW_CHANGED_SELECTION))
        show_warning(self);
}

static void kw_shell_panel_class_init(KwShellPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    KW_PANEL_CLASS(class)->attached = attached;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/shell.ui");
    gtk_widget_class_bind_template_child(widget, KwShellPanel, shell_switch);
    gtk_widget_class_bind_template_child(widget, KwShellPanel, shell_settings);
    gtk_widget_class_bind_template_child(widget, KwShellPanel, thickness);
    gtk_widget_class_bind_template_child(widget, KwShellPanel, shell_front);
    gtk_widget_class_bind_template_child(widget, KwShellPanel, shell_back);
    gtk_widget_class_bind_template_child(widget, KwShellPanel, add_skin);
    gtk_widget_class_bind_template_child(widget, KwShellPanel, shell_warning);
    gtk_widget_class_bind_template_callback(widget, on_setting);
    gtk_widget_class_bind_template_callback(widget, on_add_shell);
    gtk_widget_class_bind_template_callback(widget, on_add_offset);
}

static void kw_shell_panel_init(KwShellPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
}
