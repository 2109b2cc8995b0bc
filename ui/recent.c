#include "ui/recent.h"

#include "core/base/language.h"
#include "ui/settings.h"

enum {
    MOST_FILES = 6,
    LONGEST_LABEL = 44 // characters
};

static const char GROUP[] = "Recent";
static const char KEY[] = "files";
static const char MENU[] = "kw-recent";

// Paths, without `except`. They are stored as URIs, since a key file holds only UTF-8.
static GPtrArray *read_paths(GKeyFile *settings, const char *except) {
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_auto(GStrv) uris = g_key_file_get_string_list(settings, GROUP, KEY, NULL, NULL);
    for (GStrv uri = uris; uri && *uri && paths->len < MOST_FILES; uri++) {
        g_autofree char *path = g_filename_from_uri(*uri, NULL, NULL);
        if (path && g_strcmp0(path, except) != 0)
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    return paths;
}

// The file's name, and its folder's too where another has the same name.
static char *label_of(const GPtrArray *paths, const char *path) {
    g_autofree char *name = g_filename_display_basename(path);
    int namesakes = 0;
    for (guint i = 0; i < paths->len; i++)
        namesakes += g_str_has_suffix(g_ptr_array_index(paths, i), strrchr(path, '/'));
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *folder = g_filename_display_basename(parent);
    g_autofree char *text = namesakes > 1 ? g_strconcat(name, " — ", folder, NULL) : g_strdup(name);

    GString *label = g_string_new(text);
    const glong length = g_utf8_strlen(text, -1);
    if (length > LONGEST_LABEL) {
        g_string_truncate(label, g_utf8_offset_to_pointer(text, LONGEST_LABEL / 2) - text);
        g_string_append_printf(label, "…%s",
                               g_utf8_offset_to_pointer(text, length - LONGEST_LABEL / 2));
    }
    g_string_replace(label, "_", "__", 0);
    return g_string_free(label, false);
}

static void fill_menu(KwWindow *window) {
    GMenu *menu = g_object_get_data(G_OBJECT(window), MENU);
    g_autoptr(GKeyFile) settings = kw_settings_load();
    g_autoptr(GPtrArray) paths = read_paths(settings, NULL);
    g_menu_remove_all(menu);
    for (guint i = 0; i < paths->len; i++) {
        const char *path = g_ptr_array_index(paths, i);
        g_autofree char *label = label_of(paths, path);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
        g_menu_item_set_action_and_target(item, "win.open-recent", "^ay", path);
        g_menu_append_item(menu, item);
    }
}

// Moves `path` to the top, or else takes it off the list.
static void revise(const char *path, bool keep) {
    g_autoptr(GKeyFile) settings = kw_settings_load();
    g_autoptr(GPtrArray) paths = read_paths(settings, path);
    if (keep)
        g_ptr_array_insert(paths, 0, g_strdup(path));
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < MIN(paths->len, MOST_FILES); i++) {
        g_autofree char *uri = g_filename_to_uri(g_ptr_array_index(paths, i), NULL, NULL);
        g_strv_builder_add(builder, uri);
    }
    g_auto(GStrv) uris = g_strv_builder_end(builder);
    g_key_file_set_string_list(settings, GROUP, KEY, (const char *const *)uris,
                               g_strv_length(uris));
    kw_settings_store(settings);
}

void kw_recent_note(KwWindow *window) {
    const char *path = kw_editor_path(kw_window_editor(window));
    if (path)
        revise(path, true);
}

void kw_recent_forget(const char *path) {
    revise(path, false);
}

void kw_recent_attach(KwWindow *window) {
    AdwSplitButton *button = ADW_SPLIT_BUTTON(kw_find_widget(window, "open_button"));
    GMenu *menu = g_menu_new();
    g_object_set_data_full(G_OBJECT(window), MENU, menu, g_object_unref);
    g_menu_insert_section(G_MENU(adw_split_button_get_menu_model(button)), 1, _("Recent Files"),
                          G_MENU_MODEL(menu));
    g_signal_connect_object(adw_split_button_get_popover(button), "show", G_CALLBACK(fill_menu),
                            window, G_CONNECT_SWAPPED);
}
