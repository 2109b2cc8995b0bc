// Triangles that follow the elements of a surface, where one lattice would not do: the elements of
// an extracted surface are no neighbours, and the lines of a T-mesh are too many to cross.
#pragma once

#include "core/document/object.h"

// Whether `object` is such a surface.
bool kw_mesh_needs_elements(const KwObject *object);

// Appends three guint32 a triangle to `corners`, and gives the KwUv that they number. The triangles
// have no cracks, except between the elements of an extracted surface that differ in size.
GArray *kw_mesh_elements(const KwObject *object, GArray *corners);

// The same function in the form that is quickest to evaluate at single points.
KwSpline *kw_mesh_evaluable(const KwSpline *spline);
