#pragma once

#include "core/measure/measure-internal.h"
#include "core/project/driver.h"
#include "core/project/rules.h"
#include "core/project/tspline/projection.h"

typedef struct {
    KwSpline *spline;        // at first with the control points that are known, and then the fit
    bool *unknown;           // for each function
    GArray *elements;        // of int: where the error may differ from that in `map`
    KwElementDeviation *map; // NULL where it is not kept
    KwScore score;           // if there was a choice
    bool finished, reweighted;
} KwTSplineFit;

void kw_tspline_fit_clear(KwTSplineFit *fit);
KwScore kw_tspline_fit_score(const KwTSplineFit *fit, const KwSpline *source,
                             GCancellable *cancellable);

struct KwProjection {
    KwSpline *source;
    const KwSpline *owner; // if the source is a field: the result whose weights it must take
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

// For each of `count` functions, whether it is fitted. The caller frees the array.
bool *kw_projection_moving(const KwProjection *projection, int count);

// Sets both fits up to be made afresh.
void kw_projection_begin(KwProjection *projection, const KwSpline *start, const bool *unknown,
                         GArray *elements, bool mapped);

// Completes one of the fits or both, as the method needs, and sets the way. The elements of least
// squares must include those of the operator. `negligible` is as in KwProblem.
bool kw_projection_fit(KwProjection *projection, double negligible, GCancellable *cancellable,
                       GError **error);
