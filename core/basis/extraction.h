// The paper's element operators in one direction. With degree p, an element carries p + 1
// consecutive functions, and its matrices are (p + 1) × (p + 1), row-major.
// They are those of its sections 2.7, “Bézier extraction and spline reconstruction”, and 3.1.1,
// “Bézier projection weighting scheme”. Projection uses the same in the Legendre basis.
#pragma once

#include "core/basis/knots.h"

G_BEGIN_DECLS

// The first function of `element`. `interval`, if not NULL, receives its ends.
KW_API int kw_knots_element(const KwKnots *knots, int element, double interval[2]);

// C: row a is function a in the Bernstein basis, so that Cᵀ turns control points into Bézier
// points.
KW_API void kw_knots_extraction(const KwKnots *knots, int element, double *matrix);

// R, the inverse of C, from blossoms. Its entries grow like (support / element)^p.
KW_API void kw_knots_reconstruction(const KwKnots *knots, int element, double *matrix);

// For each function, the share of its integral over the domain that falls on `element`.
KW_API void kw_knots_averaging_weights(const KwKnots *knots, int element, double *weights);

G_END_DECLS
