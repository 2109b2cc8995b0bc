// The least and largest of many numbers.
#pragma once

#include "core/base/api.h"

typedef struct {
    double low[3], high[3]; // for each coordinate; 0 beyond the width
    bool has_nan;           // the others leave those out
} KwBounds;

// Of `count` points with `width` coordinates each, of which the first three count.
KwBounds kw_bounds_of(const double *values, size_t count, int width);
