// The Simplify page.
#include "tests/ui/support/harness.h"

static void open_to_simplify(const char *example) {
    open_example(example);
    click(await_label(widget("page_switcher"), "Simplify"));
}

static void open_at_equal_parameters(const char *example) {
    open_to_simplify(example);
    click(widget("by_parameters"));
}

static Spot on_slider(double x) {
    return spot_in(widget("tolerance"), x, gtk_widget_get_height(widget("tolerance")) / 2.0);
}

// The tolerance of the history's only entry, which the result must meet.
static double tolerance_now(void) {
    AWAIT(object_at(0)->simplified);
    const double tolerance = object_at(0)->steps.at[0].goal.tolerance;
    g_assert_cmpint(object_at(0)->steps.count, ==, 1);
    g_assert_cmpfloat(object_at(0)->deviation.bound, <=, tolerance);
    return tolerance;
}

static void test_slider(void) {
    open_at_equal_parameters("curve");
    const KwSpline *original = object_at(0)->original;
    hold(1, on_slider(100), on_slider(120));
    await_preview();
    g_assert_false(is_modified());
    release(1);
    const double loose = tolerance_now();
    const int few = kw_spline_point_count(object_at(0)->result);

    click_at(on_slider(50));
    AWAIT(tolerance_now() < loose);
    g_assert_cmpint(kw_spline_point_count(object_at(0)->result), >, few);

    click_at(on_strip(0, 0.37));
    settle();
    g_assert_cmpint(object_at(0)->steps.count, ==, 2);
    g_assert_true(object_at(0)->original == original);
}

static void test_plot(void) {
    open_at_equal_parameters("hull");
    AWAIT(count_colour(widget("plot"), kw_theme(false)->accent) > 30);
    click(widget("plot"));
    g_assert_cmpfloat(tolerance_now(), >, 0);
    await_label(window, "No gap has opened");
    press("ctrl+z");
    settle();
    g_assert_false(is_modified());
}

static void enter(const char *entry, const char *text) {
    click(widget(entry));
    press("ctrl+a BackSpace");
    if (*text)
        type_text(text);
    press("Return");
    settle();
}

static void test_gap_and_angle(void) {
    open_at_equal_parameters("hull");
    g_autofree char *quarter = g_strdup(gtk_entry_get_placeholder_text(widget("gap")));
    enter("angle", "0");
    await_label(widget("toasts"), "greater than zero");
    g_assert_false(is_modified());
    enter("angle", "0,5");
    const double tolerance = object_at(0)->steps.at[0].goal.tolerance;
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(quarter, NULL), tolerance / 4, tolerance / 100);
    assert_contains(quarter, " mm");

    enter("gap", "0.01in");
    const KwSimplifyGoal goal = object_at(1)->steps.at[0].goal;
    g_assert_cmpfloat_with_epsilon(goal.gap, 0.254, 1e-12);
    g_assert_cmpfloat(goal.angle, ==, 0.5);
    await_label(window, "gap 0.254 mm angle 0.5");
    await_label(window, " points within");
    await_label(window, "Smooth joins");

    enter("gap", "");
    g_assert_cmpfloat(object_at(1)->steps.at[0].goal.gap, ==, 0);
}

// A letter for each thing that comes on show: q for a quick result, p for another preview, c for a
// committed model.
static void record(GString *shown, KwChanged changed) {
    if (!(changed & KW_CHANGED_SHOWN))
        return;
    const KwScene *scene = kw_editor_shown(editor);
    const bool quick = kw_editor_shows_quick(editor);
    g_assert_cmpint(g_str_has_prefix(text_of("result_label"), "Quick result"), ==, quick);
    if (scene->items[0].object->simplified)
        g_assert_cmpint(scene->items[0].metric, ==, quick ? KW_METRIC_PARAMETER : KW_METRIC_SHAPE);
    const char preview = quick ? 'q' : 'p';
    const char letter = (char)(is_previewing() ? preview : 'c');
    if (shown->len == 0 || shown->str[shown->len - 1] != letter)
        g_string_append_c(shown, letter);
}

