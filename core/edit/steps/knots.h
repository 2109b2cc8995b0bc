// Steps on the knots of one direction.
#pragma once

#include "core/basis/breaks.h"
#include "core/edit/steps/step.h"

// A step that names a knot takes the nearest within this fraction of the domain.
#define KW_NEAR_KNOT 1e-6

// The value that a step on one knot means: an interior knot, or for an insertion any value inside.
bool kw_step_find_knot(const KwStep *step, const KwKnots *knots, double *value, GError **error);

// Applies a step to the knots of one direction. After a refusal `breaks` is of no further use.
bool kw_step_edit(const KwStep *step, int direction, KwBreaks *breaks, GError **error);

// At least how many functions `knots` has after being subdivided so many times.
double kw_step_subdivided_count(const KwKnots *knots, int times);
