// Circles, ellipses and hyperbolas that are held as rational splines, alone or as the sections of
// cylinders, cones, spheres, tori and fillets.
#pragma once

#include "core/spline/spline.h"

// Whether each parameter line along `direction` is one conic, judged by three of them.
bool kw_spline_is_conic(const KwSpline *spline, int direction);
