#include "ui/settings.h"

static const char WINDOW[] = "Window";
static const char VIEW[] = "View";

// In pixels. A larger size comes from damage, and X11 would refuse it.
enum {
    LARGEST_SIDE = 16384
};

// Actions whose state is kept. The control net depends on the document; and with surfaces, curves
// or volumes off, the next file would seem to be empty.
static const char *const REMEMBERED[] = {
    "layout",     "error-kind", "index-space",     "show-elements",    "show-bezier",  "show-error",
    "show-hairs", "show-combs", "show-extensions", "show-bezier-mesh", "show-anchors",
};

static const struct {
    const char *key, *flap;
} PANELS[] = {{"left-panel", "left_flap"}, {"right-panel", "right_flap"}};

char *kw_settings_path(void) {
    return g_build_filename(g_get_user_config_dir(), "knotwork", "settings.ini", NULL);
}

GKeyFile *kw_settings_load(void) {
    g_autofree char *path = kw_settings_path();
    GKeyFile *settings = g_key_file_new();
    g_key_file_load_from_file(settings, path, G_KEY_FILE_NONE, NULL);
    return settings;
}

void kw_settings_store(GKeyFile *settings) {
    g_autofree char *path = kw_settings_path();
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_mkdir_with_parents(folder, 0700) == 0)
        g_key_file_save_to_file(settings, path, NULL);
}

static bool read_switch(GKeyFile *settings, const char *group, const char *key, bool otherwise) {
    g_autoptr(GError) error = NULL;
    const bool on = g_key_file_get_boolean(settings, group, key, &error);
    return error ? otherwise : on;
}

static bool is_choice(const char *name, const char *word) {
    static const char *const choices[] = {"layout::side", "layout::overlay", "error-kind::distance",
                                          "error-kind::normal", NULL};
    g_autofree char *detailed = g_strconcat(name, "::", word, NULL);
    return g_strv_contains(choices, detailed);
}

static void recall_action(GKeyFile *settings, GActionGroup *actions, const char *key) {
    g_autoptr(GVariant) state = g_action_group_get_action_state(actions, key);
    if (g_variant_is_of_type(state, G_VARIANT_TYPE_BOOLEAN)) {
        const bool on = g_variant_get_boolean(state);
        if (read_switch(settings, VIEW, key, on) != on)
            g_action_group_activate_action(actions, key, NULL);
        return;
    }
    g_autofree char *word = g_key_file_get_string(settings, VIEW, key, NULL);
    if (word && is_choice(key, word))
        g_action_group_activate_action(actions, key, g_variant_new_string(word));
}

static void remember(KwWindow *window) {
    g_autoptr(GKeyFile) settings = kw_settings_load();
    int width = 0;
    int height = 0;
    gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
    g_key_file_set_integer(settings, WINDOW, "width", width);
    g_key_file_set_integer(settings, WINDOW, "height", height);
    g_key_file_set_boolean(settings, WINDOW, "maximized",
                           gtk_window_is_maximized(GTK_WINDOW(window)));
    for (size_t i = 0; i < G_N_ELEMENTS(PANELS); i++) {
        AdwFlap *flap = ADW_FLAP(kw_find_widget(window, PANELS[i].flap));
        // A panel that gave way in a narrow window was not closed by the user.
        if (!adw_flap_get_folded(flap))
            g_key_file_set_boolean(settings, WINDOW, PANELS[i].key, adw_flap_get_reveal_flap(flap));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(REMEMBERED); i++) {
        g_autoptr(GVariant) state =
            g_action_group_get_action_state(G_ACTION_GROUP(window), REMEMBERED[i]);
        if (g_variant_is_of_type(state, G_VARIANT_TYPE_BOOLEAN))
            g_key_file_set_boolean(settings, VIEW, REMEMBERED[i], g_variant_get_boolean(state));
        else
            g_key_file_set_string(settings, VIEW, REMEMBERED[i], g_variant_get_string(state, NULL));
    }
    kw_settings_store(settings);
}

void kw_settings_attach(KwWindow *window) {
    g_autoptr(GKeyFile) settings = kw_settings_load();
    const int width = g_key_file_get_integer(settings, WINDOW, "width", NULL);
    const int height = g_key_file_get_integer(settings, WINDOW, "height", NULL);
    if (MIN(width, height) > 0 && MAX(width, height) <= LARGEST_SIDE)
        gtk_window_set_default_size(GTK_WINDOW(window), width, height);
    if (read_switch(settings, WINDOW, "maximized", false))
        gtk_window_maximize(GTK_WINDOW(window));
    for (size_t i = 0; i < G_N_ELEMENTS(PANELS); i++)
        adw_flap_set_reveal_flap(ADW_FLAP(kw_find_widget(window, PANELS[i].flap)),
                                 read_switch(settings, WINDOW, PANELS[i].key, true));
    for (size_t i = 0; i < G_N_ELEMENTS(REMEMBERED); i++)
        recall_action(settings, G_ACTION_GROUP(window), REMEMBERED[i]);
    g_signal_connect(window, "unmap", G_CALLBACK(remember), NULL);
}
