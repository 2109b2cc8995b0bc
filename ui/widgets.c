#include "ui/widgets.h"

GtkWidget *kw_find_widget(gpointer root, const char *name) {
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child && !found;
         child = gtk_widget_get_next_sibling(child)) {
        const bool named =
            g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(child)), name) == 0 ||
            g_str_equal(gtk_widget_get_name(child), name);
        found = named ? child : kw_find_widget(child, name);
    }
    return found;
}

void kw_widget_style(gpointer widget, const char *style, bool on) {
    (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, style);
}

void kw_widget_speak(gpointer widget, const char *name) {
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void kw_widget_describe(gpointer widget, const char *name) {
    gtk_widget_set_tooltip_text(widget, name);
    kw_widget_speak(widget, name);
}

// A widget gets one controller for each phase.
void kw_widget_bind(gpointer widget, GtkPropagationPhase phase, const char *keys,
                    const char *action) {
    const char *slot = phase == GTK_PHASE_CAPTURE ? "kw-early-keys" : "kw-keys";
    GtkEventController *controller = g_object_get_data(widget, slot);
    if (!controller) {
        controller = gtk_shortcut_controller_new();
        gtk_event_controller_set_propagation_phase(controller, phase);
        gtk_widget_add_controller(widget, controller);
        g_object_set_data(widget, slot, controller);
    }
    g_auto(GStrv) parts = g_strsplit(action, "::", 2);
    GtkShortcut *shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(parts[0]));
    if (parts[1])
        gtk_shortcut_set_arguments(shortcut, g_variant_new_string(parts[1]));
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
}

GtkWidget *kw_label_new(const char *text, const char *style, double xalign) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", xalign, NULL);
    if (style)
        gtk_widget_add_css_class(label, style);
    return label;
}
