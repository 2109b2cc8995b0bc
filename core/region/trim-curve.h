// Exact operations on the curves that trims are made of. Fields and periodic marks are not kept.
#pragma once

#include "core/spline/spline.h"

// Straight lines through `count` points, 2 or more, over the parameters 0 to count - 1.
KwSpline *kw_curve_of_lines(const double *points, int dimension, int count, GError **error);

// With exactly two coordinates.
KwSpline *kw_curve_planar(const KwSpline *curve);

// The same curve run backwards, over the same domain.
KwSpline *kw_curve_reversed(const KwSpline *curve);

// The stretch between two parameters, which are confined to the domain; backwards if `to` is the
// smaller. Refused if nothing is left.
KwSpline *kw_curve_part(const KwSpline *curve, double from, double to, GError **error);

// The start (side 0) or the end (side 1), with zeros beyond the dimension.
void kw_curve_end(const KwSpline *curve, int side, double point[3]);
