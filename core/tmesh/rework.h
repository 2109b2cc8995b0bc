// Changes to many lines of a mesh at once. The mesh needs repair afterwards.
#pragma once

#include "core/tmesh/boxes.h"
#include "core/tmesh/stretch.h"

// Halves the cells whose middle is in `region`, in the directions that are `chosen`.
void kw_mesh_subdivide(KwMesh *mesh, const bool chosen[2], const KwArea *region);

// Takes away, within `region`, the first, third, fifth … knot that is present inside it.
void kw_mesh_merge(KwMesh *mesh, int d, const KwArea *region);

// Changes the degree by one, and with it every multiplicity; a simple knot stays. Elevating carries
// over what is needed.
void kw_mesh_elevate(KwMesh *mesh, int d);
void kw_mesh_reduce(KwMesh *mesh, int d);

// Raises or lowers the multiplicity of every knot over `range`, as far as a corner or a simple
// knot.
void kw_mesh_roughen_all(KwMesh *mesh, int d, KwRun range);
void kw_mesh_smooth_all(KwMesh *mesh, int d, KwRun range);

// The mesh with complete lines at `knots` in direction d. The other lines reach at least as far as
// they did.
KwMesh *kw_mesh_rebuilt(const KwMesh *mesh, int d, const KwKnots *knots);
