// A spline as the source of a projection, fitted without quadrature.
#pragma once

#include "core/project/source.h"

// The spline's homogeneous coordinates: a rational one has its weight as one more. It is a tensor
// spline or a T-spline with the target's domain, and must outlive the source.
KwSource *kw_spline_source_new(const KwSpline *given);
void kw_spline_source_free(KwSource *source);
