// Keeps closed seams and poles shut under an offset.
#pragma once

#include "core/spline/spline.h"

// Gives control points on the boundary of `spline` that coincide the mean of their control vectors,
// unless these differ as they do at a sharp corner. `lifted` must not be shared yet.
void kw_weld_vectors(const KwSpline *spline, KwSpline *lifted);
