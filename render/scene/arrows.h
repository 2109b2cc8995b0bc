// Vectors as strokes. Their lengths are in units of the shape's size, to be stretched when drawn.
#pragma once

#include "render/scene/drawable.h"

// For a shape with lifted normals: the control vectors, and the exact and the lifted normals at the
// element corners and as many places between them as its lens says.
void kw_add_normal_arrows(const KwDrawable *shape);

// For a curve: its curvature, pointing outwards. Sets the shape's `comb_peak`.
void kw_add_comb(KwDrawable *shape, const KwLattice *lattice);
