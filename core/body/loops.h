// The boundary of a spline, as curves in its parameters.
#pragma once

#include "core/region/trims.h"

// A list of loops. That of a surface is its trims, cut at their corners, or else the sides of its
// domain from the start of v on. A volume has one with its 12 edges, and a curve one with itself.
GPtrArray *kw_boundary_loops(const KwSpline *spline, const KwTrims *trims);
