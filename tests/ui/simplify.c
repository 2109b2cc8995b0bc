// The Simplify page.
#include "tests/ui/support/harness.h"

static void open_to_simplify(const char *example) {
    open_example(example);
    click(await_label(widget("page_switcher"), "Simplify"));
}

static Spot on_slider(double x) {
    return spot_in(widget("tolerance"), x, gtk_widget_get_height(widget("tolerance")) / 2.0);
}

// The tolerance of the history's only entry, which the result must meet.
static double tolerance_now(void) {
    AWAIT(object_at(0)->simplified);
    const double tolerance = last_step_value(0, "simplify");
    g_assert_cmpint(object_at(0)->steps.count, ==, 1);
    g_assert_cmpfloat(object_at(0)->deviation.bound, <=, tolerance);
    return tolerance;
}

static void test_slider(void) {
    open_to_simplify("curve");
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
    open_to_simplify("hull");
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
    open_to_simplify("hull");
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

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/simplify/slider", test_slider);
    add_window_test("/simplify/plot", test_plot);
    add_window_test("/simplify/gap-and-angle", test_gap_and_angle);
    return g_test_run();
}
