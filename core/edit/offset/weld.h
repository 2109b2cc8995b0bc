// Keeps closed seams, poles and smooth joins shut under an offset.
#pragma once

#include "core/edit/offset/mitres.h"

// Faces that meet at a larger angle, in radians, have a crease between them.
#define KW_WELDED_ANGLE (0.5 * G_PI / 180)

// Gives control points on the boundary of `spline` that coincide the mean of their control vectors,
// unless these differ as they do at a sharp corner. `lifted` must not be shared yet.
void kw_weld_vectors(const KwSpline *spline, KwSpline *lifted);

// Gives the lifted normals `splines`, one for each face and not shared yet, their mean along
// conforming joins without a crease. One that lacks the tensor space of its face stays as it is.
// With `mitred` they are shared at creases too, as vectors that reach as far from each face.
void kw_weld_joins(const KwMitres *mitres, KwSpline *const *splines, bool mitred);
