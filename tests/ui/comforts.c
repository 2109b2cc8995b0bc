// Recent files, the name of an export, remembered settings, the shortcuts window and the axis
// marker.
#include "core/formats/formats.h"
#include "tests/ui/support/harness.h"
#include "ui/files.h"
#include "ui/settings.h"

#include <glib/gstdio.h>

static GtkWidget *open_menu(void) {
    AdwSplitButton *button = widget("open_button");
    adw_split_button_popup(button);
    return GTK_WIDGET(adw_split_button_get_popover(button));
}

static const char *open_copy(const char *name) {
    g_autofree char *text = file_text(data_path("quintic.kw"));
    const char *path = scratch_file(name, text);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    kw_files_open_file(window, file);
    settle();
    return path;
}

static void test_recent(void) {
    const char *first = open_copy("first_one; é.kw");
    const char *second = open_copy("second.kw");
    click(await_label(open_menu(), "first_one; é.kw"));
    settle();
    g_assert_cmpstr(kw_editor_path(editor), ==, first);

    g_unlink(second);
    click(await_label(open_menu(), "second.kw"));
    await_label(await_dialog(), "Could Not Open");
    answer("Close");
    await_no_dialog();
    GtkWidget *menu = open_menu();
    await_label(menu, "first_one");
    g_assert_null(find_label(menu, "second.kw"));
    press("Escape");
}

static void test_export_name(void) {
    g_autoptr(KwModel) model = kw_example_new(kw_examples());
    g_assert_true(kw_model_save(model, scratch_path("vase.xml"), NULL, NULL));
    open_path(scratch_path("vase.xml"));
    press("ctrl+e");
    GtkWindow *dialog = await_dialog();
    AWAIT(GTK_IS_EDITABLE(gtk_window_get_focus(dialog)));
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(gtk_window_get_focus(dialog))), ==,
                    "vase-result.xml");
    await_label(dialog, "G+Smo");
    gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(dialog)), scratch_path("bare"));
    AWAIT(gtk_widget_is_sensitive(
        gtk_dialog_get_widget_for_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT)));
    press("Return");
    await_no_dialog();
    await_label(window, "Exported “bare.xml”");
}

static KwWindow *another_window(void) {
    return kw_window_new(GTK_APPLICATION(g_application_get_default()));
}

static void test_remembered(void) {
    press("F9 ctrl+2 b l");
    gtk_window_set_default_size(GTK_WINDOW(window), 1278, 650);
    AWAIT(gtk_widget_get_height(GTK_WIDGET(window)) <= 650);
    const unsigned show = kw_editor_display(editor)->show;
    press("ctrl+w");
    AWAIT(!window);

    KwWindow *next = another_window();
    int width = 0;
    int height = 0;
    gtk_window_get_default_size(GTK_WINDOW(next), &width, &height);
    g_assert_true(width == 1278 && height == 650);
    g_assert_false(adw_flap_get_reveal_flap(ADW_FLAP(kw_find_widget(next, "left_flap"))));
    g_assert_true(adw_flap_get_reveal_flap(ADW_FLAP(kw_find_widget(next, "right_flap"))));
    g_assert_true(kw_editor_display(kw_window_editor(next))->overlay);
    g_assert_cmphex(kw_editor_display(kw_window_editor(next))->show, ==, show);
    gtk_window_destroy(GTK_WINDOW(next));
}

static void test_damaged_settings(void) {
    static const char *const texts[] = {
        "\xff[[ no key file",
        "[Window]\nwidth=99999999\nheight=-4\nleft-panel=perhaps\n"
        "[View]\nlayout=show-error\nshow-error=7\n[Recent]\nfiles=nowhere;;\\q\n",
    };
    open_copy("design.kw");
    g_autofree char *path = kw_settings_path();
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_assert_true(g_file_set_contents(path, texts[i], -1, NULL));
        KwWindow *next = another_window();
        int width = 0;
        int height = 0;
        gtk_window_get_default_size(GTK_WINDOW(next), &width, &height);
        g_assert_true(width == 1280 && height == 720);
        g_assert_true(adw_flap_get_reveal_flap(ADW_FLAP(kw_find_widget(next, "left_flap"))));
        g_assert_true(kw_editor_display(kw_window_editor(next))->show & KW_SHOW_ERROR);
        gtk_window_destroy(GTK_WINDOW(next));

        open_copy("design.kw");
        await_label(open_menu(), "design.kw");
        press("Escape");
    }
}

static void test_shortcuts(void) {
    press("ctrl+question");
    GtkWindow *help = await_dialog();
    await_label(help, "Roughen");
    await_label(help, "Subdivide all");
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(help)), <=, 720);
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(help)), <=, 1280);
    press("Escape");
    await_no_dialog();
}

static void test_axes(void) {
    const KwColour y = {0.2F, 0.63F, 0.36F, 1};
    const KwColour z = {0.25F, 0.52F, 0.9F, 1};
    open_path(data_path("two-patches.kw"));
    press("1");
    const Spot above_origin = spot_in(widget("axes"), 40, 28);
    AWAIT(has_colour_near(above_origin, 1, z));
    press("3");
    AWAIT(has_colour_near(above_origin, 1, y));
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/comforts/recent", test_recent);
    add_window_test("/comforts/export-name", test_export_name);
    add_window_test("/comforts/remembered", test_remembered);
    add_window_test("/comforts/damaged-settings", test_damaged_settings);
    add_window_test("/comforts/shortcuts", test_shortcuts);
    add_window_test("/comforts/axes", test_axes);
    return g_test_run();
}
