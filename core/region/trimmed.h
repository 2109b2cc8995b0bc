// A spline with what its trims keep of it.
#pragma once

#include "core/region/trims.h"

typedef struct {
    const KwSpline *spline;
    const KwTrims *trims; // or NULL
} KwShape;
