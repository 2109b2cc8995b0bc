// What is under a pixel. Picking needs no display.
#pragma once

#include "render/scene/scene.h"

typedef struct {
    guint object; // 0 for none
    double at[KW_MAX_DIRECTIONS];
    // How many pixels apart two knot lines are here, per unit of each parameter; 0 for a direction
    // that does not vary on what was hit.
    double pixels[KW_MAX_DIRECTIONS];
} KwHit;

// The place on the nearest shape. With `only` other than 0, just that object is tried, and a curve
// is hit from any distance.
KwHit kw_pick_place(const KwScene *scene, KwVersion version, const KwView *view, double x, double y,
                    guint only);

// The control point of `spline` that is nearer to the pixel than `*reach`, which is then lowered to
// its distance; or -1.
int kw_pick_control_point(const KwSpline *spline, const KwView *view, double x, double y,
                          double *reach);
