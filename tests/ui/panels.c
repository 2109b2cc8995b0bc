// The side panels, the menus and the status line.
#include "tests/ui/support/harness.h"

static void test_steps(void) {
    open_path(data_path("quintic.kw"));
    const int degree = knots_at(0, 0)->degree;
    point_at(spot_of(widget("elevate u")));
    await_preview();
    click(widget("elevate u"));
    assert_steps(0, "elevate u");
    g_assert_cmpstr(text_of("bound"), ==, "exact");
    click(widget("subdivide_all"));
    click(widget("merge u"));
    click(widget("reduce u"));
    assert_steps(0, "elevate u; subdivide all; merge u; reduce u");
    g_assert_cmpint(knots_at(0, 0)->degree, ==, degree);

    click(widget("rebuild_menu"));
    await_preview();
    g_assert_false(gtk_widget_get_visible(widget("rebuild_v")));
    click(widget("rebuild"));
    g_assert_cmpfloat(last_step_value(0, "rebuild all 3"), ==, 8);
    assert_contains(text_of("bound"), "≤");
}

static void test_typed_steps(void) {
    open_example("curve");
    type_step("0,25");
    type_step("move u 0.5 0.55");
    type_step("remove u 1");
    await_label(widget("toasts"), "end");
    type_step("reduce u 3");
    await_label(widget("toasts"), "degree");
    assert_steps(0, "merge u; insert u 0.25; move u 0.5 0.55");
}

static void test_method(void) {
    open_example("curve");
    const double rms = object_at(0)->deviation.rms;
    g_assert_cmpstr(text_of("used"), ==, "Bézier used");
    GtkLabel *rival = GTK_LABEL(gtk_grid_get_child_at(widget("table"), 1, 2));
    AWAIT(strstr(gtk_label_get_text(rival), "≤"));
    g_autofree char *promised = g_strconcat(gtk_label_get_text(rival), " mm", NULL);

    click(widget("method l2"));
    settle();
    g_assert_cmpstr(text_of("used"), ==, "Least squares used");
    g_assert_cmpstr(text_of("bound"), ==, promised);
    g_assert_cmpfloat(object_at(0)->deviation.rms, <, rms);
    click(widget("boundary tangents"));
    settle();
    g_assert_cmpint(object_at(0)->options.boundary, ==, KW_BOUNDARY_TANGENTS);
}

static void test_history(void) {
    open_example("torus");
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(widget("steps"), 2);
    click(gtk_widget_get_last_child(gtk_list_box_row_get_child(row)));
    assert_steps(0, "elevate u; subdivide u");
    g_assert_cmpstr(text_of("bound"), ==, "exact");

    const KwSpline *result = object_at(0)->result;
    click(widget("accept_button"));
    assert_steps(0, "");
    g_assert_true(object_at(0)->original == result);
    press("ctrl+z ctrl+z");
    assert_steps(0, "elevate u; subdivide u; smooth u all");
    g_assert_false(is_modified());
    click(widget("redo_button"));
    assert_steps(0, "elevate u; subdivide u");
    click(widget("revert_button"));
    assert_steps(0, "");
    g_assert_cmpint(kw_spline_point_count(object_at(0)->result), ==, 81);
}

static void test_objects(void) {
    open_example("hull");
    g_assert_cmpstr(text_of("subject"), ==, "Both objects");
    click(await_label(widget("list"), "Port"));
    press("ctrl+Return");
    assert_steps(0, "rebuild u 3 5; rebuild v 3 6");
    assert_steps(1, "");
    press("plus");
    assert_steps(0, "rebuild u 3 5; rebuild v 3 6; elevate all");
    assert_steps(1, "elevate all");

    press("F2");
    AWAIT(gtk_widget_get_mapped(widget("name_entry")));
    type_text("Left side");
    press("Return");
    AWAIT(g_str_equal(object_at(1)->name, "Left side"));
    GtkWidget *row = gtk_widget_get_parent(await_label(widget("list"), "Left side"));
    click(gtk_widget_get_last_child(row));
    AWAIT(object_at(1)->hidden);
    g_assert_cmpint(kw_editor_scene(editor)->count, ==, 1);
    press("shift+h");
    AWAIT(!object_at(1)->hidden);

    press("v 3");
    click_at(on_model(0, KW_RESULT, 0.4, 0.3, 0));
    g_assert_cmpstr(text_of("subject"), ==, "Starboard");
    xdotool("keydown shift");
    click_at(on_model(1, KW_RESULT, 0.4, 0.3, 0));
    xdotool("keyup shift");
    g_assert_cmpstr(text_of("subject"), ==, "2 selected objects");
    press("Delete");
    AWAIT(object_count() == 0);
    await_label(window, "Nothing Here Yet");
    press("ctrl+z");
    AWAIT(object_count() == 2);
}

static void test_primitives(void) {
    static const char *const names[] = {"Line",   "Circle", "Plane", "Cylinder",
                                        "Sphere", "Torus",  "Block"};
    static const int directions[] = {1, 1, 2, 2, 2, 2, 3};
    assert_contains(text_of("hint"), "add a shape");
    for (int i = 0; i < (int)G_N_ELEMENTS(names); i++) {
        choose("add_button", names[i]);
        g_assert_cmpstr(object_at(i)->name, ==, names[i]);
        g_assert_cmpint(object_at(i)->result->space->directions, ==, directions[i]);
        g_assert_true(kw_editor_active(editor) == object_at(i));
    }
}

// Minutes of work, if it were left to finish.
static void start_slow_work(void) {
    open_example("vase");
    click(widget("method bezier"));
    settle();
    press("t");
    type_text("rebuild all 40 900");
    press("Return");
    AWAIT(gtk_widget_get_mapped(widget("cancel_button")));
}

static void test_cancel(void) {
    start_slow_work();
    click(widget("cancel_button"));
    assert_steps(0, "merge all; merge v");
    AWAIT(!gtk_widget_get_mapped(widget("cancel_button")));
    press("bracketleft");
    assert_steps(0, "merge all; merge v; merge all");
}

static void test_close_during_work(void) {
    start_slow_work();
    press("ctrl+w");
    answer("Discard");
    AWAIT(!window && !editor);
}

static void test_folding(void) {
    open_example("vase");
    const int width = gtk_widget_get_width(widget("model_view"));
    press("F9 shift+F9");
    AWAIT(gtk_widget_get_width(widget("model_view")) > width + 400);
    click_at(on_strip(1, 0.75));
    g_assert_cmpfloat(last_step_value(0, "insert v"), ==, 0.75);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/panels/steps", test_steps);
    add_window_test("/panels/typed-steps", test_typed_steps);
    add_window_test("/panels/method", test_method);
    add_window_test("/panels/history", test_history);
    add_window_test("/panels/objects", test_objects);
    add_window_test("/panels/primitives", test_primitives);
    add_window_test("/panels/cancel", test_cancel);
    add_window_test("/panels/close-during-work", test_close_during_work);
    add_window_test("/panels/folding", test_folding);
    return g_test_run();
}
