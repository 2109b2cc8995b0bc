// What follows the header of each class in a .g2 file.
#pragma once

#include "core/body/analytic.h"
#include "core/formats/text/scanner.h"

enum {
    KW_G2_CURVE = 100,
    KW_G2_LINE = 120,
    KW_G2_CIRCLE = 130,
    KW_G2_ELLIPSE = 140,
    KW_G2_SURFACE = 200,
    KW_G2_TRIMMED = 210,
    KW_G2_PLANE = 250,
    KW_G2_CYLINDER = 260,
    KW_G2_EXTRUSION = 261,
    KW_G2_SPHERE = 270,
    KW_G2_CONE = 280,
    KW_G2_TORUS = 290,
    KW_G2_VOLUME = 700,
};

// A surface whose NURBS is not made yet, since trims may narrow its ranges.
typedef struct {
    int class;
    KwSpline *spline; // the surface itself, or the profile of an extrusion
    double radii[2], angle;
    double origin[3], x[3], z[3];
    KwInterval ranges[2]; // infinite where it has no bounds
    bool swapped;         // its u is the second of `ranges`
} KwG2Surface;

KwSpline *kw_g2_read_spline(KwScanner *scanner, int directions, GError **error);

// `*curve` is NULL for a line without ends.
bool kw_g2_read_curve(KwScanner *scanner, int class, KwSpline **curve, GError **error);

bool kw_g2_read_surface(KwScanner *scanner, int class, KwG2Surface *surface, GError **error);
KwSpline *kw_g2_surface_to_spline(const KwG2Surface *surface, GError **error);
void kw_g2_surface_clear(KwG2Surface *surface);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwG2Surface, kw_g2_surface_clear)
