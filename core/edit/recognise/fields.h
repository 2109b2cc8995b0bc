// Fields that follow a spline onto its analytic shape.
#pragma once

#include "core/edit/recognise/sampling.h"

// `spline` with the projections of the subject's fields, as they are at the closest points. NULL if
// one cannot be projected.
KwSpline *kw_subject_fields_onto(const KwSubject *subject, const KwSpline *spline);
