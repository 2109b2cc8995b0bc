// From the faces and edges of Open CASCADE to objects.
#pragma once

#include "app/converter/core.hpp"

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

namespace kw {

// Each appends one object, placed where its location puts it, or throws.
void add_face(KwModel *model, const std::string &name, const TopoDS_Face &face,
              GPtrArray *warnings);
void add_edge(KwModel *model, const std::string &name, const TopoDS_Edge &edge,
              GPtrArray *warnings);

} // namespace kw
