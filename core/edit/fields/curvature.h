// Curvature, for shading and combs. At a pole or a cusp it is taken from a little inside the
// element, and it is zero on an element without length or area.
#pragma once

#include "core/edit/fields/normals.h"

// Of a surface, two numbers per sample: Gaussian and mean curvature. The mean is positive where the
// surface bends towards its normal. The caller frees the array.
double *kw_surface_curvature(const KwSpline *surface, const KwLattice *lattice);

// Of any curve, three numbers per sample: the vector towards the centre of curvature whose length
// is the curvature. The caller frees the array.
double *kw_curve_curvature(const KwSpline *curve, const KwLattice *lattice);

// The strongest bending of a surface or plane curve at the samples of every element: away from its
// normal (side 0) and towards it (side 1). An offset to that side folds from `radius` on.
typedef struct {
    double radius[2]; // infinite where it never bends that way
    double at[2][KW_MAX_DIRECTIONS];
} KwBending;

bool kw_bending_find(const KwSpline *spline, KwBending *bending, GCancellable *cancellable,
                     GError **error);
