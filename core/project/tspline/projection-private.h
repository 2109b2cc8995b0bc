#pragma once

#include "core/project/rules.h"
#include "core/project/tspline/fits.h"
#include "core/project/tspline/projection.h"
#include "core/project/tspline/window.h"

struct KwProjection {
    KwSpline *source;
    KwProjectRules rules;
    bool *reached; // as in KwTMeshTransfer
    KwTSplineFit fits[KW_WAYS];
    KwWay way;
    bool reweighted; // on the boundary
    // Least squares is only followed roughly while the operator is chosen. Its L2 error may be this
    // much too large.
    double doubt;
};

KwProjection *kw_projection_new(const KwSpline *source, const KwProjectRules *rules);

static inline KwSpline *kw_projection_result(const KwProjection *projection) {
    return projection->fits[projection->way].spline;
}

// Whether a projection of `source` under `rules` can go on from it. It may be NULL.
bool kw_projection_serves(const KwProjection *projection, const KwSpline *source,
                          const KwProjectRules *rules);

// Fits `next` near `same->changed` only, and takes the rest from `earlier`. `start` has the control
// points of the new functions that are not `inner`, and of all that are `held`. Returns false, with
// no error, where that might not give the result of projecting afresh.
bool kw_projection_update(KwProjection *next, const KwProjection *earlier, KwCorrespondence *same,
                          const KwSpline *start, const bool *inner, const bool *held,
                          GCancellable *cancellable, GError **error);
