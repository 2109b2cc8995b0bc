// An unstructured T-spline as the source of a projection onto another, fitted without quadrature.
#pragma once

#include "core/project/source.h"
#include "core/spline/sides.h"
#include "core/spline/unstructured.h"

// Its homogeneous coordinates, the weight last. If `sides`, an array of KwSide, is not NULL, the
// elements are those sides of the target's, and constant across. All must outlive the source.
KwSource *kw_overlay_source_new(const KwSpline *spline, const KwUOverlay *overlay,
                                const GArray *sides);
void kw_overlay_source_free(KwSource *source);
