// Triangles that follow the elements of a surface, where one lattice would not do: the elements of
// an extracted surface are no neighbours, and the lines of a T-mesh are too many to cross.
#pragma once

#include "core/formats/meshes/mesh-lattice.h"

// Whether `object` is such a surface.
bool kw_mesh_needs_elements(const KwObject *object);

// Appends three guint32 a triangle to `corners`, and gives the KwUv that they number. The triangles
// have no cracks, except between the elements of an extracted surface that differ in size.
// The sides of a T-spline also get vertices at the parameters of `rim`, unless that is NULL.
GArray *kw_mesh_elements(const KwObject *object, const KwMeshLattice *rim, GArray *corners);

// The parameters of the vertices that a T-spline has along its sides without a `rim`.
KwMeshLattice kw_mesh_elements_rim(const KwObject *object);

// The same function in the form that is quickest to evaluate at single points.
KwSpline *kw_mesh_evaluable(const KwSpline *spline);
