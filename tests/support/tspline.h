// Random T-splines and steps, and checks of a T-mesh that share no code with the core's.
#pragma once

#include "core/spline/tspline.h"

// The B-spline of degree + 2 knots, by Cox-de Boor. At `end` the limit from below counts.
long double reference_factor(int degree, const double *knots, long double t, double end);
long double reference_function(const KwSpace *space, int function, const long double *at);

// Whether the line of direction d at `value` is present at `along`, and how often.
int multiplicity_at(const KwSpace *space, int d, double value, double along);

// From a table of all unit edges: the mesh is a partition, no extensions meet, and the anchors and
// their local knots are those of the paper. The functions sum to 1, and each element has
// (p + 1)(q + 1) of them.
void assert_suitable(const KwSpace *space);

// A step that may well be refused. The caller frees it.
typedef enum {
    ONLY_REFINING,
    ONLY_LOCAL,
    ANY_STEP
} StepChoice;
char *random_mesh_step(GRand *rand, const KwSpace *space, StepChoice choice);

// A space with T-junctions, reached by so many local steps.
KwSpace *random_tspline_space(GRand *rand, int p, int q, int steps);
