// The format and the name that a save takes, as a rule and in GTK's own dialog.
#include "tests/ui/support/harness.h"
#include "ui/save-name.h"

static void test_rule(void) {
    // The name that comes back, the format offered, the filter chosen, and the name written.
    static const char *const cases[][4] = {
        {"a.g2", "g2", "g2", "a.g2"},
        {"a.g2", "g2", "stl", "a.stl"},
        {"a.G2", "g2", "stl", "a.stl"},
        {"a.STL", "g2", "stl", "a.STL"},
        {"a.stl", "g2", "g2", "a.stl"},
        {"a.stl", "g2", NULL, "a.stl"},
        {"a", "g2", "stl", "a.stl"},
        {"a.", "g2", "stl", "a.stl"},
        {"a", "g2", NULL, "a.g2"},
        {"v1.2/a", "g2", "stl", "v1.2/a.stl"},
        {"a v1.2", "g2", "stl", "a v1.2.stl"},
        {"a v1.2.g2", "g2", "stl", "a v1.2.stl"},
        {"a.dxf", "g2", "stl", NULL},
        {"a.g2", "g2", "mesh.obj", "a.mesh.obj"},
        {"a.obj", "g2", "mesh.obj", "a.mesh.obj"},
        {"a.obj", "obj", "mesh.obj", "a.mesh.obj"},
        {"a.mesh", "g2", "mesh.obj", "a.mesh.obj"},
        {"a.mesh.obj", "mesh.obj", "obj", "a.obj"},
        {"a.mesh.obj", "mesh.obj", "stl", "a.stl"},
        {"a.mesh.obj", "g2", "obj", NULL},
        {"a.mesh.g2", "g2", "obj", "a-mesh.obj"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *const *row = cases[i];
        const char *meant = kw_format_meant(row[0], row[1], row[2], kw_model_format_of);
        g_autofree char *name = meant ? kw_name_in_format(row[0], meant, kw_model_format_of) : NULL;
        g_assert_cmpstr(name, ==, row[3]);
        g_assert_cmpstr(name ? kw_model_format_of(name) : NULL, ==, meant);
    }
    g_autofree char *other =
        kw_name_in_format("a.stp", kw_model_format_of("a.step"), kw_model_format_of);
    g_assert_cmpstr(other, ==, "a.stp");
}

// Returns the name that the dialog then has.
static char *choose_filter(const char *words) {
    GtkFileChooser *dialog = GTK_FILE_CHOOSER(await_dialog());
    g_autoptr(GListModel) filters = gtk_file_chooser_get_filters(dialog);
    for (guint i = 0; i < g_list_model_get_n_items(filters); i++) {
        g_autoptr(GtkFileFilter) filter = g_list_model_get_item(filters, i);
        if (strstr(gtk_file_filter_get_name(filter), words))
            gtk_file_chooser_set_filter(dialog, filter);
    }
    return gtk_file_chooser_get_current_name(dialog);
}

static void test_export(void) {
    open_example("torus");
    press("ctrl+e");
    g_autofree char *mesh = choose_filter("(.mesh.obj)");
    g_assert_cmpstr(mesh, ==, "Rational Torus.mesh.obj");
    g_autofree char *exact = choose_filter("(.obj)");
    g_assert_cmpstr(exact, ==, "Rational Torus.obj");
    enter_path(scratch_path("ring v1.2"));
    await_label(window, "Exported “ring v1.2.obj”");
    g_autofree char *text = file_text(scratch_path("ring v1.2.obj"));
    assert_contains(text, "cstype");

    // An extension that is typed after the filter was chosen is meant.
    press("ctrl+e");
    g_free(choose_filter("(.stl)"));
    enter_path(scratch_path("ring.g2"));
    await_label(window, "Exported “ring.g2”");
}

static void test_picture(void) {
    open_example("curve");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.picture", "s", "parameters");
    g_autofree char *name = choose_filter("(.svg)");
    g_assert_cmpstr(name, ==, "parameters.svg");
    enter_path(scratch_path("plot"));
    await_label(window, "Saved “plot.svg”");
    g_autofree char *text = file_text(scratch_path("plot.svg"));
    assert_contains(text, "<svg");
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    g_test_add_func("/saving/rule", test_rule);
    add_window_test("/saving/export", test_export);
    add_window_test("/saving/picture", test_picture);
    return g_test_run();
}
