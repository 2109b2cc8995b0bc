// Cutting a surface down to its trims.
#pragma once

#include "core/region/trimmed.h"

// The same surface over a smaller domain, which holds the trims with a margin. It is `surface`
// itself where little would go, and for a T-spline or a surface with fields.
KwSpline *kw_spline_shrunk(const KwSpline *surface, const KwTrims *trims);
