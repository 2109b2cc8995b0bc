// The bodies of a model as shapes of Open CASCADE. It reads them from the STEP that the core
// writes, so that one writer decides on edges, vertices and sides for both formats.
#pragma once

#include "app/converter/core.hpp"

#include <TopoDS_Shape.hxx>

#include <map>
#include <vector>

namespace kw {

class BodyShapes {
  public:
    // `breps` are bodies of surfaces in `model`, from one instance of each part.
    BodyShapes(const KwModel *model, const std::vector<const KwBrep *> &breps, const KwUnit &unit,
               GPtrArray *warnings);

    // Its solids, or else shells or faces, in the coordinates of its part. None if a face is lost.
    std::vector<TopoDS_Shape> of(const KwBrep &brep) const;

    // The index of the object that a face of those stands for.
    int object_of(const TopoDS_Shape &face) const {
        return objects.at(face.TShape().get());
    }

  private:
    void add(const TopoDS_Shape &shape, const KwModel *model);

    std::map<const TopoDS_TShape *, int> objects;
    std::map<const KwBody *, std::vector<TopoDS_Shape>> shapes;
};

} // namespace kw
