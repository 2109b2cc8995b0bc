// From the surface of a .tsm file to an analysis-suitable T-spline of the same shape.
#pragma once

#include "core/formats/tsm/blends.h"
#include "core/spline/spline.h"

// A closed direction is cut open. Sets `refined` if the mesh was not analysis-suitable.
KwSpline *kw_tsm_refine(const KwTsmSurface *surface, bool *refined, GCancellable *cancellable,
                        GError **error);

// The largest distance between the two at 4 × 4 places in each element.
double kw_tsm_distance(const KwTsmSurface *surface, const KwSpline *spline);
