// Changes to many lines of a mesh at once. The mesh needs repair afterwards.
#pragma once

#include "core/tmesh/boxes.h"
#include "core/tmesh/stretch.h"

// Halves the cells whose middle is in `region`, in the directions that are `chosen`.
void kw_tmesh_subdivide(KwTMesh *mesh, const bool chosen[2], const KwArea *region);

// Takes away, within `region`, the first, third, fifth … knot that is present inside it.
void kw_tmesh_merge(KwTMesh *mesh, int d, const KwArea *region);

// Changes the degree by one, and with it every multiplicity; a simple knot stays. Elevating carries
// over what is needed.
void kw_tmesh_elevate(KwTMesh *mesh, int d);
void kw_tmesh_reduce(KwTMesh *mesh, int d);

// Raises or lowers the multiplicity of every knot over `range`, as far as a corner or a simple
// knot.
void kw_tmesh_roughen_all(KwTMesh *mesh, int d, KwRun range);
void kw_tmesh_smooth_all(KwTMesh *mesh, int d, KwRun range);

// The mesh with complete lines at `knots` in direction d. The other lines reach at least as far as
// they did.
KwTMesh *kw_tmesh_rebuilt(const KwTMesh *mesh, int d, const KwKnots *knots);
