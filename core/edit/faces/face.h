// The tensor spline of a block of elements.
#pragma once

#include "core/edit/faces/overlaps.h"
#include "core/edit/faces/thinning.h"

// Its space over the unit square, at the highest degrees of the elements, with the least
// multiplicities from 1 up that keep it. `net` receives the coefficients, with the entries of
// `nets` but for the tags. Those are kept too if the block is whole, so that a NURBS patch gets its
// own knots back. All numbers should be of about the size of the weights.
//
// `gap` rises to the largest difference between two elements in the block, where they meet.
KwSpace *kw_block_face(const KwBlock *block, const KwNet *nets, KwNet *net, double *gap,
                       GError **error);
