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

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/simplify/slider", test_slider);
    add_window_test("/simplify/plot", test_plot);
    return g_test_run();
}
