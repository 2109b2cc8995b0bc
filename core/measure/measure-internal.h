// What the programs may measure beyond measure.h. Not installed.
#pragma once

#include "core/measure/measure.h"

// KwDeviation.rms alone, for splines of one kind and domain. Meaningless once cancelled.
double kw_spline_rms(const KwSpline *a, const KwSpline *b, GCancellable *cancellable);

// The distance from `spline` up to which another has the same shape.
double kw_spline_exact_tolerance(const KwSpline *spline);
