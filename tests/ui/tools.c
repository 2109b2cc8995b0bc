// The tools, on the model and in the parameter view.
#include "tests/ui/support/harness.h"

static int shown_points(void) {
    return kw_spline_point_count(kw_model_spline(kw_editor_shown(editor)->model, 0));
}

static void test_preview_and_escape(void) {
    open_example("curve");
    const double error = object_at(0)->deviation.max;
    point_at(on_strip(0, 0.65));
    await_preview();
    g_assert_cmpint(shown_points(), ==, 14);
    assert_contains(text_of("hint"), "insert a knot at u = 0.65");
    assert_contains(text_of("result_label"), "Preview");
    AWAIT(has_colour_near(on_model(0, KW_ORIGINAL, 0.65, 0, 0), 3, kw_theme(false)->adding));

    press("Escape");
    AWAIT(!is_previewing());
    g_assert_false(is_modified());

    click_at(on_strip(0, 0.65));
    assert_steps(0, "merge u; insert u 0.65");
    g_assert_cmpfloat(object_at(0)->deviation.max, <, error);
}

static void test_key_changes_offer(void) {
    open_example("curve");
    point_at(on_strip(0, 0.31));
    press("x");
    AWAIT(is_previewing() && shown_points() == 12);
    assert_contains(text_of("hint"), "remove the knot u = 0.3");

    press("t");
    type_text("elevate u");
    AWAIT(shown_points() == 23);
    assert_contains(text_of("hint"), "Enter applies “elevate u”");
    g_assert_cmpint(kw_editor_highlight(editor)->intent, ==, KW_INTENT_NONE);
    press("Escape");
    AWAIT(!is_previewing());
    g_assert_false(is_modified());
}

static void test_curve(void) {
    open_example("curve");
    click(widget("roughen"));
    click_at(on_model(0, KW_RESULT, 0.3, 0, 0));
    assert_steps(0, "merge u; roughen u 0.3");
    press("s");
    click_at(on_strip(0, 0.3));
    assert_steps(0, "merge u; roughen u 0.3; smooth u 0.3");
    click_at(on_strip(0, 0.5));
    await_label(widget("toasts"), "0.5");
    press("x");
    click_at(on_model(0, KW_ORIGINAL, 0.2, 0, 0));
    assert_steps(0, "merge u; roughen u 0.3; smooth u 0.3; remove u 0.2");
    click_at(on_strip(0, 0.001));
    await_label(widget("toasts"), "the ends of a spline stay");
    g_assert_cmpint(knots_at(0, 0)->elements, ==, 9);
}

static void test_move(void) {
    open_example("curve");
    press("m");
    hold(1, on_strip(0, 0.6), on_strip(0, 0.65));
    await_preview();
    press("Escape");
    release(1);
    assert_steps(0, "merge u");

    drag(1, on_strip(0, 0.6), on_strip(0, 0.65));
    g_assert_cmpfloat_with_epsilon(last_step_value(0, "move u 0.6 "), 0.65, 0.004);
    drag(1, on_model(0, KW_RESULT, 0.2, 0, 0), on_model(0, KW_RESULT, 0.15, 0, 0));
    g_assert_cmpfloat_with_epsilon(last_step_value(0, "move u 0.2 "), 0.15, 0.01);
    drag(1, on_strip(0, 0.4), on_strip(0, 0.58));
    g_assert_cmpfloat(last_step_value(0, "move u 0.4 "), ==, 0.5);
}

