// An orthographic camera that turns around the z axis. All pixels are logical ones.
#pragma once

#include "render/vec.h"

#include <stdbool.h>

typedef struct {
    double x, y, width, height;
} KwRect;

static inline bool kw_rect_holds(KwRect rect, double x, double y) {
    return x >= rect.x && x <= rect.x + rect.width && y >= rect.y && y <= rect.y + rect.height;
}

typedef struct {
    KwVec target;
    double yaw, pitch; // radians; both 0 looks along +y, and a pitch of π/2 looks down
    double span;       // model units across the shorter side of a pane
} KwCamera;

// A camera in a pane.
typedef struct {
    KwRect pane;
    KwVec target, right, up, back;
    double scale; // pixels per model unit
} KwView;

// From above and from the front right, at the unit ball.
KwCamera kw_camera_default(void);

KwView kw_camera_view(const KwCamera *camera, KwRect pane);

// To pixels: x, y downwards, and z towards the viewer. And back.
KwVec kw_view_project(const KwView *view, KwVec point);
KwVec kw_view_unproject(const KwView *view, KwVec pixel);

// Looks against `normal`, or along it if that is from above or from the front.
void kw_camera_face(KwCamera *camera, KwVec normal);

// The model follows a pointer that moves by so many pixels.
void kw_camera_orbit(KwCamera *camera, double dx, double dy);
void kw_camera_pan(KwCamera *camera, KwRect pane, double dx, double dy);

// Magnifies by `factor`. What is under the pixel stays there.
void kw_camera_zoom(KwCamera *camera, KwRect pane, double x, double y, double factor);

// Centres and fills the pane with `extent`, a box in the pixels of the present view.
void kw_camera_frame(KwCamera *camera, KwRect pane, KwBox extent);
