// IGES and STEP allow no inner knot that repeats more often than the degree. At such a knot a
// spline is joined if it is continuous, and else split.
#pragma once

#include "core/document/model-objects.h"

// The finished model, in which no object breaks or has more than one outer loop. Others are
// replaced by pieces with their name and parameters, with a warning if they break.
KwModel *kw_cad_model(const KwModel *model, GPtrArray *warnings, GError **error);

// A spline that does not break, prepared and without the surplus repeats.
KwSpline *kw_cad_joined(const KwSpline *spline);
