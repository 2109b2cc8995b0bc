#pragma once

#include "core/measure/locator-tree.h"
#include "core/measure/locator.h"

// A place on a patch, which is NULL if there is none.
typedef struct {
    const KwPatch *patch;
    double x[2];
    double distance;
} KwLocatorPlace;

KwLocatorPlace kw_locator_spot(const KwLocator *locator, const double point[3], const double *hint);
KwFoot kw_locator_foot_at(const KwLocator *locator, const KwLocatorPlace *spot);
