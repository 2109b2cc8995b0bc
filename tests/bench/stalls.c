// The longest that the main loop stands still during work on a million control points.
#include "core/base/memory.h"
#include "core/formats/formats.h"
#include "tests/bench/timing.h"
#include "tests/bench/work.h"
#include "tests/ui/support/harness.h"

#include <glib/gstdio.h>

// Work that takes longer is cancelled, which is then measured too.
static const double PATIENCE_SECONDS = 3;

// By the wall clock, and in the processor time of the main thread, which other load does not alter.
static const clockid_t CLOCKS[] = {CLOCK_MONOTONIC, CLOCK_THREAD_CPUTIME_ID};
static double last_beat[2];
static double longest_pause[2];

static gboolean beat(gpointer unused G_GNUC_UNUSED) {
    for (int i = 0; i < 2; i++) {
        const double now = seconds_by(CLOCKS[i]);
        longest_pause[i] = fmax(longest_pause[i], now - last_beat[i]);
        last_beat[i] = now;
    }
    return G_SOURCE_CONTINUE;
}

static void act(const char *action, const char *word) {
    g_autofree char *name = g_strconcat("win.", action, NULL);
    g_assert_true(gtk_widget_activate_action(GTK_WIDGET(window), name, word ? "s" : NULL, word));
}

// Waits for the work, and for the smooth frame that follows it.
static void report(const char *work) {
    const double start = seconds_now();
    AWAIT(!kw_editor_is_busy(editor, NULL, NULL) || seconds_now() - start > PATIENCE_SECONDS);
    if (kw_editor_is_busy(editor, NULL, NULL))
        act("cancel", NULL);
    settle();
    const double settled = seconds_now();
    AWAIT(seconds_now() - settled > 0.5);
    g_test_message("%-20s %4.0f ms, %4.0f of the main thread", work, 1e3 * longest_pause[0],
                   1e3 * longest_pause[1]);
    longest_pause[0] = longest_pause[1] = 0;
}

static void on_saved(gpointer owner G_GNUC_UNUSED, const GError *error) {
    g_assert_no_error(error);
}

static void sweep(Spot spot) {
    for (int i = 0; i < 10; i++)
        point_at((Spot){spot.x + 3 * i, spot.y});
}

static void work_on(int directions, int spans, const char *first) {
    g_autofree char *path = g_build_filename(g_get_home_dir(), "large.kw", NULL);
    g_autoptr(KwSpline) tensor = smooth_shape(directions, spans, false);
    g_autoptr(KwSpline) spline =
        first ? stepped(tensor, first, KW_METHOD_AUTO) : kw_spline_ref(tensor);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "large", spline);
    g_assert_true(kw_model_save(model, path, NULL, NULL));
    open_example("vase");

    const guint beating = g_timeout_add_full(G_PRIORITY_HIGH, 1, beat, NULL, NULL);
    beat(NULL);
    longest_pause[0] = longest_pause[1] = 0;
    const Spot middle = spot_of(widget("area"));
    drag(3, middle, (Spot){middle.x + 60, middle.y + 20});
    report("a small model");
    open_path(path);
    report("open");
    static const char *const TOOLS[] = {"select", "insert", "remove"};
    for (size_t i = 0; i < G_N_ELEMENTS(TOOLS); i++) {
        act("tool", TOOLS[i]);
        sweep(on_model(0, KW_RESULT, 0.5, 0.5, 0.5));
        sweep(on_strip(0, 0.4));
        report(TOOLS[i]);
    }
    click_at(on_strip(0, 0.4));
    report("click");
    drag(3, middle, (Spot){middle.x + 60, middle.y + 20});
    report("orbit");
    point_at((Spot){640, 2});

    static const char *const ACTIONS[][2] = {
        {"step", "merge all"}, {"undo", NULL},      {"redo", NULL},       {"layout", "overlay"},
        {"accept", NULL},      {"undo", NULL},      {"page", "simplify"}, {"page", "inspect"},
        {"lens", "gaussian"},  {"lens", "normals"}, {"lens", "none"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(ACTIONS); i++) {
        act(ACTIONS[i][0], ACTIONS[i][1]);
        report(ACTIONS[i][1] ? ACTIONS[i][1] : ACTIONS[i][0]);
    }
    kw_editor_save(editor, path, on_saved, window);
    settle();
    report("save");
    kw_editor_start(editor, NULL);
    report("close");
    g_source_remove(beating);
    g_assert_cmpint(g_remove(path), ==, 0);
}

static void test_curve(void) {
    work_on(1, 1000000, NULL);
}

static void test_surface(void) {
    work_on(2, 1000, NULL);
}

static void test_tspline(void) {
    work_on(2, 1000, "subdivide all in 0.2 to 0.21 by 0.2 to 0.21");
}

static void test_volume(void) {
    work_on(3, 98, NULL);
}

int main(int argc, char **argv) {
    kw_keep_freed_memory();
    harness_init(&argc, &argv);
    add_window_test("/stalls/curve", test_curve);
    add_window_test("/stalls/surface", test_surface);
    add_window_test("/stalls/t-spline", test_tspline);
    add_window_test("/stalls/volume", test_volume);
    return g_test_run();
}