static void test_periodic_surface(void) {
    open_example("vase");
    press("1");
    click_at(on_model(0, KW_RESULT, 0.517, 0.75, 0));
    g_assert_cmpfloat_with_epsilon(last_step_value(0, "insert v"), 0.75, 0.01);
    click(widget("direction u"));
    click_at(on_map(0.125, 0.35));
    g_assert_cmpfloat_with_epsilon(last_step_value(0, "insert u"), 0.125, 0.003);
    press("a m");
    drag(1, on_model(0, KW_RESULT, 0.517, 0.3, 0), on_model(0, KW_RESULT, 0.517, 0.35, 0));
    g_assert_cmpfloat_with_epsilon(last_step_value(0, "move v 0.3 "), 0.35, 0.01);
    press("r");
    click_at(on_model(0, KW_RESULT, 0.5, 0.45, 0));
    g_assert_cmpfloat(last_step_value(0, "roughen u"), ==, 0.5);
    press("x");
    click_at(on_strip(0, 0.002));
    g_assert_cmpfloat(last_step_value(0, "remove u"), ==, 0);
    g_assert_true(knots_at(0, 0)->periodic);
}

static void test_volume(void) {
    open_example("column");
    click_at(on_strip(2, 0.375));
    g_assert_cmpfloat(last_step_value(0, "insert w"), ==, 0.375);
    press("x 3");
    click_at(on_model(0, KW_RESULT, 1.0 / 3, 0.5, 1));
    g_assert_cmpfloat_with_epsilon(last_step_value(0, "remove u"), 1.0 / 3, 1e-6);
    press("m");
    drag(1, on_strip(2, 0.75), on_strip(2, 0.6));
    g_assert_cmpfloat_with_epsilon(last_step_value(0, "move w 0.75 "), 0.6, 0.03);
}

static void retype(const char *entry, const char *text) {
    click(widget(entry));
    press("ctrl+a");
    type_text(text);
    press("Return");
    settle();
}

static void test_control_point(void) {
    open_example("curve");
    press("v");
    double before[3];
    double after[3];
    kw_spline_point(object_at(0)->result, 4, before);
    drag(1, on_control_point(0, 4), on_screen(KW_RESULT, (KwVec){before[0], before[1] + 15, 0}));
    assert_steps(0, "");
    kw_spline_point(object_at(0)->original, 4, after);
    g_assert_cmpfloat_with_epsilon(after[0], before[0], 1);
    g_assert_cmpfloat_with_epsilon(after[1], before[1] + 15, 1);
    g_assert_cmpfloat(after[2], ==, 0);

    retype("y", "12,5");
    retype("weight", "2");
    retype("weight", "-1");
    await_label(widget("toasts"), "positive");
    retype("x", "nan");
    await_label(widget("toasts"), "“nan” is not a length");
    g_assert_cmpfloat(kw_spline_point(object_at(0)->result, 4, before), ==, 2);
    g_assert_cmpfloat(before[0], ==, after[0]);
    g_assert_cmpfloat(before[1], ==, 12.5);
}

static void test_draw(void) {
    static const KwVec points[] = {{-1, 0, 0}, {-0.5, 0.8, 0}, {0.2, -0.6, 0}, {1, 0.4, 0}};
    press("ctrl+n");
    settle();
    click(await_label(widget("empty_page"), "Draw a Curve"));
    click_at(on_screen(KW_RESULT, points[0]));
    await_preview();
    for (int i = 1; i < 4; i++)
        click_at(on_screen(KW_RESULT, points[i]));
    click_at(on_screen(KW_RESULT, (KwVec){0, 0, 0}));
    press("BackSpace Return");
    settle();
    g_assert_cmpint(kw_spline_point_count(object_at(0)->result), ==, 4);
    for (int i = 0; i < 4; i++) {
        double point[3];
        kw_spline_point(object_at(0)->result, i, point);
        g_assert_cmpfloat(kw_vec_length(kw_vec_sub(kw_vec_of(point), points[i])), <, 0.02);
    }
}

