// A bound on the distance from each point of a patch to the point that a chart gives it.
#pragma once

#include "core/measure/chart.h"

typedef struct {
    double bound;
    double at[2];    // about where it is largest
    double slack[2]; // about how much of the bound halving along each direction would take away
} KwResidual;

// `room` holds as many terms as the patch of the chart has.
KwResidual kw_residual_of(const KwPatch *from, const KwChart *chart, KwQuad *room);

// Writes how far the patch can get from its origin along each direction; the sum is a bound.
void kw_patch_extents(const KwPatch *patch, double extents[2]);
