// Pulling a face back to its edges. A projection spreads its error evenly, but the limits at an
// edge are narrow in one direction only, and small moves of the nearest control points often meet
// them.
#pragma once

#include "core/edit/simplify/watch.h"

// `surface`, a tensor spline that is not periodic, with control points moved little and towards
// meeting the KwWatch of `watches`. The corners stay, and so do `held[2 d + side]` rows at that end
// of direction d. Whether the limits are met is for the caller to judge.
KwSpline *kw_pull(const KwSpline *surface, const GArray *watches, const int held[4]);
