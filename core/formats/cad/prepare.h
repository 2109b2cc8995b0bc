#pragma once

#include "core/spline/spline.h"

// The same shape as Open CASCADE can write it: canonical, not marked periodic, with three
// coordinates and with weights.
KwSpline *kw_cad_prepared(const KwSpline *spline);
