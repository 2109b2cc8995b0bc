// Refinement that follows an error.
#pragma once

#include "core/measure/sampled.h"

// Halves the elements whose error is above `limit`, in the directions along which it varies. A
// tensor space gains whole knot lines, and a T-spline space only edges. The result holds `space`.
KwSpace *kw_space_refine_over(const KwSpace *space, const KwElementError *elements, double limit,
                              GError **error);
