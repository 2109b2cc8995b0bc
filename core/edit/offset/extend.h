// A surface continued beyond its domain.
#pragma once

#include "core/spline/spline.h"

// The polynomials of its outermost spans go on for `margins`, in parameters: before and after each
// direction. So a plane stays a plane, and a cylinder a cylinder. A side stays where it is a seam
// or a pole, or where a weight would vanish. An extended T-spline becomes a tensor spline.
KwSpline *kw_surface_extended(const KwSpline *surface, double margins[2][2]);
