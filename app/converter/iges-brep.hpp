// Solids and shells as the B-rep entities of IGES.
#pragma once

#include "app/converter/iges-style.hpp"

#include <TopoDS_Shape.hxx>

#include <vector>

namespace kw {

struct IgesBrep {
    IgesEntity entity;
    std::vector<std::pair<TopoDS_Shape, IgesEntity>> faces; // in the order of the file
};

// A solid becomes an entity 186, and a shell or a face an entity 514, in the unit of `file`. They
// are not added to that. Faces are bounded by their edges in space, and `with_trims` splines also
// in their parameters. Throws if a face cannot be written.
IgesBrep iges_brep_of(const TopoDS_Shape &shape, const Handle(IGESData_IGESModel) & file,
                      bool with_trims);

} // namespace kw
