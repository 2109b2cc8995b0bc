#include "ui/shortcuts.h"

#include "core/base/language.h"

// A row without keys starts a group of the shortcuts window; one without an action is only shown
// there, and one without a title is only bound.
typedef struct {
    const char *keys, *action, *title;
} Shortcut;

static const Shortcut SHORTCUTS[] = {
    {.title = N_("Using a Tool")},
    {"a", "win.direction::auto", N_("Any direction")},
    {"<Shift>u", "win.direction::u", N_("Only u")},
    {"<Shift>v", "win.direction::v", N_("Only v")},
    {"<Shift>w", "win.direction::w", N_("Only w")},
    {"o", "win.local", N_("Local edits")},
    {"Return", NULL, N_("End the drawn curve")},
    {"BackSpace", NULL, N_("Take back a drawn point")},
    {"period", "win.point::next", NULL},
    {N_("Period"), NULL, N_("Next control point")},
    {"comma", "win.point::previous", NULL},
    {N_("Comma"), NULL, N_("Previous control point")},
    {"Escape", "win.escape", N_("Cancel")},
    {.title = N_("Steps")},
    {"bracketright", "win.step::subdivide all", N_("Subdivide all")},
    {"bracketleft", "win.step::merge all", N_("Merge all")},
    {"KP_Add", "win.step::elevate all", NULL},
    {"plus", "win.step::elevate all", N_("Raise all degrees")},
    {"KP_Subtract", "win.step::reduce all", NULL},
    {"minus", "win.step::reduce all", N_("Lower all degrees")},
    {"t", "win.type-step", N_("Type a step or a point")},
    {"<Control>Return", "win.accept", N_("Accept the result")},
    {"<Control>BackSpace", "win.revert", N_("Revert to the original")},
    {"<Control>z", "win.undo", N_("Undo")},
    {"<Control>y", "win.redo", NULL},
    {"<Control><Shift>z", "win.redo", N_("Redo")},
    {.title = N_("Objects")},
    {"<Control>a", "win.select-all", N_("Select all")},
    {"<Control><Shift>a", "win.select-none", N_("Select none")},
    {"h", "win.hide", N_("Hide")},
    {"<Shift>h", "win.show-all", N_("Show all")},
    {"F2", "win.rename", N_("Rename")},
    {"Delete", "win.delete", N_("Delete")},
    {.title = N_("View")},
    {"f", "win.look::fit", N_("Fit both views")},
    {"1", "win.look::front", N_("From the front")},
    {"2", "win.look::side", N_("From the side")},
    {"3", "win.look::top", N_("From the top")},
    {"4", "win.look::angle", N_("At an angle")},
    {"<Control>1", "win.layout::side", N_("Side by side")},
    {"<Control>2", "win.layout::overlay", N_("Overlay")},
    {"F9", "win.left-panel", N_("Left panel")},
    {"<Shift>F9", "win.right-panel", N_("Right panel")},
    {.title = N_("Show")},
    {"n", "win.show-net", N_("Control net")},
    {"b", "win.show-bezier", N_("Bézier points")},
    {"l", "win.show-elements", N_("Element lines")},
    {"e", "win.show-error", N_("Error colours")},
    {"c", "win.show-combs", N_("Curvature combs")},
    {"<Shift>i", "win.index-space", N_("Index space")},
    {"<Shift>e", "win.lens::none", N_("Error lens")},
    {"<Shift>n", "win.lens::normals", N_("Normals lens")},
    {"<Shift>z", "win.lens::zebra", N_("Zebra lens")},
    {.title = N_("General")},
    {"<Control>n", "win.new", N_("New")},
    {"<Control>o", "win.open", N_("Open")},
    {"<Control>s", "win.save", N_("Save")},
    {"<Control><Shift>s", "win.save-as", N_("Save as")},
    {"<Control>e", "win.export", N_("Export")},
    {"<Control>w", "window.close", N_("Close the window")},
    {"<Control>q", "app.quit", N_("Quit")},
    {"F1", "win.lessons", N_("Lessons")},
    {"<Control>question", "win.shortcuts", N_("Keyboard shortcuts")},
    {"<Alt>1", "win.page::knots", N_("Knots page")},
    {"<Alt>2", "win.page::simplify", N_("Simplify page")},
    {"<Alt>3", "win.page::inspect", N_("Inspect page")},
    {.title = N_("Pointer")},
    {N_("Right drag"), NULL, N_("Orbit")},
    {N_("Middle drag"), NULL, N_("Pan")},
    {N_("Mouse wheel"), NULL, N_("Zoom")},
};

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

