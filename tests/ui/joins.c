// The tools on objects that are joined to others.
#include "tests/ui/support/harness.h"

static void test_knot_reaches_neighbour(void) {
    open_example("hull");
    press("x");
    point_at(on_strip(0, 0.4));
    await_preview();
    assert_contains(text_of("hint"), "1 neighbour changes too");
    const KwSpline *shown = kw_model_spline(kw_editor_shown(editor)->model, 1);
    g_assert_cmpint(shown->space->knots[0]->elements, ==, 4);
    g_assert_cmpint(knots_at(1, 0)->elements, ==, 5);
    for (int side = 0; side < 2; side++)
        AWAIT(has_colour_near(on_model(side, KW_ORIGINAL, 0.4, 0.9, 0), 3,
                              kw_theme(false)->removing));

    click_at(on_strip(0, 0.4));
    assert_steps(1, "rebuild u 3 5; rebuild v 3 6; remove u 0.4");
    press("ctrl+z");
    settle();
    g_assert_false(is_modified());
}

static void test_gap_is_told(void) {
    open_example("hull");
    kw_editor_select(editor, object_at(0)->id, false);
    press("ctrl+BackSpace");
    await_label(widget("toasts"), "Leaves a gap of");
    press("x");
    point_at(on_strip(0, 0.5));
    await_preview();
    assert_contains(text_of("hint"), " mm between “");
    g_assert_true(gtk_widget_has_css_class(widget("hint"), "warning"));
    press("Escape");
    AWAIT(!gtk_widget_has_css_class(widget("hint"), "warning"));
}

static void test_drag_moves_both(void) {
    open_path(scratch_file("two.kw",
                           "{\"format\": \"knotwork\", \"version\": 1, \"objects\": ["
                           "{\"kind\": \"tensor\", \"degrees\": [1, 2],"
                           " \"knots\": [[0, 0, 1, 1], [0, 0, 0, 1, 1, 1]],"
                           " \"points\": [[0, 0], [4, 0], [0, 2], [4, 2], [0, 4], [4, 4]]},"
                           "{\"kind\": \"tensor\", \"degrees\": [2, 1],"
                           " \"knots\": [[0, 0, 0, 1, 1, 1], [0, 0, 1, 1]],"
                           " \"points\": [[4, 4], [4, 2], [4, 0], [8, 4], [8, 2], [8, 0]]}]}"));
    press("v");
    hold(1, on_control_point(0, 3), on_screen(KW_RESULT, (KwVec){5, 2, 0}));
    await_preview();
    assert_contains(text_of("hint"), "1 neighbour changes too");
    release(1);
    settle();
    double points[2][3];
    kw_spline_point(object_at(0)->result, 3, points[0]);
    kw_spline_point(object_at(1)->result, 1, points[1]);
    g_assert_cmpfloat_with_epsilon(points[0][0], 5, 0.1);
    g_assert_cmpmem(points[0], sizeof *points, points[1], sizeof *points);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/joins/knot-reaches-neighbour", test_knot_reaches_neighbour);
    add_window_test("/joins/gap-is-told", test_gap_is_told);
    add_window_test("/joins/drag-moves-both", test_drag_moves_both);
    return g_test_run();
}
