#pragma once

#include "core/region/trims.h"

// What the trims of `whole` keep of `part`, whose domain is a box within that of `whole`. The
// curves are cut, not refitted. NULL if they keep nothing of it.
KwTrims *kw_cad_cut_trims(const KwTrims *trims, const KwSpline *whole, const KwSpline *part);
