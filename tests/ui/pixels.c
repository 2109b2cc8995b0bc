// What reaches the screen. The build runs this under several set-ups, and names each in
// KW_TEST_SETUP, so that the test can tell that it really is in force.
#include "tests/ui/support/harness.h"
#include "ui/lessons/lesson.h"
#include "ui/lessons/window.h"
#include "ui/pictures.h"
#include "ui/views/input.h"

#include <locale.h>

// The name of a set-up may join several.
static bool is_setup(const char *name) {
    const char *setup = g_getenv("KW_TEST_SETUP");
    return setup && strstr(setup, name);
}

static KwColour worst_colour(void) {
    return kw_colour_of_error(KW_ERROR_DISTANCE, 0.95);
}

static void assert_saved_with(KwModelView *view, KwColour colour) {
    const char *path = scratch_path("picture.png");
    g_assert_true(kw_picture_save_model(view, path, NULL));
    g_autoptr(GdkPixbuf) picture = gdk_pixbuf_new_from_file(path, NULL);
    g_assert_cmpint(count_colour_in_picture(picture, colour), >, 100);
}

static GtkWidget *open_solid_lesson(void) {
    GtkWidget *lessons = g_object_new(KW_TYPE_LESSONS_WINDOW, "application",
                                      gtk_window_get_application(GTK_WINDOW(window)), NULL);
    gtk_window_present(GTK_WINDOW(lessons));
    give_focus(lessons);
    for (int i = 0; !kw_find_widget(lessons, "Shape Hull"); i++) {
        g_assert_nonnull(kw_lessons()[i]);
        gtk_widget_activate_action(lessons, "win.lesson", "i", i);
    }
    click(kw_find_widget(lessons, "Shape Hull"));
    AWAIT(kw_find_widget(lessons, "area"));
    return lessons;
}

static void test_lesson(void) {
    GtkWidget *lessons = open_solid_lesson();
    GtkWidget *area = kw_find_widget(lessons, "area");
    const KwColour arrows = kw_current_theme()->lifted_normal;
    if (is_setup("no-gl")) {
        await_label(lessons, "No OpenGL");
    } else {
        spot_of(area);
        AWAIT(count_colour(area, arrows) > 100);
        assert_saved_with(KW_MODEL_VIEW(gtk_widget_get_ancestor(area, KW_TYPE_MODEL_VIEW)), arrows);
    }
    gtk_window_destroy(GTK_WINDOW(lessons));
}

static void test_picture(void) {
    open_example("vase");
    GtkGLArea *area = widget("area");
    g_assert_cmpint(gdk_gl_context_get_use_es(gtk_gl_area_get_context(area)), ==, is_setup("gles"));
    if (is_setup("glx") || is_setup("egl"))
        assert_contains(G_OBJECT_TYPE_NAME(gtk_gl_area_get_context(area)),
                        is_setup("glx") ? "GLX" : "EGL");
    g_assert_cmpint(gtk_widget_get_scale_factor(widget("area")), ==, is_setup("scaled") ? 2 : 1);
    g_assert_cmpint(GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(GTK_NATIVE(window))), ==,
                    !is_setup("gl-widgets"));
    const KwTheme *theme = kw_current_theme();
    g_assert_true(theme == kw_theme(is_setup("dark-comma")));
    g_assert_cmpstr(localeconv()->decimal_point, ==, is_setup("dark-comma") ? "," : ".");

    press("1");
    const double *at = object_at(0)->deviation.at;
    const Spot band = on_model(0, KW_RESULT, 0.517, at[1], 0);
    AWAIT(has_colour_near(band, 8, worst_colour()));
    AWAIT(has_colour_near(on_map(0.517, at[1]), 3, worst_colour()));
    AWAIT(has_colour_near(on_model(0, KW_ORIGINAL, 0.5, 0.4, 0), 30, theme->surface));
    g_assert_false(has_colour_near(on_model(0, KW_ORIGINAL, 0.517, at[1], 0), 8, worst_colour()));
    g_assert_true(has_colour_near(spot_in(area, 4, 4), 0, theme->sky));
    g_assert_cmpint(count_colour(widget("legend"), worst_colour()), >, 40);
    assert_saved_with(kw_window_model_view(window), theme->surface);

    const Spot target = on_model(0, KW_RESULT, 0.517, 0.75, 0);
    point_at(target);
    AWAIT(has_colour_near(target, 3, theme->adding));
    AWAIT(has_colour_near(on_map(0.3, 0.75), 3, theme->adding));
    click_at(target);
    assert_steps(0, "merge all; merge v; insert v 0.75");
    assert_contains(text_of("rms"), "0.");
    type_step("insert v 0.85");
    g_assert_cmpfloat(last_step_value(0, "insert v"), ==, 0.85);
}

// `colour` is in the model view until the item of the Show menu is chosen, or only from then on.
static void assert_switches(const char *item, KwColour colour, bool off) {
    enum {
        CLEARLY = 30
    };
    point_at(spot_of(widget("title")));
    const int before = count_colour(widget("area"), colour);
    choose("show_button", item);
    point_at(spot_of(widget("title")));
    AWAIT((count_colour(widget("area"), colour) - before) * (off ? -1 : 1) > CLEARLY);
}

static void test_surface_switches(void) {
    const KwTheme *theme = kw_current_theme();
    open_example("torus");
    press("v");
    assert_switches("Control Net", kw_colour_of_function(3), true);
    assert_switches("Bézier Control Points", theme->bezier, false);
    assert_switches("Along the Normal", kw_colour_of_error(KW_ERROR_NORMAL, -0.7), false);
    assert_switches("as Distance", worst_colour(), false);
    assert_switches("Error Colours", worst_colour(), true);
    assert_switches("Surfaces", theme->surface, true);
    assert_switches("Element Lines", (KwColour){0.4F, 0.44F, 0.5F, 1}, true);
    open_example("column");
    assert_switches("Faces of Volumes", theme->surface, true);
}

static void test_curve_switches(void) {
    const KwTheme *theme = kw_current_theme();
    open_example("curve");
    press("v");
    AWAIT(has_colour_near(on_control_point(0, 4), 1, kw_colour_of_function(4)));
    AWAIT(count_colour(widget("parameter_view"), kw_colour_of_function(4)) > 20);
    AWAIT(count_colour(widget("parameter_view"), worst_colour()) > 20);
    assert_switches("Error Hairs", (KwColour){0.9F, 0.45F, 0.47F, 1}, true);

    click(widget("layout overlay"));
    g_assert_cmpint(on_model(0, KW_ORIGINAL, 0, 0, 0).x, ==, on_model(0, KW_RESULT, 0, 0, 0).x);
    assert_contains(text_of("result_label"), "13 points, over the original’s 23 points");
    assert_switches("Curves", theme->curve, true);
}

static void test_without_opengl(void) {
    open_example("curve");
    await_label(window, "No OpenGL");
    AWAIT(count_colour(widget("parameter_view"), worst_colour()) > 20);
    click_at(on_strip(0, 0.65));
    assert_steps(0, "merge u; insert u 0.65");
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    if (is_setup("no-gl"))
        add_window_test("/pixels/without-opengl", test_without_opengl);
    else
        add_window_test("/pixels/picture", test_picture);
    if (is_setup("gles") || is_setup("no-gl"))
        add_window_test("/pixels/lesson", test_lesson);
    if (is_setup("plain")) {
        add_window_test("/pixels/surface-switches", test_surface_switches);
        add_window_test("/pixels/curve-switches", test_curve_switches);
    }
    return g_test_run();
}
