// What a file says of its shapes: names, colours, layers, and which of them are parts.
#pragma once

#include "app/converter/core.hpp"

#include <Interface_Graph.hxx>
#include <TopoDS_Shape.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_Reader.hxx>

#include <map>
#include <vector>

namespace kw {

struct Label {
    std::string name;      // its own
    std::string part_name; // of the product that it is the whole shape of
    bool part = false;
    KwRgba colour{};
    const char *layer = nullptr; // interned

    // The names of the placings of a part.
    std::vector<std::pair<TopLoc_Location, std::string>> placings;
    std::vector<std::pair<TopLoc_Location, KwAttributes>> placing_styles;
};

class Labels {
  public:
    // After `reader` has made its shapes.
    explicit Labels(const XSControl_Reader &reader);

    // An empty one if there is none.
    const Label &of(const TopoDS_Shape &shape) const;

    // Of a part, as its parent holds it.
    std::string placing_name(const TopoDS_Shape &shape) const;

    // The colour and layer that IGES gives to one placing of a part, as its parent holds it.
    KwAttributes placing_style(const TopoDS_Shape &shape) const;

    // Whether colours were given to edges or to single instances, which are not kept.
    bool has_other_colours() const {
        return other_colours;
    }

    // Whether faces repeat the colours of their bodies, as they must in IGES.
    bool repeats_colours() const {
        return from_iges;
    }

  private:
    void read_iges(const Handle(Standard_Transient) & entity, const TopoDS_Shape &shape);
    void read_step(const Handle(Standard_Transient) & entity, const TopoDS_Shape &shape);
    void read_layer(const Handle(Standard_Transient) & entity);
    void read_style(const Handle(Standard_Transient) & entity, const Interface_Graph &graph);
    TopoDS_Shape shape_of(const Handle(Standard_Transient) & entity) const;

    Handle(Transfer_TransientProcess) process;
    std::map<const TopoDS_TShape *, Label> labels;
    std::map<int, std::string> level_names;
    bool other_colours = false;
    bool from_iges = false;
};

} // namespace kw
