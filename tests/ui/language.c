// The window in another language: the one that support/pseudo-translate makes.
#include "core/formats/formats.h"
#include "tests/ui/support/harness.h"
#include "ui/lessons/window.h"
#include "ui/words.h"

// Steps, names of objects and files, units and formulas are the same in every language.
static const char UNTRANSLATED[] = "^(merge .*|Vase|.*mm|Knotwork|.*sin\\(.*)$";

static void check_words(const char *text, int *count) {
    if (!text || !g_regex_match_simple("[a-z]{3}", text, 0, 0) ||
        g_regex_match_simple(UNTRANSLATED, text, 0, 0))
        return;
    (*count)++;
    if (!strstr(text, "⟦")) {
        g_test_message("“%s” is not translated", text);
        g_test_fail();
    }
}

// Returns how many texts there are, on the screen or not.
static int check_widget(GtkWidget *parent) {
    int count = 0;
    // These have GTK's own words.
    if (GTK_IS_WINDOW_CONTROLS(parent) ||
        g_str_equal(gtk_widget_get_css_name(parent), "accelerator"))
        return 0;
    check_words(gtk_widget_get_tooltip_text(parent), &count);
    check_words(GTK_IS_LABEL(parent) ? gtk_label_get_text(GTK_LABEL(parent)) : NULL, &count);
    for (GtkWidget *child = gtk_widget_get_first_child(parent); child;
         child = gtk_widget_get_next_sibling(child))
        count += check_widget(child);
    return count;
}

static void test_window(void) {
    open_example("vase");
    g_assert_cmpint(check_widget(GTK_WIDGET(window)), >, 100);
    await_label(window, " points⟧");
    type_step("remove u 0.123");
    await_label(window, "⟦there is no knot");
}

static void test_lessons(void) {
    GtkWidget *lessons = g_object_new(KW_TYPE_LESSONS_WINDOW, "application",
                                      gtk_window_get_application(GTK_WINDOW(window)), NULL);
    for (int i = 0; kw_lessons()[i]; i++) {
        gtk_widget_activate_action(lessons, "win.lesson", "i", i);
        g_assert_cmpint(check_widget(lessons), >, 20);
    }
    gtk_window_destroy(GTK_WINDOW(lessons));
}

static void test_files(void) {
    open_example("curve");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.add", "s", "torus");
    type_step("insert u 0,125");
    assert_steps(1, "insert u 0.125");
    double length = 0;
    g_assert_true(kw_words_parse_length("1,250 cm", "mm", &length, NULL));
    g_assert_cmpfloat(length, ==, 12.5);
    g_assert_false(kw_words_parse_length("1.250,5", "mm", &length, NULL));
    for (const char *const *name = (const char *const[]){"a.kw", "a.obj", "a.vtu", NULL}; *name;
         name++) {
        g_autofree char *path = g_build_filename(g_get_home_dir(), *name, NULL);
        g_autofree char *text = NULL;
        g_assert_true(kw_model_save(kw_editor_model(editor), path, NULL, NULL));
        g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
        g_assert_null(strstr(text, "⟦"));
        g_assert_null(strstr(text, "0,125"));
    }
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/language/window", test_window);
    add_window_test("/language/lessons", test_lessons);
    add_window_test("/language/files", test_files);
    return g_test_run();
}
