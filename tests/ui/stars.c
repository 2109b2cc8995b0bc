// The editor on a T-spline with star points, on the model and in the unfolded view.
#include "render/scene/changes.h"
#include "tests/ui/support/harness.h"
#include "ui/lessons/props.h"

enum {
    VALENCE = 5,
    RINGS = 6,
    FACES = VALENCE * RINGS * RINGS
};

static void open_dome(const char *name) {
    g_autoptr(KwSpline) dome = kw_study_star(VALENCE, RINGS, (const double[]){0, 0}, true);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "Dome", dome);
    g_assert_true(kw_model_save(model, scratch_path(name), NULL, NULL));
    open_path(scratch_path(name));
    press(kw_editor_display(editor)->show & KW_SHOW_NET ? "n 3" : "3");
    settle();
}

// The parameters at (a, b) in the first sector of the dome: faces are numbered by rows, and are
// patches over the unit square.
static KwVec parameters_at(KwVersion version, double a, double b) {
    settle();
    const KwSpline *spline = version == KW_RESULT ? object_at(0)->result : object_at(0)->original;
    double at[KW_MAX_DIRECTIONS] = {0};
    kw_place_parameters(spline->space, (int)b * RINGS + (int)a,
                        (const double[]){a - floor(a), b - floor(b)}, at);
    return kw_vec_of(at);
}

static Spot on_dome(KwVersion version, double a, double b) {
    const KwVec at = parameters_at(version, a, b);
    return on_model(0, version, at.x, at.y, 0);
}

static KwChart chart_now(void) {
    KwChart chart;
    g_assert_true(kw_parameter_view_chart(kw_window_parameter_view(window), &chart));
    return chart;
}

static Spot on_unfolded(double a, double b) {
    const KwChart chart = chart_now();
    g_auto(KwPattern) pattern = kw_pattern_of(chart.mesh, &chart.focus, chart.field);
    const KwVec pixel = kw_pattern_place(&pattern, (int)b * RINGS + (int)a,
                                         (const double[]){a - floor(a), b - floor(b)});
    g_assert_true(kw_rect_holds(chart.field, pixel.x, pixel.y));
    return spot_in(kw_window_parameter_view(window), pixel.x, pixel.y);
}

static const KwUMesh *mesh_now(void) {
    settle();
    return kw_space_umesh(object_at(0)->result->space);
}

// Of the edge through a place, across direction d; 0 if there is none.
static int multiplicity_at(int d, double a, double b) {
    const KwUMesh *mesh = mesh_now();
    const double at[] = {a - floor(a), b - floor(b)};
    const KwUnfolded face = kw_atlas_face(mesh, (int)b * RINGS + (int)a, at);
    for (int heading = d; heading < 4; heading += 2)
        if (fabs(kw_area_side(&face.box, heading) - at[d]) < 1e-9)
            return kw_uedge_of(mesh, kw_atlas_link(mesh, &face, heading, at[1 - d]))->multiplicity;
    return 0;
}

static void test_split(void) {
    open_dome("dome.kw");
    g_assert_true(kw_toolbox_is_local(kw_window_toolbox(window)));
    g_assert_false(gtk_widget_is_sensitive(widget("elevate u")));
    AWAIT(has_colour_near(on_dome(KW_RESULT, 0, 0), 2, kw_theme(false)->star));
    point_at(on_dome(KW_ORIGINAL, 3.5, 3.5));
    await_preview();
    assert_contains(text_of("hint"), "in four · +");
    AWAIT(has_colour_near(on_unfolded(3.5, 3.3), 3, kw_theme(false)->adding));
    AWAIT(count_colour(widget("parameter_view"), kw_theme(false)->repair) > 10);
    click_at(on_dome(KW_ORIGINAL, 3.5, 3.5));
    assert_steps(0, "subdivide all in 0 to 1 by 0 to 1 on 21");
    g_assert_true(object_at(0)->deviation.exact);

    // The original has other elements by now.
    press("o");
    click_at(on_dome(KW_ORIGINAL, 4.5, 1.15));
    assert_steps(0, "subdivide all in 0 to 1 by 0 to 1 on 21; insert u 0.5 on 10");
    g_assert_cmpint(multiplicity_at(0, 4.5, 5.5), ==, 1);
}

