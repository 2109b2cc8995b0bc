// Lenses, the live shell, and fitting a list of points.
#include "core/document/derive.h"
#include "core/spline/field.h"
#include "tests/ui/support/harness.h"

static void open_to_inspect(const char *example) {
    open_example(example);
    click(await_label(widget("page_switcher"), "Inspect"));
}

static const KwFinding *finding_now(void) {
    settle();
    return kw_editor_scene(editor)->items[0].shapes[KW_RESULT]->finding;
}

static void test_normals(void) {
    open_to_inspect("ship");
    click(widget("lens normals"));
    const double before = finding_now()->error.rms;
    g_assert_cmpfloat(before, >, 1e-3);
    assert_contains(text_of("largest"), "°");
    g_assert_cmpstr(text_of("lens_method"), ==,
                    finding_now()->method == KW_METHOD_L2 ? "Least squares" : "Bézier");
    AWAIT(count_colour(widget("exact_key"), kw_theme(false)->exact_normal) > 20);
    AWAIT(count_colour(widget("model_view"), kw_theme(false)->lifted_normal) > 20);

    point_at(on_map(0.5625, 0.625));
    await_label(window, "length ");
    click_at(on_map(0.5625, 0.625));
    g_assert_cmpfloat(finding_now()->error.rms, <, 0.9 * before);
    g_assert_true(object_at(0)->deviation.exact);

    click(widget("store_button"));
    settle();
    g_assert_cmpint(kw_spline_find_field(object_at(0)->result, "normal"), ==, 0);
}

static void test_worst_object(void) {
    open_to_inspect("hull");
    click(widget("lens normals"));
    settle();
    g_autofree char *name =
        g_strdup(gtk_label_get_text(GTK_LABEL(gtk_button_get_child(widget("lens_worst")))));
    g_autofree char *largest = g_strdup(text_of("largest"));
    click(widget("lens_worst"));
    g_assert_cmpstr(text_of("subject"), ==, name);
    g_assert_cmpstr(text_of("largest"), ==, largest);
}

static void type_formula(const char *formula) {
    click(widget("formula"));
    press("ctrl+a");
    type_text(formula);
    AWAIT(g_str_equal(kw_editor_scene(editor)->lens.formula, formula));
}

static void test_formula(void) {
    open_to_inspect("ship");
    click(widget("lens formula"));
    type_formula("x+2*y");
    g_assert_cmpfloat(finding_now()->error.max, <, 1e-10);
    type_formula("sin(x)");
    g_assert_cmpfloat(finding_now()->error.max, >, 1e-3);
    type_formula("sin(q)");
    settle();
    assert_contains(text_of("remark"), "^");
    g_assert_cmpstr(text_of("largest"), ==, "–");
}

static void test_curvature(void) {
    open_to_inspect("torus");
    const KwColour black = {0.07F, 0.07F, 0.07F, 1};
    const int plain = count_colour(window, black);
    click(widget("lens zebra"));
    AWAIT(count_colour(window, black) > plain + 2000);

    // A torus is a saddle inside and a dome outside.
    click(widget("lens gaussian"));
    settle();
    const GArray *vertices = kw_editor_scene(editor)->items[0].shapes[KW_ORIGINAL]->vertices;
    guint saddles = 0;
    for (guint i = 0; i < vertices->len; i++)
        saddles += g_array_index(vertices, KwVertex, i).errors[0] < 0;
    g_assert_cmpfloat_with_epsilon((double)saddles / vertices->len, 0.5, 0.1);
}

static void test_creases_and_flip(void) {
    open_path(data_path("faults/ridge.kw"));
    g_action_group_activate_action(G_ACTION_GROUP(window), "lens", g_variant_new_string("normals"));
    await_label(window, "marked red");
    settle();
    g_assert_true(
        has_colour_near(on_model(0, KW_RESULT, 1, 0.45, 0), 4, kw_theme(false)->removing));
    const bool reversed = kw_editor_scene(editor)->items[0].shapes[KW_RESULT]->finding->reversed;
    click(widget("flip_normals"));
    AWAIT(kw_editor_scene(editor)->items[0].shapes[KW_RESULT]->finding->reversed != reversed);

    g_autoptr(GArray) ids = kw_editor_targets(editor);
    kw_editor_commit(editor, kw_change_add_shell(ids, 200, KW_SHELL_BOTH));
    await_label(window, "would do");
    g_assert_true(kw_editor_spot(editor).known);
    type_step("subdivide all");
    g_assert_false(kw_editor_spot(editor).known);
}

static void test_shell(void) {
    open_to_inspect("ship");
    click(widget("shell_switch"));
    AWAIT(kw_editor_scene(editor)->items[0].shell);
    g_assert_false(is_modified());
    const double thin = kw_editor_scene(editor)->lens.thickness;
    click_at(spot_in(widget("thickness"), 140, gtk_widget_get_height(widget("thickness")) / 2.0));
    AWAIT(kw_editor_scene(editor)->lens.thickness > 2 * thin);
    await_label(window, "radius");
    g_assert_cmpint(
        spot_in(widget("shell_warning"), 0, gtk_widget_get_height(widget("shell_warning"))).y, <,
        720);

    click(widget("shell_back"));
    AWAIT(kw_editor_scene(editor)->items[0].shell->side == KW_SHELL_BACK);
    g_assert_false(gtk_widget_is_sensitive(widget("add_skin")));
    click(widget("add_shell"));
    settle();
    g_assert_cmpint(object_count(), >=, 3);
    g_assert_null(kw_editor_scene(editor)->items[0].shell);
    press("ctrl+z");
    settle();
    g_assert_cmpint(object_count(), ==, 1);
}

static int fit_at(double x) {
    gpointer slider = widget("fit_tolerance");
    click_at(spot_in(slider, x, gtk_widget_get_height(slider) / 2.0));
    AWAIT(object_count() == 2);
    settle();
    return kw_spline_point_count(object_at(1)->result);
}

static void test_fit(void) {
    g_autoptr(GString) text = g_string_new("x;y\n");
    for (int i = 0; i <= 200; i++)
        g_string_append_printf(text, "%d,5;%ld\n", 100 * i, lround(5000 * sin(i / 20.0)));
    g_assert_true(g_file_set_contents(scratch_path("wave.csv"), text->str, -1, NULL));
    open_path(scratch_path("wave.csv"));
    const int width = gtk_widget_get_width(widget("pages"));
    const int loose = fit_at(130);
    assert_contains(text_of("fit_outcome"), "201 points");
    g_assert_cmpstr(text_of("subject"), ==, object_at(1)->name);
    g_assert_cmpint(fit_at(70), >, loose);
    g_assert_cmpint(object_count(), ==, 2);
    g_assert_cmpint(gtk_widget_get_width(widget("pages")), ==, width);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/inspect/normals", test_normals);
    add_window_test("/inspect/worst-object", test_worst_object);
    add_window_test("/inspect/formula", test_formula);
    add_window_test("/inspect/curvature", test_curvature);
    add_window_test("/inspect/creases-and-flip", test_creases_and_flip);
    add_window_test("/inspect/shell", test_shell);
    add_window_test("/inspect/fit", test_fit);
    return g_test_run();
}
