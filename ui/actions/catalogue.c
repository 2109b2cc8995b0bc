#include "ui/actions/catalogue.h"

static void on_activate(GAction *action, GVariant *parameter, KwWindow *window) {
    const KwAction *entry = g_object_get_data(G_OBJECT(action), "kw-action");
    g_autoptr(GVariant) state = g_action_get_state(action);
    if (entry->form != KW_ACTION_CHOICE || !g_variant_equal(state, parameter))
        entry->run(window,
                   parameter ? g_variant_get_string(parameter, NULL) : g_action_get_name(action));
}

void kw_action_add(KwWindow *window, const char *name, const KwAction *entry) {
    const GVariantType *type = entry->form == KW_ACTION_WITH_WORD || entry->form == KW_ACTION_CHOICE
                                   ? G_VARIANT_TYPE_STRING
                                   : NULL;
    GVariant *state = entry->form == KW_ACTION_CHOICE ? g_variant_new_string("") : NULL;
    if (entry->form == KW_ACTION_SWITCH)
        state = g_variant_new_boolean(false);
    g_autoptr(GSimpleAction) action =
        state ? g_simple_action_new_stateful(name, type, state) : g_simple_action_new(name, type);
    g_object_set_data(G_OBJECT(action), "kw-action", (gpointer)entry);
    g_signal_connect(action, "activate", G_CALLBACK(on_activate), window);
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
}

void kw_actions_add(KwWindow *window, const KwAction *actions) {
    for (const KwAction *entry = actions; entry->name; entry++)
        kw_action_add(window, entry->name, entry);
}

static GSimpleAction *action_named(gpointer window, const char *name) {
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), name));
}

void kw_action_set_choice(KwWindow *window, const char *name, const char *word) {
    g_simple_action_set_state(action_named(window, name), g_variant_new_string(word));
}

void kw_action_set_switch(KwWindow *window, const char *name, bool on) {
    g_simple_action_set_state(action_named(window, name), g_variant_new_boolean(on));
}

void kw_action_set_enabled(gpointer window, const char *name, bool enabled) {
    g_simple_action_set_enabled(action_named(window, name), enabled);
}