static void test_edges(void) {
    open_dome("dome.kw");
    drag(1, on_dome(KW_RESULT, 2.4, 3.5), on_dome(KW_RESULT, 4.6, 3.5));
    assert_steps(0, "insert v 0.5 from 0 to 3 on 20");

    // The unfolded view has stayed where the drag began.
    point_at(spot_of(widget("hint")));
    press("r");
    click_at(on_unfolded(3.5, 3.5));
    g_assert_cmpint(multiplicity_at(1, 3.5, 3.5), ==, 2);
    press("s");
    click_at(on_unfolded(3.7, 3.5));
    g_assert_cmpint(multiplicity_at(1, 3.5, 3.5), ==, 1);
    press("m");
    drag(1, on_unfolded(3.5, 3.5), on_unfolded(3.5, 3.8));
    g_assert_cmpint(multiplicity_at(1, 2.5, 3.5), ==, 0);
    g_assert_cmpint(mesh_now()->faces->len, ==, FACES + 3);

    press("ctrl+BackSpace x");
    drag(1, on_dome(KW_RESULT, 4, 2.5), on_dome(KW_RESULT, 4, 4.5));
    g_assert_cmpint(multiplicity_at(0, 4, 3.5), ==, 0);
    g_assert_cmpint(multiplicity_at(0, 4, 0.5), ==, 1);
    g_assert_cmpint(mesh_now()->faces->len, ==, FACES - 3);
}

static void test_boxes_and_points(void) {
    open_dome("dome.kw");
    drag(1, on_dome(KW_RESULT, 2.5, 2.5), on_dome(KW_RESULT, 4.5, 4.5));
    assert_steps(0, "subdivide all in 0 to 3 by 0 to 3 on 14");
    press("ctrl+z x");
    drag(1, on_dome(KW_RESULT, 2.5, 2.5), on_dome(KW_RESULT, 5.5, 5.5));
    assert_steps(0, "merge all in 0 to 4 by 0 to 4 on 14");
    g_assert_cmpint(mesh_now()->faces->len, <, FACES);

    press("ctrl+z v n");
    settle();
    const Spot star = on_control_point(0, 0);
    drag(1, star, (Spot){star.x + 12, star.y});
    settle();
    g_assert_cmpfloat(kw_spline_points(object_at(0)->result)[0], >, 0.1);
    g_assert_cmpint(mesh_now()->faces->len, ==, FACES);
}

static void test_caps_and_conversion(void) {
    open_dome("dome.kw");
    g_assert_cmpstr(text_of("jump"), ==, "no jump");
    click(widget("caps"));
    AWAIT(!gtk_switch_get_active(widget("caps")));
    assert_steps(0, "caps creased");
    assert_contains(text_of("jump"), "°");
    press("ctrl+z");
    AWAIT(gtk_switch_get_active(widget("caps")));
    assert_steps(0, "");

    open_dome("dome.iga");
    g_assert_false(gtk_widget_get_visible(widget("caps_row")));
    g_assert_null(strstr(text_of("hint"), "insert a knot"));
    click(widget("convert"));
    settle();
    g_assert_true(kw_toolbox_can_use(kw_window_toolbox(window), &KW_TOOL_INSERT));
    g_assert_false(gtk_widget_get_visible(widget("convert")));
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/stars/split", test_split);
    add_window_test("/stars/edges", test_edges);
    add_window_test("/stars/boxes-and-points", test_boxes_and_points);
    add_window_test("/stars/caps-and-conversion", test_caps_and_conversion);
    return g_test_run();
}
