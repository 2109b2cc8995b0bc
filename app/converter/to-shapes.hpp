// From the objects of kw_cad_model() to the geometry of Open CASCADE. These throw for a spline
// that it cannot hold.
#pragma once

#include "app/converter/core.hpp"

#include <Geom_Geometry.hxx>
#include <TopoDS_Shape.hxx>

namespace kw {

inline bool is_curve(const KwSpline *spline) {
    return kw_space_directions(kw_spline_space(spline)) == 1;
}

// A curve, or a surface without its trims.
Handle(Geom_Geometry) geometry_of(const KwSpline *spline);

// An edge, or a face with its trims.
TopoDS_Shape shape_of(const KwObject &object);

} // namespace kw
