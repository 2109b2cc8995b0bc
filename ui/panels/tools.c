// The row of tools, and the direction that they keep to.
#include "core/base/language.h"
#include "core/spline/spline-internal.h"
#include "ui/panels/panel.h"

G_DECLARE_FINAL_TYPE(KwToolsPanel, kw_tools_panel, KW, TOOLS_PANEL, KwPanel)

struct _KwToolsPanel {
    KwPanel parent;
    GtkBox *buttons;
    GtkWidget *scope, *directions;
};

G_DEFINE_FINAL_TYPE(KwToolsPanel, kw_tools_panel, KW_TYPE_PANEL)

static void update(KwPanel *panel, KwChanged changed) {
    KwToolsPanel *self = KW_TOOLS_PANEL(panel);
    GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(self->buttons));
    for (const KwTool *const *tool = kw_tools(); changed & KW_CHANGED_MODEL && *tool; tool++) {
        gtk_widget_set_sensitive(button, kw_toolbox_can_use(kw_panel_toolbox(self), *tool));
        button = gtk_widget_get_next_sibling(button);
    }

    const KwObject *active = kw_editor_active(kw_panel_editor(self));
    const KwSpace *space = active ? kw_spline_space(active->result) : NULL;
    const int directions =
        space && kw_space_check_knots(space, NULL) ? kw_space_directions(space) : 0;
    const bool choice = directions > 1 && kw_toolbox_tool(kw_panel_toolbox(self))->verb;
    gtk_widget_set_sensitive(self->directions, choice && !kw_space_umesh(space));
    gtk_widget_set_sensitive(self->scope, choice);
    gtk_widget_set_visible(self->scope, directions != 3);
    gtk_widget_set_visible(gtk_widget_get_last_child(self->directions), directions > 2);
}

static void kw_tools_panel_class_init(KwToolsPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/tools.ui");
    gtk_widget_class_bind_template_child(widget, KwToolsPanel, buttons);
    gtk_widget_class_bind_template_child(widget, KwToolsPanel, scope);
    gtk_widget_class_bind_template_child(widget, KwToolsPanel, directions);
}

static GtkWidget *new_button(const KwTool *tool) {
    g_autofree char *icon = g_strdup_printf("tool-%s-symbolic", tool->name);
    g_autofree char *tooltip =
        g_strdup_printf("%s · %c", _(tool->tooltip), g_ascii_toupper(tool->shortcut[0]));
    GtkWidget *content =
        g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", icon, "label", _(tool->label), NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", content, "name", tool->name,
                                     "tooltip-text", tooltip, NULL);
    gtk_widget_add_css_class(button, "flat");
    kw_widget_speak(button, _(tool->label));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", tool->name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.tool");
    return button;
}

static void kw_tools_panel_init(KwToolsPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    for (const KwTool *const *tool = kw_tools(); *tool; tool++)
        gtk_box_append(self->buttons, new_button(*tool));
}
