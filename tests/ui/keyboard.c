// What is otherwise done with the pointer, by keys alone.
#include "tests/ui/support/harness.h"

static void enter(const char *text) {
    type_text(text);
    press("Return");
}

static void assert_point(int index, double x, double y, double z) {
    double point[3];
    settle();
    kw_spline_point(object_at(0)->result, index, point);
    g_assert_true(point[0] == x && point[1] == y && point[2] == z);
}

static void test_draw_and_select(void) {
    press("d t");
    enter("0 0");
    enter("1,5 2 3");
    enter("one two");
    await_label(window, "two or three numbers");
    enter("4, 0");
    press("Return");
    settle();
    g_assert_cmpint(kw_spline_point_count(object_at(0)->result), ==, 3);
    assert_point(1, 1.5, 2, 3);
    assert_point(2, 4, 0, 0);

    press("Escape v comma");
    g_assert_cmpint(kw_editor_point(editor), ==, 2);
    press("period period t");
    enter("7");
    assert_point(1, 7, 2, 3);
}

static void test_simplify(void) {
    open_example("curve");
    press("alt+2");
    await_frame();
    press("Tab Tab Tab");
    gtk_toggle_button_set_active(widget("by_parameters"), true);
    enter("0.5");
    AWAIT(object_at(0)->simplified);
    assert_steps(0, "simplify 0.5");
}

static void test_no_knots(void) {
    open_path(data_path("elements.iga"));
    g_assert_false(gtk_widget_is_sensitive(widget("insert")));
    g_assert_true(gtk_widget_is_sensitive(widget("draw")));
    assert_contains(text_of("hint"), "Click to select");
    press("x");
    await_label(window, "Nothing here has knots");
    g_assert_true(kw_toolbox_tool(kw_window_toolbox(window)) == &KW_TOOL_SELECT);

    type_step("to-tensor");
    AWAIT(object_count() == 2);
    g_assert_true(gtk_widget_is_sensitive(widget("insert")));
    gtk_widget_activate_action(GTK_WIDGET(window), "win.undo", NULL);
    AWAIT(object_count() == 1);
    g_assert_false(gtk_widget_is_sensitive(widget("insert")));

    open_example("curve");
    g_assert_true(gtk_widget_is_sensitive(widget("insert")));
    press("x");
    g_assert_true(kw_toolbox_tool(kw_window_toolbox(window)) == &KW_TOOL_REMOVE);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/keyboard/draw-and-select", test_draw_and_select);
    add_window_test("/keyboard/simplify", test_simplify);
    add_window_test("/keyboard/no-knots", test_no_knots);
    return g_test_run();
}
