// How far the points of a list scatter about the shape that they sample.
#pragma once

#include "core/edit/fit/polygon.h"

// For each point, how far it may be from a chord between two others: as in the whole list, or as
// around it if that is more. Free it with g_free.
double *kw_polygon_noise(const GArray *polygon);
