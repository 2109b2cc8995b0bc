// Where, and in which direction, a face or an edge needs less error to keep its limits.
#pragma once

#include "core/edit/simplify/patch.h"

// `alone` has for each direction `source` projected in that alone, or NULL. In the zones where the
// result of `patch` passes its limits, this lowers the `limits` of the directions that cause it, to
// no less than the part `least` of their errors. It allocates them if need be, and returns a bit
// for each of those directions.
guint kw_blame(const KwSimplifyPatch *patch, const KwSpline *source, KwSpline *const *alone,
               double least, KwZones **limits);