static void test_quick_then_shape(void) {
    open_to_simplify("curve");
    g_autoptr(GString) shown = g_string_new(NULL);
    const gulong watch = g_signal_connect_swapped(editor, "changed", G_CALLBACK(record), shown);
    await_label(window, "estimated at equal parameters");
    hold(1, on_slider(100), on_slider(120));
    await_preview();
    g_assert_true(g_str_has_prefix(shown->str, "q") && g_str_has_suffix(shown->str, "p"));
    g_assert_false(is_modified());
    const KwSpline *previewed = kw_editor_shown(editor)->items[0].object->result;
    release(1);
    const double loose = tolerance_now();
    g_assert_true(object_at(0)->result == previewed);
    g_assert_false(object_at(0)->steps.at[0].goal.keep_splines);
    g_assert_cmpstr(text_of("measure"), ==, "By shape");
    await_label(window, "Tangents turn by up to");

    g_signal_handler_block(editor, watch);
    choose("measure_button", "At Equal Parameters");
    AWAIT(g_str_equal(text_of("measure"), "At equal parameters"));
    await_label(window, " points within");
    choose("measure_button", "Was Edited");
    settle();
    g_signal_handler_unblock(editor, watch);

    g_string_truncate(shown, 0);
    click(widget("forms"));
    click(gtk_widget_get_next_sibling(widget("tspline")));
    settle();
    g_assert_cmpstr(shown->str, ==, "qc");
    g_assert_true(object_at(0)->steps.at[0].goal.keep_splines);
    g_assert_cmpfloat(tolerance_now(), ==, loose);
    g_signal_handler_disconnect(editor, watch);
    press("ctrl+z ctrl+z");
    settle();
    g_assert_false(is_modified());
}

static void ask(void (*how)(KwEditor *, KwChange *, KwChange *), double tolerance) {
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    how(editor,
        kw_change_simplify(ids,
                           (KwSimplifyGoal){.tolerance = tolerance, .metric = KW_METRIC_SHAPE}),
        kw_change_simplify(ids, (KwSimplifyGoal){.tolerance = tolerance}));
}

// Work finishes only in the main loop, so each of these finds the last one under way.
static void test_overtaken(void) {
    open_example("curve");
    ask(kw_editor_commit_instead, 0.1);
    AWAIT(kw_editor_shows_quick(editor) || is_modified());
    kw_editor_cancel_work(editor);
    settle();
    g_assert_false(is_previewing());
    kw_editor_undo(editor);
    settle();

    ask(kw_editor_commit_instead, 0.2);
    ask(kw_editor_preview_instead, 0.3);
    g_assert_false(kw_editor_is_editing(editor));
    ask(kw_editor_commit_instead, 0.3);
    ask(kw_editor_commit_instead, 0.4);
    settle();
    g_assert_cmpfloat(tolerance_now(), ==, 0.4);
    kw_editor_undo(editor);
    settle();
    g_assert_false(is_modified());
}

static void test_either_measure(void) {
    open_example("curve");
    type_step("merge all");
    const KwModel *model = kw_editor_model(editor);
    g_assert_cmpstr(text_of("measure"), ==, "At equal parameters");
    g_autofree char *bound = g_strdup(text_of("bound"));

    choose("measure_button", "By Shape");
    AWAIT(g_str_equal(text_of("measure"), "By shape"));
    g_assert_cmpstr(text_of("bound"), !=, bound);
    g_autofree char *rms = g_strndup(text_of("rms"), strcspn(text_of("rms"), " "));
    await_label(widget("table"), rms);
    g_assert_true(kw_editor_model(editor) == model);
    press("v");
    point_at(on_strip(0, 0.37));
    assert_contains(text_of("hint"), " by shape");
    press("x");
    point_at(on_strip(0, kw_knots_border(knots_at(0, 0), 1)));
    await_preview();
    g_assert_cmpint(kw_editor_shown(editor)->items[0].metric, ==, KW_METRIC_SHAPE);

    choose("measure_button", "Was Edited");
    AWAIT(g_str_equal(text_of("bound"), bound));
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/simplify/slider", test_slider);
    add_window_test("/simplify/plot", test_plot);
    add_window_test("/simplify/gap-and-angle", test_gap_and_angle);
    add_window_test("/simplify/quick-then-shape", test_quick_then_shape);
    add_window_test("/simplify/overtaken", test_overtaken);
    add_window_test("/simplify/either-measure", test_either_measure);
    return g_test_run();
}
