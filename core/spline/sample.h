// A spline at many parameters at once.
#pragma once

#include "core/spline/spline-internal.h"

// Three coordinates per sample: the points, or with `along` of 0 or more the first derivatives in
// that direction. Parameters are confined as in kw_spline_evaluate(). The caller frees the array.
double *kw_spline_sample(const KwSpline *spline, const KwLattice *lattice, int along);

enum {
    KW_SAMPLE_POINTS = -1
};

// The curve of a tensor surface, or the surface of a volume, on which `direction` has the value
// `t`.
KwSpline *kw_spline_slice(const KwSpline *spline, int direction, double t);

// The side at the start (side 0) or the end (side 1) of `direction`.
KwSpline *kw_spline_face(const KwSpline *spline, int direction, int side);
