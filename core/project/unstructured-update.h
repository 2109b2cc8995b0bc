// Going on from an earlier projection onto an unstructured T-spline, near the change of space only.
#pragma once

#include "core/project/tspline/rework.h"

typedef struct {
    const KwSpline *start; // has the control points that are not `inner`
    const bool *inner;     // the driver may fit it
    // That of a KwRework, whose data begin with this.
    bool (*fit)(const KwRework *rework, KwProjection *projection, double negligible);
    gpointer data;
} KwUUpdate;

// Fits `next`. False where that might not give the result of projecting afresh, or would save
// little. `earlier` may be NULL, or of another source or other rules.
bool kw_unstructured_update(const KwProjection *earlier, const KwUUpdate *update,
                            KwProjection *next);
