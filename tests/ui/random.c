// Clicks, drags, keys and typed steps at random, on every example and on many trimmed faces.
// Nothing may crash, warn or break an invariant, and all of it can be saved, undone and redone.
// With `-m slow` it goes on for longer, and takes its seed from `--seed`.
#include "tests/ui/support/harness.h"
#include "tests/ui/support/invariants.h"

#include "core/region/trim-curve.h"

// For each model.
enum {
    ACTIONS = 50,
    SLOW_ACTIONS = 200,
    LEAST_CHANGES = 3
};

// Past so many control points the next step is undo, so that the work stays light.
enum {
    HEAVY = 3000
};

// Each list is of alternatives, which bars separate.
static const char TOOL_KEYS[] = "v|i|x|r|s|m|d|o|a|shift+u|shift+v|period|comma";
static const char VIEW_KEYS[] = "n|b|c|f|1|3|shift+i|shift+n|shift+z|shift+e|ctrl+1|ctrl+2|alt+1|"
                                "alt+2|alt+3|ctrl+a|ctrl+shift+a|shift+h";
static const char EDIT_KEYS[] = "plus|minus|bracketleft|bracketright|ctrl+z|ctrl+y|ctrl+Return|"
                                "ctrl+BackSpace|Return|BackSpace|Escape|Delete|h";
static const char STEPS[] = "insert u 0,3|insert v 1/3|remove u 0.5|move u 0.5 0.6|roughen u all|"
                            "smooth u all|rebuild all 2 3|merge v|reduce u|to-tspline|to-tensor|"
                            "insert u 0.4 from 0 to 0.5|simplify 0.5|simplify 0.1mm|simplify 1 au|"
                            "caps creased|insert u 0.5 on 3";

// The caller frees it.
static char *any_of(GRand *random, const char *list) {
    g_auto(GStrv) items = g_strsplit(list, "|", -1);
    return g_strdup(items[g_rand_int_range(random, 0, (int)g_strv_length(items))]);
}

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

// Most of a model view is background, so this aims at an object, if that is in view.
static Spot any_spot(GRand *random) {
    g_autofree char *name =
        any_of(random, "model_view|model_view|parameter_view|parameter_view|right_flap");
    const Spot anywhere = any_spot_in(random, widget(name));
    const double shares[] = {g_rand_double(random), g_rand_double(random), g_rand_double(random)};
    const double which = g_rand_double(random);
    if (!g_str_equal(name, "model_view") || object_count() == 0)
        return anywhere;
    const int index = (int)(which * object_count());
    const KwSpace *space = object_at(index)->result->space;
    double at[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < MIN(space->directions, KW_MAX_DIRECTIONS); d++)
        at[d] = (1 - shares[d]) * kw_knots_start(space->knots[d]) +
                shares[d] * kw_knots_end(space->knots[d]);
    const Spot aimed = on_model(index, KW_RESULT, at[0], at[1], at[2]);
    const Spot low = spot_in(widget(name), 0, 0);
    const bool seen = aimed.x > low.x && aimed.x < low.x + gtk_widget_get_width(widget(name)) &&
                      aimed.y > low.y && aimed.y < low.y + gtk_widget_get_height(widget(name));
    return seen ? aimed : anywhere;
}

// It does not wait for the work that it starts. It draws the same numbers whatever has happened.
static void act(GRand *random) {
    const Spot from = any_spot(random);
    const Spot to = any_spot(random);
    g_autofree char *tool = any_of(random, TOOL_KEYS);
    g_autofree char *view = any_of(random, VIEW_KEYS);
    g_autofree char *edit = any_of(random, EDIT_KEYS);
    g_autofree char *step = any_of(random, STEPS);
    const int button = g_rand_int_range(random, 1, 6);
    const int kind = g_rand_int_range(random, 0, 12);
    g_test_message("action %d at %d, %d to %d, %d, with button %d, %s, %s, %s, “%s”", kind, from.x,
                   from.y, to.x, to.y, button, tool, view, edit, step);
    if (is_heavy() || object_count() == 0) {
        kw_editor_cancel_work(editor);
        kw_editor_undo(editor);
        settle();
    } else if (kind < 2) {
        press(view);
    } else if (kind < 4) {
        press(edit);
    } else if (kind < 6) {
        press(tool);
        click_at(from);
    } else if (kind < 8) {
        click_at(from);
    } else if (kind < 9) {
        drag(button > 3 ? 1 : button, from, to);
    } else if (kind < 10) {
        hold(1, from, to);
        press(edit);
        release(1);
    } else {
        xdotool("key Escape %s t ctrl+a", tool);
        type_text(step);
        press("Return Escape");
    }
}

