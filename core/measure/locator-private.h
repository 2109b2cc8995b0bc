#pragma once

#include "core/measure/locator.h"
#include "core/measure/outline.h"
#include "core/measure/patch.h"

struct KwLocator {
    KwSpline *spline;
    KwTrims *trims;     // NULL unless they take something away
    KwOutline *outline; // likewise
    GArray *patches;    // of KwPatch, without most of those that are trimmed away
    GArray *leaves, *nodes;
    double rounding; // of a distance
};

// A place on a patch, which is NULL if there is none.
typedef struct {
    const KwPatch *patch;
    double x[2];
    double distance;
} KwSpot;

KwSpot kw_locator_spot(const KwLocator *locator, const double point[3], const double *hint);
KwFoot kw_locator_foot_at(const KwLocator *locator, const KwSpot *spot);
