// Actions that choose a tool and steer it.
#include "core/base/language.h"
#include "core/basis/knots-internal.h"
#include "ui/actions/catalogue.h"

static void choose_tool(KwWindow *window, const char *word) {
    const KwTool *const *tool = kw_tools();
    while (*tool && !g_str_equal((*tool)->name, word))
        tool++;
    g_return_if_fail(*tool);
    if (kw_toolbox_can_use(kw_window_toolbox(window), *tool))
        kw_toolbox_choose(kw_window_toolbox(window), *tool);
    else
        kw_editor_notify(kw_window_editor(window),
                         _("Nothing here has knots to edit; the Knots panel offers to make some"));
}

static void choose_direction(KwWindow *window, const char *word) {
    int direction = KW_MAX_DIRECTIONS - 1;
    while (direction >= 0 && !g_str_equal(word, kw_direction_name(direction)))
        direction--;
    kw_toolbox_set_direction(kw_window_toolbox(window), direction);
}

static void toggle_local(KwWindow *window, const char *word G_GNUC_UNUSED) {
    kw_toolbox_set_local(kw_window_toolbox(window),
                         !kw_toolbox_is_local(kw_window_toolbox(window)));
}

// Escape undoes one thing at a time, the most fleeting first.
static void escape(KwWindow *window, const char *word) {
    KwEditor *editor = kw_window_editor(window);
    const bool cancel = g_str_equal(word, "cancel");
    gtk_widget_grab_focus(GTK_WIDGET(kw_window_parameter_view(window)));
    if (kw_toolbox_key(kw_window_toolbox(window), KW_KEY_ESCAPE) && !cancel)
        return;
    if (cancel || kw_editor_is_busy(editor, NULL, NULL) ||
        kw_editor_shown(editor) != kw_editor_scene(editor))
        kw_editor_cancel_work(editor);
    else
        kw_editor_select(editor, 0, false);
}

// Sends the focus to the place of the selected control point, or else to the entry for steps.
static void start_typing(KwWindow *window, const char *word G_GNUC_UNUSED) {
    const bool point = kw_editor_point(kw_window_editor(window)) >= 0 &&
                       kw_toolbox_tool(kw_window_toolbox(window)) == &KW_TOOL_SELECT;
    gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", "knots");
    gtk_widget_grab_focus(kw_find_widget(window, point ? "x" : "typed"));
}

static void on_editor_changed(KwWindow *window, KwChanged changed G_GNUC_UNUSED) {
    KwToolbox *toolbox = kw_window_toolbox(window);
    const int direction = kw_toolbox_direction(toolbox);
    kw_action_set_choice(window, "tool", kw_toolbox_tool(toolbox)->name);
    kw_action_set_choice(window, "direction",
                         direction < 0 ? "auto" : kw_direction_name(direction));
    kw_action_set_switch(window, "local", kw_toolbox_is_local(toolbox));
}

void kw_tool_actions_attach(KwWindow *window) {
    static const KwAction actions[] = {
        {"tool", KW_ACTION_CHOICE, choose_tool},
        {"direction", KW_ACTION_CHOICE, choose_direction},
        {"local", KW_ACTION_SWITCH, toggle_local},
        {"type-step", KW_ACTION_PLAIN, start_typing},
        {"escape", KW_ACTION_PLAIN, escape},
        {"cancel", KW_ACTION_PLAIN, escape},
        {0},
    };
    kw_actions_add(window, actions);
    kw_editor_watch(kw_window_editor(window), window, G_CALLBACK(on_editor_changed));
}
