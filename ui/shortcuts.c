#include "ui/shortcuts.h"

static const struct {
    const char *keys, *action;
} SHORTCUTS[] = {
    {"<Control>n", "win.new"},
    {"<Control>o", "win.open"},
    {"<Control>s", "win.save"},
    {"<Control><Shift>s", "win.save-as"},
    {"<Control>e", "win.export"},
    {"<Control>w", "window.close"},
    {"<Control>q", "app.quit"},
    {"<Control>z", "win.undo"},
    {"<Control>y", "win.redo"},
    {"<Control><Shift>z", "win.redo"},
    {"<Control>Return", "win.accept"},
    {"<Control>BackSpace", "win.revert"},
    {"<Control>a", "win.select-all"},
    {"<Control><Shift>a", "win.select-none"},
    {"Delete", "win.delete"},
    {"h", "win.hide"},
    {"<Shift>h", "win.show-all"},
    {"F2", "win.rename"},
    {"t", "win.type-step"},
    {"Escape", "win.escape"},
    {"bracketright", "win.step::subdivide all"},
    {"bracketleft", "win.step::merge all"},
    {"KP_Add", "win.step::elevate all"},
    {"plus", "win.step::elevate all"},
    {"KP_Subtract", "win.step::reduce all"},
    {"minus", "win.step::reduce all"},
    {"a", "win.direction::auto"},
    {"<Shift>u", "win.direction::u"},
    {"<Shift>v", "win.direction::v"},
    {"<Shift>w", "win.direction::w"},
    {"<Shift>n", "win.lens::normals"},
    {"<Shift>z", "win.lens::zebra"},
    {"<Shift>e", "win.lens::none"},
    {"c", "win.show-combs"},
    {"o", "win.local"},
    {"<Shift>i", "win.index-space"},
    {"f", "win.look::fit"},
    {"1", "win.look::front"},
    {"2", "win.look::side"},
    {"3", "win.look::top"},
    {"4", "win.look::angle"},
    {"<Control>1", "win.layout::side"},
    {"<Control>2", "win.layout::overlay"},
    {"n", "win.show-net"},
    {"b", "win.show-bezier"},
    {"e", "win.show-error"},
    {"l", "win.show-elements"},
    {"F9", "win.left-panel"},
    {"<Shift>F9", "win.right-panel"},
};

static void bind(GtkEventController *controller, const char *keys, const char *detailed) {
    g_auto(GStrv) parts = g_strsplit(detailed, "::", 2);
    GtkShortcut *shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(parts[0]));
    if (parts[1])
        gtk_shortcut_set_arguments(shortcut, g_variant_new_string(parts[1]));
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
}

static gboolean pass_to_tool(GtkWidget *window, GVariant *arguments G_GNUC_UNUSED, gpointer key) {
    return !GTK_IS_EDITABLE(gtk_window_get_focus(GTK_WINDOW(window))) &&
           kw_toolbox_key(kw_window_toolbox(KW_WINDOW(window)), GPOINTER_TO_INT(key));
}

static void bind_tool_key(GtkEventController *controller, const char *keys, KwToolKey key) {
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys),
                         gtk_callback_action_new(pass_to_tool, GINT_TO_POINTER(key), NULL)));
}

void kw_shortcuts_attach(KwWindow *window) {
    // Unlike an application's accelerators, these leave a key to the entry that has the focus.
    GtkEventController *late = gtk_shortcut_controller_new();
    gtk_widget_add_controller(GTK_WIDGET(window), late);
    for (size_t i = 0; i < G_N_ELEMENTS(SHORTCUTS); i++)
        bind(late, SHORTCUTS[i].keys, SHORTCUTS[i].action);
    for (const KwTool *const *tool = kw_tools(); *tool; tool++) {
        g_autofree char *action = g_strconcat("win.tool::", (*tool)->name, NULL);
        bind(late, (*tool)->shortcut, action);
    }

    // The window itself would take Enter for its default button.
    GtkEventController *early = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(early, GTK_PHASE_CAPTURE);
    bind_tool_key(early, "Return|KP_Enter", KW_KEY_ENTER);
    bind_tool_key(early, "BackSpace", KW_KEY_BACKSPACE);
    gtk_widget_add_controller(GTK_WIDGET(window), early);
}
