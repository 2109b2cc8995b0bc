// Choosing between the paper's operator and least squares.
#pragma once

#include "core/project/gauge.h"

#include <float.h>

// An L2 error below this fraction of the largest coordinate is rounding.
#define KW_RMS_ROUNDING (4 * DBL_EPSILON)

typedef struct {
    double rms;
    bool exact;
    bool flawless; // nothing could be better
} KwScore;

// `gauges`, one per direction, make it quicker. It may be NULL.
KwScore kw_score_of(const KwSpline *original, const KwSpline *result, const KwGauge *const *gauges,
                    GCancellable *cancellable);

// Whether least squares is to replace the paper's operator. With `only_lossless`, only where it is
// exact: there the two are the same but for the rounding errors of the paper's operator.
bool kw_score_prefers(KwScore l2, KwScore bezier, bool only_lossless);

// Whether two splines of one space have the same rational basis.
bool kw_same_weights(const KwSpline *a, const KwSpline *b);

// Refuses a result whose numbers are out of range.
bool kw_check_result(const KwSpline *result, GError **error);
