// From the objects of kw_cad_model() to the geometry of Open CASCADE. These throw for a spline
// that it cannot hold.
#pragma once

#include "app/converter/core.hpp"

#include <Geom_Geometry.hxx>
#include <TopoDS_Shape.hxx>

namespace kw {

// A curve, or a surface without its trims.
Handle(Geom_Geometry) geometry_of(const KwSpline *spline);

TopoDS_Shape face_of(const KwSpline *surface, const KwTrims &trims);

} // namespace kw
