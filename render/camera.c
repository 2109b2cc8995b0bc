#include "render/camera.h"

#include <glib.h>

static const double RADIANS_PER_PIXEL = 0.008;

// The share of a pane's height and width that a framed model fills. The legend is at the side.
static const double FILL = 0.8;
static const double FILL_ACROSS = 0.74;

// Zooming stops at this fraction of the target's distance from the origin, where doubles run out.
static const double SMALLEST_SPAN = 1e-12;

KwCamera kw_camera_default(void) {
    return (KwCamera){.yaw = 0.55, .pitch = 0.42, .span = 2 / FILL};
}

// Exact at right angles, so that a point dragged in a flat view stays in its plane.
static double clean(double sine) {
    return fabs(sine) < 1e-12 ? 0 : sine;
}

KwView kw_camera_view(const KwCamera *camera, KwRect pane) {
    const double cos_yaw = clean(cos(camera->yaw));
    const double sin_yaw = clean(sin(camera->yaw));
    const double cos_pitch = clean(cos(camera->pitch));
    KwView view = {
        .pane = pane,
        .target = camera->target,
        .right = {cos_yaw, sin_yaw, 0},
        .back = {sin_yaw * cos_pitch, -cos_yaw * cos_pitch, clean(sin(camera->pitch))},
        .scale = fmax(fmin(pane.width, pane.height), 1) / camera->span,
    };
    view.up = kw_vec_cross(view.back, view.right);
    return view;
}

KwVec kw_view_project(const KwView *view, KwVec point) {
    const KwVec offset = kw_vec_scale(kw_vec_sub(point, view->target), view->scale);
    return (KwVec){view->pane.x + view->pane.width / 2 + kw_vec_dot(offset, view->right),
                   view->pane.y + view->pane.height / 2 - kw_vec_dot(offset, view->up),
                   kw_vec_dot(offset, view->back)};
}

KwVec kw_view_unproject(const KwView *view, KwVec pixel) {
    KwVec offset = kw_vec_scale(view->back, pixel.z);
    offset = kw_vec_step(offset, pixel.x - view->pane.x - view->pane.width / 2, view->right);
    offset = kw_vec_step(offset, view->pane.y + view->pane.height / 2 - pixel.y, view->up);
    return kw_vec_step(view->target, 1 / view->scale, offset);
}

void kw_camera_face(KwCamera *camera, KwVec normal) {
    const double level = hypot(normal.x, normal.y);
    if (kw_vec_dot(normal, (KwVec){0.01, -0.1, 1}) < 0)
        normal = kw_vec_scale(normal, -1);
    camera->pitch = atan2(normal.z, level);
    camera->yaw = level > 1e-6 * fabs(normal.z) ? atan2(normal.x, -normal.y) : 0;
}

void kw_camera_orbit(KwCamera *camera, double dx, double dy) {
    camera->yaw -= RADIANS_PER_PIXEL * dx;
    camera->pitch = CLAMP(camera->pitch + RADIANS_PER_PIXEL * dy, -G_PI_2, G_PI_2);
}

void kw_camera_pan(KwCamera *camera, KwRect pane, double dx, double dy) {
    const KwView view = kw_camera_view(camera, pane);
    camera->target = kw_vec_step(camera->target, -dx / view.scale, view.right);
    camera->target = kw_vec_step(camera->target, dy / view.scale, view.up);
}

static void set_span(KwCamera *camera, double span) {
    camera->span = CLAMP(span, fmax(SMALLEST_SPAN * kw_vec_length(camera->target), 1e-120), 1e120);
}

void kw_camera_zoom(KwCamera *camera, KwRect pane, double x, double y, double factor) {
    const double dx = x - pane.x - pane.width / 2;
    const double dy = y - pane.y - pane.height / 2;
    kw_camera_pan(camera, pane, -dx, -dy);
    set_span(camera, camera->span / factor);
    kw_camera_pan(camera, pane, dx, dy);
}

void kw_camera_frame(KwCamera *camera, KwRect pane, KwBox extent) {
    const KwView view = kw_camera_view(camera, pane);
    const KwVec size = kw_vec_sub(extent.high, extent.low);
    const double share =
        fmax(size.x / fmax(pane.width, 1) / FILL_ACROSS, size.y / fmax(pane.height, 1) / FILL);
    camera->target = kw_view_unproject(&view, kw_box_centre(extent));
    if (share > 0)
        set_span(camera, camera->span * share);
}
