// A closed T-spline with star points of three and of five edges.
#pragma once

#include "core/spline/spline.h"

KwSpline *kw_pebble_new(void);
