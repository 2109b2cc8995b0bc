// How far a curve of three coordinates departs from a corridor, and from the points in it.
#pragma once

#include "core/edit/fit/corridor.h"
#include "core/edit/fit/report.h"
#include "core/spline/spline.h"

// Fills, for each element, the largest distance as a multiple of what is allowed: that of a point
// from the curve, or of the curve from the corridor's middle. Running backwards counts as more
// than 1. Returns the largest. Those up to 1 may be overestimates.
double kw_corridor_check(const KwCorridor *corridor, const KwSpline *curve, double *excess);

// Fills the distances of `report`. `points` is the polygon of the given points.
void kw_corridor_measure(const KwCorridor *corridor, const GArray *points, const KwSpline *curve,
                         KwFitReport *report);
