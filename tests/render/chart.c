// The parameter view: from pixels to parameters, and its picture.
#include "core/spline/primitives.h"
#include "render/plot/parameters.h"
#include "tests/support/support.h"

static const double FALLBACK[] = {0.1, 0.2, 0.3};

static KwChart chart_of(KwPrimitive kind, const KwZoom *zoom) {
    g_autoptr(KwSpline) spline = kw_primitive_new(kind, (const double[]){0, 0, 0}, 1);
    return kw_chart_new(kw_spline_space(spline), false, zoom, 800, 220);
}

static void test_strips(void) {
    const KwChart chart = chart_of(KW_PRIMITIVE_BLOCK, &KW_ZOOM_ALL);
    for (int d = 0; d < 3; d++) {
        const KwAxis *axis = &chart.axes[d];
        const KwVec pixel =
            kw_axis_point(axis, kw_axis_pixel(axis, 0.7), axis->base + axis->height / 2);
        KwHit hit = {0};
        g_assert_true(kw_chart_hit(&chart, pixel.x, pixel.y, false, FALLBACK, &hit));
        for (int e = 0; e < 3; e++) {
            g_assert_cmpfloat_with_epsilon(hit.at[e], e == d ? 0.7 : FALLBACK[e], 1e-12);
            g_assert_cmpint(hit.pixels[e] > 0, ==, e == d);
        }
    }
}

static void test_map(void) {
    const KwChart chart = chart_of(KW_PRIMITIVE_PLANE, &KW_ZOOM_ALL);
    const KwRect field = chart.field;
    KwHit hit = {0};
    g_assert_true(kw_chart_hit(&chart, field.x + field.width / 4, field.y + field.height / 4, false,
                               FALLBACK, &hit));
    g_assert_cmpfloat_with_epsilon(hit.at[0], 0.25, 1e-12);
    g_assert_cmpfloat_with_epsilon(hit.at[1], 0.75, 1e-12);
    g_assert_false(kw_chart_hit(&chart, 2, 218, false, FALLBACK, &hit));
    g_assert_true(kw_chart_hit(&chart, 5000, 5000, true, FALLBACK, &hit));
    g_assert_cmpfloat(hit.at[0], ==, 1);
    g_assert_cmpfloat(hit.at[1], ==, 0);
}

static void test_zoom(void) {
    KwZoom zoom = KW_ZOOM_ALL;
    KwChart chart = chart_of(KW_PRIMITIVE_LINE, &zoom);
    const double x = kw_axis_pixel(&chart.axes[0], 0.3);
    for (int i = 0; i < 30; i++) {
        kw_chart_zoom(&chart, x, 100, 10, &zoom);
        chart = chart_of(KW_PRIMITIVE_LINE, &zoom);
        g_assert_cmpfloat_with_epsilon(kw_axis_pixel(&chart.axes[0], 0.3), x, 0.5);
    }
    g_assert_cmpfloat(zoom.to[0] - zoom.from[0], <, 1e-10);
    kw_chart_pan(&chart, x, 100, 1e20, 0, &zoom);
    g_assert_cmpfloat(zoom.from[0], ==, 0);
    kw_chart_zoom(&chart, x, 100, 1e-20, &zoom);
    g_assert_cmpfloat(zoom.to[0], ==, 1);
}

// Draws the object, and counts the pixels that have the first basis function's blue.
static int draw(const KwObject *object, int width, int height, KwErrorKind kind) {
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(image);
    PangoFontDescription *font = pango_font_description_from_string("Sans");
    g_auto(KwCanvas) canvas = kw_canvas_of(cr, kw_theme(false), font);
    const KwChart chart =
        kw_chart_new(kw_spline_space(object->result), false, &KW_ZOOM_ALL, width, height);
    kw_parameters_draw(
        &canvas, &chart,
        &(KwColouring){.object = object, .kind = kind, .peak = object->deviation.max},
        &(KwDisplay){.show = ~0U, .error_kind = kind}, -1);
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_surface_flush(image);

    const guint32 *pixels = (gpointer)cairo_image_surface_get_data(image);
    int blue = 0;
    for (int i = 0; i < width * height; i++)
        blue += (pixels[i] & 255) > (pixels[i] >> 16 & 255) + 80;
    pango_font_description_free(font);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return blue;
}

static void test_hard_cases(void) {
    static const char *const names[] = {"broken.kw",       "close-knots.kw", "degree-15.kw",
                                        "half-clamped.kw", "periodic.kw",    "small-weights.kw",
                                        "two-patches.kw",  "unclamped.kw"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(KwSpline) spline = load_spline(names[i], 0);
        g_autoptr(KwObject) plain = kw_object_new(names[i], spline);
        g_autoptr(KwObject) coarse =
            kw_object_with_script(plain, "rebuild all 2 2", &plain->options, NULL);
        g_assert_cmpint(draw(plain, 800, 220, KW_ERROR_DISTANCE), >, 20);
        g_assert_cmpint(draw(coarse, 800, 220, KW_ERROR_DISTANCE), >, 20);
        g_assert_cmpint(draw(coarse, 300, 120, KW_ERROR_NORMAL), >, 5);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/chart/strips", test_strips);
    g_test_add_func("/chart/map", test_map);
    g_test_add_func("/chart/zoom", test_zoom);
    g_test_add_func("/chart/hard-cases", test_hard_cases);
    return g_test_run();
}
