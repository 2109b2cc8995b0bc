// The driver's two ways on a T-spline: from homogeneous values to splines with sound weights, and
// their errors.
#pragma once

#include "core/measure/measure-internal.h"
#include "core/project/driver.h"

typedef struct {
    KwSpline *spline;        // at first with the control points that are known, and then the fit
    bool *unknown;           // for each function
    GArray *elements;        // of int: where the error may differ from that in `map`
    KwElementDeviation *map; // NULL where it is not kept
    KwScore score;           // if there was a choice
    bool finished, reweighted;
} KwTSplineFit;

void kw_tspline_fit_clear(KwTSplineFit *fit);

// Fits one way or both, as the method needs, and sets `way` to the chosen one. The elements of
// least squares must include those of the operator. `owner` is NULL unless the source is a field,
// which takes the weights of that spline. `negligible` is as in KwProblem.
bool kw_tspline_fit(const KwSpline *source, const KwSpline *owner, KwMethod method,
                    double negligible, KwTSplineFit fits[KW_WAYS], KwWay *way,
                    GCancellable *cancellable, GError **error);
