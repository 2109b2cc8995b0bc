// A benchmark: frames per second while the pointer moves without a pause.
#include "tests/ui/support/harness.h"

#include <time.h>

enum {
    MOVES = 300
};

static void count(int *counter) {
    (*counter)++;
}

static void count_previews(int *counter, KwNews news) {
    *counter += (news & KW_NEWS_SHOWN) != 0;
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

static void test_frame_rate(void) {
    open_example("curve");
    press("m");
    measure_drag("curve, dragging a knot", 1, on_strip(0, 0.6), on_strip(0, 0.68));
    open_example("vase");
    measure_drag("vase, dragging a knot", 1, on_strip(0, 0.5), on_strip(0, 0.53));
    const Spot middle = spot_of(widget("area"));
    measure_drag("vase, orbiting", 3, middle, (Spot){middle.x + 100, middle.y + 30});
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/frame-rate", test_frame_rate);
    return g_test_run();
}
