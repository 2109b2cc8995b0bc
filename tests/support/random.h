// Random splines and steps. What is drawn is noted for the failure message; see property.h.
#pragma once

#include "core/knotwork.h"

typedef enum {
    WITH_UNCLAMPED = 1 << 0, // one end or both
    WITH_PERIODIC = 1 << 1,
    WITH_REPEATS = 1 << 2, // multiplicities up to the degree
    WITH_GAPS = 1 << 3,    // multiplicities beyond it
    WITH_GRADING = 1 << 4, // spans down to 1e-10 of the domain
    WITH_TWINS = 1 << 5,   // knots that differ in the last bits
    WITH_OFFSET = 1 << 6,  // domains such as [1000, 1001]
    WITH_WEIGHTS = 1 << 7,
    WITH_COINCIDENT = 1 << 8, // control points
    WITH_ANYTHING = (1 << 9) - 1,
} Features;

// Each of `features` appears in some of the results. Degrees run from 1 to `degree`.
KwKnots *random_knots(GRand *rand, int degree, Features features);
KwSpline *random_spline(GRand *rand, int directions, int degree, Features features);

// Mostly curves up to degree 30, and some surfaces and volumes, of lower degree to be quick.
KwSpline *random_object(GRand *rand, Features features);

// Points in the unit cube, and weights from 1 / `spread` to `spread` unless that is 0.
KwSpline *random_points(GRand *rand, const KwSpace *space, double spread);

// The space after one to three steps that only refine, or after such that may lose something.
KwSpace *random_refinement(GRand *rand, const KwSpace *space);
KwSpace *random_change(GRand *rand, const KwSpace *space);
