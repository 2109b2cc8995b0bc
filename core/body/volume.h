// The volume that a body encloses, by the divergence theorem.
#pragma once

#include "core/body/brep.h"

// Of the results of a closed body of faces, and negative if they face inwards; or of the volumes of
// a body. `rough` takes few samples, which suffice for the sign.
double kw_brep_volume(const KwBrep *brep, bool rough);

// Whether it is a tensor surface that collapses to a curve or a point, as the caps of OpenVSP do.
bool kw_surface_lacks_area(const KwSpline *spline);
