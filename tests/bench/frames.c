// Frames per second while the pointer moves without a pause, and the time to the first frame.
#include "core/base/memory.h"
#include "tests/ui/support/harness.h"

#include <time.h>

enum {
    MOVES = 300
};

static void count(int *counter) {
    (*counter)++;
}

static void count_previews(int *counter, KwChanged changed) {
    *counter += (changed & KW_CHANGED_SHOWN) != 0;
}

// To and fro between two spots, with `button` down.
static void measure_drag(const char *what, int button, Spot from, Spot to) {
    g_autoptr(GString) moves = g_string_new("sleep 0");
    for (int i = 0; i < MOVES; i++) {
        const double share = 0.6 + 0.4 * sin(i / 3.0);
        g_string_append_printf(moves, " mousemove %d %d sleep 0.006",
                               from.x + (int)(share * (to.x - from.x)),
                               from.y + (int)(share * (to.y - from.y)));
    }
    hold(button, from, to);
    int frames = 0;
    int previews = 0;
    g_signal_connect_swapped(gtk_widget_get_frame_clock(GTK_WIDGET(window)), "paint",
                             G_CALLBACK(count), &frames);
    g_signal_connect_swapped(editor, "changed", G_CALLBACK(count_previews), &previews);
    const clock_t start = clock();
    g_test_timer_start();
    xdotool("%s", moves->str);
    const double seconds = g_test_timer_elapsed();
    g_signal_handlers_disconnect_by_data(gtk_widget_get_frame_clock(GTK_WIDGET(window)), &frames);
    g_signal_handlers_disconnect_by_data(editor, &previews);
    g_test_message("%s: %.0f frames and %.0f previews a second, %.0f ms of processor time a frame",
                   what, frames / seconds, previews / seconds,
                   1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC / frames);
    g_assert_cmpint(button == 1 ? previews : frames, >, 0);
    press("Escape");
    release(button);
}

static void measure_orbit(const char *what) {
    const Spot middle = spot_of(widget("area"));
    measure_drag(what, 3, middle, (Spot){middle.x + 100, middle.y + 30});
}

static void fill_screen(void) {
    gtk_window_set_default_size(GTK_WINDOW(window), 1280, 800);
    AWAIT(gtk_widget_get_height(GTK_WIDGET(window)) > 780);
}

static bool open_from_corpus(const char *name) {
    const char *path = g_test_get_filename(G_TEST_DIST, "../../shared/corpus", name, NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_test_skip("there is no ../shared/corpus");
        return false;
    }
    fill_screen();
    open_path(path);
    return true;
}

static void test_examples(void) {
    fill_screen();
    open_example("curve");
    press("m");
    measure_drag("curve, dragging a knot", 1, on_strip(0, 0.6), on_strip(0, 0.68));
    open_example("vase");
    measure_drag("vase, dragging a knot", 1, on_strip(0, 0.5), on_strip(0, 0.53));
    measure_orbit("vase, orbiting");
}

// The knot in v with the most room after it is dragged through that room. It changes a whole row
// of the 526 control points in u, whose own knots are less than a pixel apart.
static void drag_widest(const char *what) {
    const KwKnots *knots = knots_at(0, 1);
    double from = 0;
    double room = 0;
    for (int i = 1; i < knots->elements; i++) {
        const double width = kw_knots_border(knots, i + 1) - kw_knots_border(knots, i);
        from = width > room ? kw_knots_border(knots, i) : from;
        room = fmax(room, width);
    }
    measure_drag(what, 1, on_strip(1, from), on_strip(1, from + 0.7 * room));
}

static void test_blade(void) {
    if (!open_from_corpus("iges/upper.iges"))
        return;
    press("m");
    drag_widest("upper.iges, dragging a knot");
    type_step("merge all");
    press("m");
    drag_widest("the same after “merge all”");
}

static void test_airliner(void) {
    if (!open_from_corpus("step/777-200LR.stp"))
        return;
    measure_orbit("777-200LR.stp, orbiting");
    type_step("merge all");
    measure_orbit("the same after “merge all”");
}

// The screen is watched for the background of the model's view.
static void test_start(void) {
    const KwColour sky = kw_theme(false)->sky;
    for (int round = 0; round < 3; round++) {
        AWAIT(!has_colour_near((Spot){640, 60}, 10, sky));
        g_test_timer_start();
        g_autoptr(GSubprocess) program = g_subprocess_new(
            G_SUBPROCESS_FLAGS_NONE, NULL,
            g_test_get_filename(G_TEST_BUILT, "..", "app", "knotwork", NULL), NULL);
        AWAIT(has_colour_near((Spot){640, 60}, 10, sky));
        g_test_message("start to first frame: %.2f s", g_test_timer_elapsed());
        g_subprocess_force_exit(program);
        g_subprocess_wait(program, NULL, NULL);
    }
}

int main(int argc, char **argv) {
    kw_keep_freed_memory();
    harness_init(&argc, &argv);
    g_test_add_func("/frames/start", test_start);
    add_window_test("/frames/examples", test_examples);
    add_window_test("/frames/blade", test_blade);
    add_window_test("/frames/airliner", test_airliner);
    return g_test_run();
}
