// What the tests of functions and fields share.
#pragma once

#include "core/measure/sampled.h"
#include "core/project/function-project.h"
#include "core/spline/primitives.h"
#include "tests/support/support.h"

// About the origin, with radius 2.
KwSpline *shape_of(KwPrimitive primitive);

// The identity map on uniform knots over [0, 1], in one or two directions.
KwSpline *unit_grid(int directions, int degree, int spans);

// The same surface, known only by its elements. With `twin`, the function in the middle is split
// into two equal ones, so that its elements have too many functions.
KwSpline *extracted_from(const KwSpline *surface, bool twin);

// The control points of a spline as a function on its own space.
KwFunction function_of(const KwSpline *spline);

// A formula projected onto `spline`, and its error. Nothing may be refused.
KwSpline *project_formula(const char *text, const KwSpline *spline, KwFunctionOptions options);
KwFieldError formula_error(const char *text, const KwSpline *spline, const KwSpline *field);

enum {
    EVEN_COUNT = 25,
    EVEN_SAMPLES = EVEN_COUNT * EVEN_COUNT
};

// Evenly spaced parameters from end to end, which are kept in `at`.
KwLattice even_lattice(const KwSpline *spline, double at[KW_MAX_DIRECTIONS][EVEN_COUNT]);
