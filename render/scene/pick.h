// What is under a pixel. Picking needs no display.
#pragma once

#include "render/scene/atlas.h"
#include "render/scene/scene.h"

typedef struct {
    guint object; // 0 for none
    double at[KW_MAX_DIRECTIONS];
    // How many pixels apart two knot lines are here, per unit of each parameter; 0 for a direction
    // that does not vary on what was hit.
    double pixels[KW_MAX_DIRECTIONS];
    // On an unstructured T-mesh, all is in the plane of this patch, as is the face of the result.
    int patch;
    KwUnfolded cell;
} KwHit;

// For a hit that is in the coordinates of a face.
void kw_hit_onto_atlas(KwHit *hit, const KwUMesh *mesh, int face);

// Takes a hit into the plane of an earlier one, the shortest way. False if there is none.
bool kw_hit_follow(KwHit *hit, const KwUMesh *mesh, const KwHit *earlier);

// The place on the nearest shape. With `only` other than 0, just that object is tried, and a curve
// is hit from any distance.
KwHit kw_pick_place(const KwScene *scene, KwVersion version, const KwView *view, double x, double y,
                    guint only);

// The control point of `spline` that is nearer to the pixel than `*reach`, which is then lowered to
// its distance; or -1.
int kw_pick_control_point(const KwSpline *spline, const KwView *view, double x, double y,
                          double *reach);
