// Simple shapes to start from, of about unit size around the origin.
#pragma once

#include "core/spline/spline.h"

typedef enum {
    KW_PRIMITIVE_LINE,
    KW_PRIMITIVE_CIRCLE,
    KW_PRIMITIVE_PLANE,
    KW_PRIMITIVE_CYLINDER,
    KW_PRIMITIVE_SPHERE,
    KW_PRIMITIVE_TORUS,
    KW_PRIMITIVE_BLOCK,
    KW_PRIMITIVES,
} KwPrimitive;

// In lower case, as in "torus".
const char *kw_primitive_name(KwPrimitive primitive);

// Fills the ball or box of `radius` around `centre`. Round shapes are exact NURBS.
KwSpline *kw_primitive_new(KwPrimitive primitive, const double centre[3], double radius);

// Clamped knots with `spans` equal spans on [0, 1].
KwKnots *kw_knots_uniform(int degree, int spans);

// The curve with these 2 or more control points of three coordinates: uniform, and cubic if there
// are enough of them.
KwSpline *kw_curve_of_polygon(const double *points, int count);
