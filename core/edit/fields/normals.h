// Exact normals, and lifting them to control vectors (the paper's section 3.4.1, “Lifting of a
// surface normal field to spline control vectors”).
//
// The normal of a surface is along ∂u × ∂v. That of a plane curve points to the left of its
// direction, seen from the side towards which the largest coordinate of the plane's normal is
// positive: from above, for a curve in the xy plane.
#pragma once

#include "core/edit/fields/regular.h"
#include "core/measure/sampled.h"
#include "core/project/function-project.h"

// The name of the field that holds control vectors.
#define KW_NORMAL_FIELD "normal"

// The unit normal, for kw_regular_function(). At a pole or a collapsed edge it is the limit from
// within the element, and it is zero on an element without area. Its width is 2 for a curve of up
// to two coordinates, else 3.
typedef KwRegular KwNormals;

// Refuses volumes, curves that leave their plane, and single points.
bool kw_normals_of(const KwSpline *spline, KwNormals *normals, GError **error);

// Three coordinates per sample, or NULL as in kw_normals_of(). The caller frees the array.
double *kw_normals_sample(const KwSpline *spline, const KwLattice *lattice, GError **error);

// The control vectors, as a spline with the space and weights of `spline`; see
// kw_function_project(). kw_spline_with_field() stores them.
KwSpline *kw_normals_lift(const KwSpline *spline, const KwFunctionOptions *options,
                          KwMethod *method, GCancellable *cancellable, GError **error);

// The error of control vectors, as a length and as an angle.
bool kw_normals_measure(const KwSpline *spline, const KwSpline *lifted, KwFieldError *measured,
                        GCancellable *cancellable, GError **error);
