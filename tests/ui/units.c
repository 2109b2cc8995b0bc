// Lengths are shown with the model's unit, and may be typed with any.
#include "core/edit/steps/text.h"
#include "core/region/trim-curve.h"
#include "render/scene/scale.h"
#include "tests/ui/support/harness.h"
#include "ui/words.h"

static void test_words(void) {
    static const struct {
        const char *text, *units;
        double value;
        const char *refusal;
    } cases[] = {
        {"0.0254mm", "in", 0.001, NULL},    {" 1/64in ", "mm", 0.396875, NULL},
        {"0,02 mm", "m", 2e-5, NULL},       {"0,125", NULL, 0.125, NULL},
        {"2 cubits", "cubits", 2, NULL},    {"1,000", "mm", 0, "two ways"},
        {"1,000.5", "mm", 0, "two ways"},   {"2 furlong", "mm", 0, "not a unit"},
        {"2mm", NULL, 0, "states no unit"}, {"", "mm", 0, "not a length"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        double value = 0;
        g_assert_cmpint(kw_words_parse_length(cases[i].text, cases[i].units, &value, &error), ==,
                        !cases[i].refusal);
        if (cases[i].refusal)
            assert_refused(&error, cases[i].refusal);
        else
            g_assert_cmpfloat(value, ==, cases[i].value);
    }
    static const char *const steps[][2] = {{"simplify 1e-05 tspline", "simplify 1e-5 in tspline"},
                                           {"simplify 2mm", "simplify 2mm"},
                                           {"insert u 0.5", "insert u 0.5"}};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        KwStep step;
        g_assert_true(kw_step_parse(steps[i][0], kw_typed_in("in"), &step, NULL));
        g_autofree char *shown = kw_words_step(&step, 3, "in");
        g_assert_cmpstr(shown, ==, steps[i][1]);
    }
}

static void open_in(const char *units) {
    g_autoptr(KwModel) example = kw_example_new(kw_examples());
    g_autoptr(KwModel) model = kw_model_new(units);
    g_autoptr(KwObject) object = kw_object_new("Vase", kw_model_spline(example, 0));
    kw_model_put(model, object);
    g_assert_true(kw_model_save(model, scratch_path("vase.kw"), NULL, NULL));
    open_path(scratch_path("vase.kw"));
}

static GtkEditable *entry_of(const char *slider) {
    return GTK_EDITABLE(gtk_widget_get_last_child(widget(slider)));
}

static void type_into(gpointer entry, const char *text) {
    click(entry);
    press("ctrl+a");
    type_text(text);
}

static void enter_into(gpointer entry, const char *text) {
    type_into(entry, text);
    press("Return");
}

static void test_tolerance(void) {
    open_in("in");
    await_label(widget("title"), "Lengths in inches");
    press("alt+2");
    click(widget("by_parameters"));
    enter_into(entry_of("tolerance"), "12,7mm");
    assert_steps(0, "simplify 0.5");
    g_assert_cmpstr(gtk_editable_get_text(entry_of("tolerance")), ==, "0.5 in");
    await_label(widget("steps"), "simplify 0.5 in");
    g_assert_true(g_str_has_suffix(text_of("bound"), " in"));

    // The button takes what was typed, even without Enter.
    GtkWidget *button = gtk_widget_get_next_sibling(widget("tspline"));
    type_into(entry_of("tolerance"), "1/4in");
    click(button);
    assert_steps(0, "simplify 0.25");
    type_into(entry_of("tolerance"), "3 furlong");
    click(button);
    await_label(window, "“furlong” is not a unit");
    enter_into(entry_of("tolerance"), "-1mm");
    await_label(window, "greater than zero");
    assert_steps(0, "simplify 0.25");
}

static void test_no_unit(void) {
    open_in(NULL);
    await_label(widget("title"), "No unit");
    press("alt+2");
    enter_into(entry_of("tolerance"), "1mm");
    await_label(window, "states no unit");
    g_assert_false(is_modified());
}

static void test_points(void) {
    open_in("m");
    press("d t");
    type_text("10 mm 2cm");
    press("Return");
    type_text("1 in, 0,5; 3");
    press("Return Return");
    AWAIT(object_count() == 2);
    double point[3];
    kw_spline_point(object_at(1)->result, 1, point);
    g_assert_true(point[0] == 0.0254 && point[1] == 0.5 && point[2] == 3);

    kw_editor_select_point(editor, 0);
    await_label(window, "Control Point, m");
    enter_into(widget("x"), "-5mm");
    settle();
    kw_spline_point(object_at(1)->result, 0, point);
    g_assert_true(point[0] == -0.005 && point[1] == 0.02);
}

static void test_inspect(void) {
    open_in("in");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.lens", "s", "gaussian");
    settle();
    const KwScale scale = kw_scene_scale(kw_editor_scene(editor), kw_editor_display(editor));
    g_autofree char *caption = kw_scale_caption(&scale);
    g_assert_cmpstr(caption, ==, "curvature, 1/in²");
    press("v alt+3");
    point_at(on_map(0.4, 0.4));
    await_label(window, " /in² · mean ");

    click(widget("shell_switch"));
    settle();
    enter_into(entry_of("thickness"), "2.54mm");
    AWAIT(kw_editor_display(editor)->lens.thickness == 0.1);
}

static void test_several_lists(void) {
    g_autoptr(KwModel) model = kw_model_new("mm");
    for (int list = 0; list < 2; list++) {
        double points[40][2];
        for (int i = 0; i < 40; i++) {
            points[i][0] = i;
            points[i][1] = 20 * list + 5 * sin(i / 5.0);
        }
        g_autoptr(KwSpline) polygon = kw_curve_of_lines(points[0], 2, 40, NULL);
        g_autoptr(KwObject) object = kw_object_new(list ? "flap" : "wing", polygon);
        kw_model_put(model, object);
    }
    g_assert_true(kw_model_save(model, scratch_path("lists.kw"), NULL, NULL));
    open_path(scratch_path("lists.kw"));
    await_label(window, "Fit Curves");
    enter_into(entry_of("fit_tolerance"), "0.01in");
    AWAIT(object_count() == 4);
    assert_contains(text_of("fit_outcome"), "flap: ");
    g_assert_cmpstr(text_of("subject"), ==, "2 selected objects");

    // One curve can be fitted again by itself.
    const KwObject *kept = object_at(2);
    const int loose = kw_spline_point_count(object_at(3)->result);
    kw_editor_select(editor, object_at(3)->id, false);
    enter_into(entry_of("fit_tolerance"), "0.001");
    AWAIT(kw_spline_point_count(object_at(3)->result) > loose);
    g_assert_true(object_count() == 4 && object_at(2) == kept);
    kw_editor_undo(editor);
    kw_editor_undo(editor);
    AWAIT(object_count() == 2);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    g_test_add_func("/units/words", test_words);
    add_window_test("/units/tolerance", test_tolerance);
    add_window_test("/units/no-unit", test_no_unit);
    add_window_test("/units/points", test_points);
    add_window_test("/units/inspect", test_inspect);
    add_window_test("/units/several-lists", test_several_lists);
    return g_test_run();
}