static void test_navigation(void) {
    open_example("vase");
    const KwVec top = {0, 0, 210};
    const KwVec side = {80, 0, 100};
    const Spot from = on_screen(KW_RESULT, top);
    const Spot fitted = on_screen(KW_RESULT, side);
    drag(2, from, (Spot){from.x + 40, from.y + 30});
    g_assert_cmpint(abs(on_screen(KW_RESULT, top).x - from.x - 40), <=, 1);
    g_assert_cmpint(on_screen(KW_ORIGINAL, top).y, ==, on_screen(KW_RESULT, top).y);
    xdotool("click --repeat 3 --delay 1 4");
    g_assert_cmpint(abs(on_screen(KW_RESULT, top).x - from.x - 40), <=, 2);
    g_assert_cmpint(on_screen(KW_RESULT, side).y, >, fitted.y + 80);

    const double span = on_strip(0, 0.55).x - on_strip(0, 0.45).x;
    point_at(on_strip(0, 0.5));
    xdotool("click --repeat 5 --delay 1 4");
    g_assert_cmpfloat(on_strip(0, 0.55).x - on_strip(0, 0.45).x, >, 2 * span);
    const Spot middle = on_strip(0, 0.5);
    drag(2, middle, (Spot){middle.x + 50, middle.y});
    g_assert_cmpint(abs(on_strip(0, 0.5).x - middle.x - 50), <=, 1);

    press("f");
    g_assert_cmpint(abs(on_screen(KW_RESULT, side).x - fitted.x), <=, 1);
    drag(3, from, (Spot){from.x + 150, from.y});
    g_assert_cmpint(abs(on_screen(KW_RESULT, side).y - fitted.y), >, 20);
    g_assert_false(is_modified());
}

// Its parameter view is painted on a worker. New knots are marked there in the colour for adding.
static void test_large_object(void) {
    const KwColour adding = kw_theme(false)->adding;
    open_example("curve");
    type_step("rebuild u 3 30000");
    AWAIT(count_colour(widget("parameter_view"), adding) > 500);
    g_assert_true(gtk_widget_activate_action(GTK_WIDGET(window), "win.accept", NULL));
    AWAIT(count_colour(widget("parameter_view"), adding) == 0);
}

static void test_commit_adopts_preview(void) {
    open_example("curve");
    const Spot spot = on_strip(0, 0.37);
    point_at(spot);
    await_preview();
    g_autoptr(KwScene) preview = kw_scene_ref(kw_editor_shown(editor));
    click_at(spot);
    AWAIT(is_modified());
    settle();
    g_assert_true(kw_editor_model(editor) == preview->model);
    g_assert_true(kw_editor_scene(editor)->items[0].shapes[KW_RESULT] ==
                  preview->items[0].shapes[KW_RESULT]);
}

static void note_preview(KwEditor *source, KwChanged changed G_GNUC_UNUSED, KwModel **seen) {
    if (!*seen && is_previewing())
        *seen = kw_model_ref(kw_editor_shown(source)->model);
}

static void test_commit_adopts_running_preview(void) {
    open_example("curve");
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    g_autoptr(KwModel) seen = NULL;
    const gulong handler =
        g_signal_connect(editor, "changed", G_CALLBACK(note_preview), (gpointer)&seen);
    kw_editor_preview(editor, step_change(ids, "merge u"));
    kw_editor_commit(editor, step_change(ids, "merge u"));
    kw_editor_end_preview(editor);
    settle();
    g_signal_handler_disconnect(editor, handler);
    g_assert_true(is_modified() && kw_editor_model(editor) == seen);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/tools/preview-and-escape", test_preview_and_escape);
    add_window_test("/tools/key-changes-offer", test_key_changes_offer);
    add_window_test("/tools/curve", test_curve);
    add_window_test("/tools/move", test_move);
    add_window_test("/tools/periodic-surface", test_periodic_surface);
    add_window_test("/tools/volume", test_volume);
    add_window_test("/tools/control-point", test_control_point);
    add_window_test("/tools/draw", test_draw);
    add_window_test("/tools/navigation", test_navigation);
    add_window_test("/tools/large-object", test_large_object);
    add_window_test("/tools/commit-adopts-preview", test_commit_adopts_preview);
    add_window_test("/tools/commit-adopts-running-preview", test_commit_adopts_running_preview);
    return g_test_run();
}
