#include "render/camera.h"

#include <glib.h>

static const KwRect PANE = {400, 0, 401, 300};
static const KwVec POINT = {0.3, -0.7, 0.5};

static KwVec pixel_of(const KwCamera *camera, KwVec point) {
    const KwView view = kw_camera_view(camera, PANE);
    return kw_view_project(&view, point);
}

static void assert_at(KwVec pixel, double x, double y) {
    g_assert_cmpfloat_with_epsilon(pixel.x, x, 1e-9);
    g_assert_cmpfloat_with_epsilon(pixel.y, y, 1e-9);
}

static void test_round_trip(void) {
    KwCamera camera = kw_camera_default();
    for (int i = 0; i < 50; i++) {
        kw_camera_orbit(&camera, 37, i % 20 < 10 ? 45 : -45);
        const KwView view = kw_camera_view(&camera, PANE);
        const KwVec back = kw_view_unproject(&view, kw_view_project(&view, POINT));
        g_assert_cmpfloat(kw_vec_length(kw_vec_sub(back, POINT)), <, 1e-12);
        g_assert_cmpfloat(view.up.z, >=, 0);
    }
}

static void test_follows_pointer(void) {
    KwCamera camera = kw_camera_default();
    const KwVec start = pixel_of(&camera, POINT);
    kw_camera_pan(&camera, PANE, 25, -10);
    assert_at(pixel_of(&camera, POINT), start.x + 25, start.y - 10);

    const double span = camera.span;
    kw_camera_zoom(&camera, PANE, start.x + 25, start.y - 10, 4);
    assert_at(pixel_of(&camera, POINT), start.x + 25, start.y - 10);
    g_assert_cmpfloat(camera.span, ==, span / 4);
}

static void test_zoom_limits(void) {
    KwCamera camera = kw_camera_default();
    for (int i = 0; i < 600; i++) {
        kw_camera_zoom(&camera, PANE, 500, 100, i < 200 ? 100 : 0.01);
        g_assert_true(isfinite(pixel_of(&camera, POINT).x));
    }
}

static void test_face(void) {
    const KwVec normals[] = {{0, 0, 1}, {0, 0, -1}, {0, 1, 0}, {1, 0, 0}, {1, 2, -3}};
    for (size_t i = 0; i < G_N_ELEMENTS(normals); i++) {
        KwCamera camera = kw_camera_default();
        kw_camera_face(&camera, normals[i]);
        const KwVec middle = pixel_of(&camera, (KwVec){0});
        assert_at(pixel_of(&camera, normals[i]), middle.x, middle.y);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/camera/round-trip", test_round_trip);
    g_test_add_func("/camera/follows-pointer", test_follows_pointer);
    g_test_add_func("/camera/zoom-limits", test_zoom_limits);
    g_test_add_func("/camera/face", test_face);
    return g_test_run();
}
