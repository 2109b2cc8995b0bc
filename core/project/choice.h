// Choosing between the paper's operator and least squares.
#pragma once

#include "core/project/options.h"
#include "core/spline/spline.h"

#include <float.h>

// An L2 error below this fraction of the largest coordinate is rounding.
#define KW_RMS_ROUNDING (4 * DBL_EPSILON)

typedef struct {
    double rms;
    bool exact;
    bool flawless; // nothing could be better
} KwScore;

// Both are true up to the rounding of the coordinates.
typedef struct {
    double rms;
    double bound; // no distance is larger
} KwL2Estimate;

// Of two splines of one kind, with any number of coordinates. `known` may be NULL.
KwScore kw_score_of(const KwSpline *original, const KwSpline *result, const KwL2Estimate *known,
                    GCancellable *cancellable);

// Whether least squares is to replace the paper's operator. With `only_lossless`, only where it is
// exact: there the two are the same but for the rounding errors of the paper's operator.
bool kw_score_prefers(KwScore l2, KwScore bezier, bool only_lossless);

// Whether the operator would be kept even if the error of least squares were less by `doubt`.
bool kw_score_is_clear(KwScore l2, KwScore bezier, double doubt, bool only_lossless);

// Least squares that only made up for the operator's rounding is not named.
static inline KwMethod kw_method_reported(KwMethod asked, bool l2) {
    return l2 && asked != KW_METHOD_BEZIER ? KW_METHOD_L2 : KW_METHOD_BEZIER;
}

// Whether two splines of one space have the same rational basis.
bool kw_same_weights(const KwSpline *a, const KwSpline *b);

// Refuses a result whose numbers are out of range.
bool kw_check_result(const KwSpline *result, GError **error);