// Where the next row of the list goes. Each of its columns is a grid with two groups.
typedef struct {
    GtkWidget *columns, *grid;
    int groups, line;
} Place;

static void list_heading(Place *place, const char *title) {
    GtkWidget *heading = kw_label_new(title, "heading", 0);
    if (place->groups++ % 2 == 0) {
        place->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 14, NULL);
        place->line = 0;
        gtk_box_append(GTK_BOX(place->columns), place->grid);
    } else {
        gtk_widget_set_margin_top(heading, 14);
    }
    gtk_grid_attach(GTK_GRID(place->grid), heading, 0, place->line++, 2, 1);
}

static void list_keys(Place *place, const char *keys, const char *title) {
    guint key = 0;
    GdkModifierType modifiers = 0;
    g_autofree char *name = gtk_accelerator_parse(keys, &key, &modifiers)
                                ? gtk_accelerator_get_label(key, modifiers)
                                : g_strdup(_(keys));
    gtk_grid_attach(GTK_GRID(place->grid), kw_label_new(title, NULL, 0), 0, place->line, 1, 1);
    gtk_grid_attach(GTK_GRID(place->grid), kw_label_new(name, "dim-label", 1), 1, place->line++, 1,
                    1);
}

static GtkWidget *new_list(void) {
    Place place = {.columns = g_object_new(GTK_TYPE_BOX, "spacing", 40, "halign", GTK_ALIGN_CENTER,
                                           "margin-start", 24, "margin-end", 24, "margin-top", 18,
                                           "margin-bottom", 24, NULL)};
    list_heading(&place, _("Tools"));
    for (const KwTool *const *tool = kw_tools(); *tool; tool++)
        list_keys(&place, (*tool)->shortcut, _((*tool)->label));
    for (const Shortcut *row = SHORTCUTS; row < SHORTCUTS + G_N_ELEMENTS(SHORTCUTS); row++) {
        if (!row->keys)
            list_heading(&place, _(row->title));
        else if (row->title)
            list_keys(&place, row->keys, _(row->title));
    }
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", place.columns, "propagate-natural-width",
                        true, "propagate-natural-height", true, "vexpand", true, NULL);
}

// A GtkShortcutsWindow would spread these over four pages.
static void show_shortcuts(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                           gpointer window) {
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(content), adw_header_bar_new());
    gtk_box_append(GTK_BOX(content), new_list());
    GtkWidget *help =
        g_object_new(ADW_TYPE_WINDOW, "title", _("Keyboard Shortcuts"), "content", content,
                     "transient-for", window, "modal", true, "destroy-with-parent", true, NULL);
    kw_widget_bind(help, GTK_PHASE_BUBBLE, "Escape", "window.close");
    gtk_window_present(GTK_WINDOW(help));
}

void kw_shortcuts_attach(KwWindow *window) {
    static const GActionEntry help = {.name = "shortcuts", .activate = show_shortcuts};
    g_action_map_add_action_entries(G_ACTION_MAP(window), &help, 1, window);

    // Unlike an application's accelerators, these leave a key to the entry that has the focus.
    for (size_t i = 0; i < G_N_ELEMENTS(SHORTCUTS); i++)
        if (SHORTCUTS[i].action)
            kw_widget_bind(window, GTK_PHASE_BUBBLE, SHORTCUTS[i].keys, SHORTCUTS[i].action);
    for (const KwTool *const *tool = kw_tools(); *tool; tool++) {
        g_autofree char *action = g_strconcat("win.tool::", (*tool)->name, NULL);
        kw_widget_bind(window, GTK_PHASE_BUBBLE, (*tool)->shortcut, action);
    }

    // The window itself would take Enter for its default button.
    GtkEventController *early = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(early, GTK_PHASE_CAPTURE);
    bind_tool_key(early, "Return|KP_Enter", KW_KEY_ENTER);
    bind_tool_key(early, "BackSpace", KW_KEY_BACKSPACE);
    gtk_widget_add_controller(GTK_WIDGET(window), early);
}