// Returns how many changes there were to undo or redo.
static int travel(const char *(*label)(const KwDocument *), void (*go)(KwEditor *), int most) {
    int count = 0;
    for (; count < most && label(kw_editor_document(editor)); count++) {
        go(editor);
        AWAIT(!kw_editor_is_busy(editor, NULL, NULL));
    }
    return count;
}

static void wander(void) {
    // The empty view offers these, and they would leave the document.
    g_action_map_remove_action(G_ACTION_MAP(window), "open");
    g_action_map_remove_action(G_ACTION_MAP(window), "example");
    const guint32 seed = g_test_slow() ? (guint32)g_test_rand_int() : g_str_hash(g_test_get_path());
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GRand) probes = g_rand_new_with_seed(seed);
    g_autoptr(KwModel) first = kw_model_ref(kw_editor_model(editor));
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(NULL, NULL, (GDestroyNotify)kw_model_unref, NULL);
    for (int i = 0; i < (g_test_slow() ? SLOW_ACTIONS : ACTIONS); i++) {
        act(random);
        // Every other action meets the work of the one before it.
        if (i % 2)
            AWAIT(!kw_editor_is_changing(editor));
        assert_consistent(first, probes);
        g_hash_table_add(seen, kw_model_ref(kw_editor_model(editor)));
    }
    press("Escape Escape");
    kw_editor_cancel_work(editor);
    g_test_message("%u versions of the model", g_hash_table_size(seen));
    g_assert_cmpuint(g_hash_table_size(seen), >, LEAST_CHANGES);
    assert_reopens();

    g_autoptr(KwModel) last = kw_model_ref(kw_editor_model(editor));
    const int changes = travel(kw_document_undo_label, kw_editor_undo, G_MAXINT);
    g_assert_true(kw_editor_model(editor) == first);
    g_assert_false(is_modified());
    travel(kw_document_redo_label, kw_editor_redo, changes);
    g_assert_true(kw_editor_model(editor) == last);
    assert_consistent(first, probes);
}

static void test_example(void) {
    open_example(strrchr(g_test_get_path(), '/') + 1);
    wander();
}

// A wavy tile whose edges it shares with its neighbours, with a hole or with a corner cut off.
static KwObject *new_tile(int column, int row) {
    enum {
        SIDE = 5
    };
    g_autoptr(KwKnots) knots = knots_of(3, "0 0 0 0 0.5 1 1 1 1", false);
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, (KwKnots *[]){knots, knots}, NULL);
    double points[SIDE][SIDE][3];
    for (int j = 0; j < SIDE; j++) {
        for (int i = 0; i < SIDE; i++) {
            const double x = column + i / (SIDE - 1.0);
            const double y = row + j / (SIDE - 1.0);
            memcpy(points[j][i], (double[]){x, y, 0.4 * sin(2 * x) * cos(y)}, sizeof points[j][i]);
        }
    }
    g_autoptr(KwSpline) surface = kw_spline_new(space, 3, SIDE * SIDE, points[0][0], NULL, NULL);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    if ((column + row) % 2) {
        kw_loop_list_add_box(loops, (KwUv){0, 0}, (KwUv){1, 1});
        kw_loop_list_add_box(loops, (KwUv){0.3, 0.2}, (KwUv){0.6, 0.7});
    } else {
        static const double outline[] = {0, 0, 1, 0, 1, 0.4, 0.3, 1, 0, 1, 0, 0};
        g_ptr_array_add(kw_loop_list_add(loops), kw_curve_of_lines(outline, 2, 6, NULL));
    }
    g_autofree char *name = g_strdup_printf("Tile %d-%d", column, row);
    KwObject *tile = kw_object_new(name, surface);
    tile->trims = kw_trims_new(loops);
    return tile;
}

static void test_trimmed(void) {
    g_autoptr(KwModel) model = kw_model_new("in");
    for (int i = 0; i < 30; i++) {
        g_autoptr(KwObject) tile = new_tile(i % 6, i / 6);
        kw_model_put(model, tile);
    }
    g_assert_true(kw_model_save(model, scratch_path("tiles.kw"), NULL, NULL));
    open_path(scratch_path("tiles.kw"));
    wander();
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    for (const KwExample *example = kw_examples(); example->id; example++) {
        g_autofree char *path = g_strconcat("/random/", example->id, NULL);
        add_window_test(path, test_example);
    }
    add_window_test("/random/trimmed", test_trimmed);
    return g_test_run();
}
