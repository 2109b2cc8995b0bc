// Analysis-suitable T-spline spaces. Their `knots` are the values of all index lines, and their
// control points form a list instead of a grid.
#pragma once

#include "core/spline/net.h"
#include "core/tmesh/basis.h"

// Takes `mesh`; see kw_tmesh_basis_new().
KwSpace *kw_space_new_tspline(KwTMesh *mesh, const GArray *anchors, GError **error);

// The T-spline space with the functions of a tensor surface's, in the same order if that is clamped
// and canonical. A periodic direction is cut open, over the domain of `over` unless that is NULL.
// A T-spline space is returned itself.
KwSpace *kw_space_to_tspline(const KwSpace *space, const KwSpace *over, GError **error);

// The mesh of a tensor surface, as kw_space_to_tspline() makes it, or a copy of that of a T-spline.
KwTMesh *kw_space_tmesh(const KwSpace *space, const KwSpace *over);

// The least tensor space that holds a T-spline space.
KwSpace *kw_space_to_tensor(const KwSpace *space, GError **error);

// kw_space_element() that also sets `found`, an array of int, to the element's functions.
KwElement kw_tspline_element(const KwSpace *space, int index, GArray *found);
