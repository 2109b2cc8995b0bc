#pragma once

#include "core/spline/spline.h"

// The plane through three control points that are far apart. Unused control points do not count.
typedef struct {
    double axis[3];   // the unit vector from the first to the second
    double width;     // the distance of the third from their line
    double normal[3]; // of unit length, where there is a width
    double height;    // the largest distance of any control point from the plane
    int up;           // the largest coordinate of the normal
} KwPlane;

// The largest coordinate of the normal is positive.
KwPlane kw_spline_plane(const KwSpline *spline);
