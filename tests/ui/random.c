// Clicks, drags and keys at random. Nothing may crash or warn, and all of it can be undone.
// With `-m slow` it visits every example for longer, and takes its seed from `--seed`.
#include "tests/ui/support/harness.h"

#include "core/spline/spline-private.h"

// Past so many control points the next step is undo, so that the work stays light.
enum {
    HEAVY = 3000
};

static const char *const KEYS[] = {"v",
                                   "i",
                                   "x",
                                   "r",
                                   "s",
                                   "m",
                                   "d",
                                   "o",
                                   "n",
                                   "b",
                                   "c",
                                   "a",
                                   "f",
                                   "h",
                                   "1",
                                   "3",
                                   "shift+h",
                                   "shift+u",
                                   "shift+i",
                                   "shift+n",
                                   "shift+z",
                                   "shift+e",
                                   "plus",
                                   "minus",
                                   "bracketleft",
                                   "bracketright",
                                   "ctrl+z",
                                   "ctrl+y",
                                   "ctrl+a",
                                   "ctrl+1",
                                   "ctrl+2",
                                   "ctrl+Return",
                                   "ctrl+BackSpace",
                                   "Return",
                                   "BackSpace",
                                   "Delete",
                                   "Escape"};

static Spot any_spot_in(GRand *random, gpointer area) {
    const double x = g_rand_double_range(random, 0.02, 0.98) * gtk_widget_get_width(area);
    return spot_in(area, x, g_rand_double_range(random, 0.02, 0.98) * gtk_widget_get_height(area));
}

static bool is_heavy(void) {
    gint64 points = 0;
    for (int i = 0; i < object_count(); i++)
        points += kw_spline_point_count(object_at(i)->result);
    return points > HEAVY;
}

// It does not wait for the work that it starts.
static void act(GRand *random) {
    static const char *const areas[] = {"model_view", "parameter_view", "right_flap"};
    gpointer area = widget(areas[g_rand_int_range(random, 0, G_N_ELEMENTS(areas))]);
    const Spot from = any_spot_in(random, area);
    const Spot to = any_spot_in(random, area);
    const char *key = KEYS[g_rand_int_range(random, 0, G_N_ELEMENTS(KEYS))];
    const int button = g_rand_int_range(random, 1, 6);
    const int kind = g_rand_int_range(random, 0, 10);
    if (is_heavy()) {
        kw_editor_cancel_work(editor);
        kw_editor_undo(editor);
        settle();
    } else if (kind < 4) {
        press(key);
    } else if (kind < 8) {
        click_at(from);
    } else if (kind < 9) {
        drag(button > 3 ? 1 : button, from, to);
    } else {
        hold(1, from, to);
        press(key);
        release(1);
    }
}

static void wander(const char *example, guint32 seed, int actions) {
    g_test_message("%s, seed %u", example, seed);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    open_example(example);
    g_autoptr(KwModel) first = kw_model_ref(kw_editor_model(editor));
    for (int i = 0; i < actions; i++) {
        act(random);
        g_assert_true(kw_editor_model(editor) == kw_document_model(kw_editor_document(editor)));
    }
    press("Escape Escape");
    kw_editor_cancel_work(editor);
    while (kw_document_undo_label(kw_editor_document(editor))) {
        kw_editor_undo(editor);
        settle();
    }
    g_assert_true(kw_editor_model(editor) == first);
    g_assert_false(is_modified());
}

static void test_clicking(void) {
    // The empty view offers these, and they would leave the document.
    g_action_map_remove_action(G_ACTION_MAP(window), "open");
    g_action_map_remove_action(G_ACTION_MAP(window), "example");
    const char *example = strrchr(g_test_get_path(), '/') + 1;
    wander(example, g_test_slow() ? (guint32)g_test_rand_int() : 1, g_test_slow() ? 80 : 12);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    for (const KwExample *example = kw_examples(); example->id; example++) {
        g_autofree char *path = g_strconcat("/random/", example->id, NULL);
        if (g_test_slow() || g_str_equal(example->id, "curve"))
            add_window_test(path, test_clicking);
    }
    return g_test_run();
}
