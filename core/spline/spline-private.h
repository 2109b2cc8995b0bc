#pragma once

#include "core/spline/space-private.h"
#include "core/spline/spline-internal.h"

struct KwSpline {
    KwSpace *space;
    int dimension;
    double *points;
    double *weights;
    GPtrArray *fields; // of KwField, or NULL
};
