// From the faces and edges of Open CASCADE to splines with their trims and joins.
#pragma once

#include "app/converter/core.hpp"

#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include <vector>

namespace kw {

using Joins = std::unique_ptr<KwJoins, Releaser<kw_joins_unref>>;

// What an object is made from.
struct Shape {
    Spline spline;
    KwForm form;
    List loops;  // or null
    Joins joins; // or null
};

// Gives the faces of one body the same edges and vertices.
class BodyBuilder {
  public:
    BodyBuilder(const std::string &name, bool solid, const KwRgba &colour);

    Joins begin_face(int shell, bool reversed) const;

    // Null for one that collapses to a point.
    KwEdge *edge_for(const TopoDS_Edge &edge, GPtrArray *warnings);

  private:
    std::unique_ptr<KwBody, Releaser<kw_body_unref>> body;
    TopTools_IndexedMapOfShape edge_numbers, vertex_numbers;
    std::vector<std::unique_ptr<KwEdge, Releaser<kw_edge_unref>>> edges;
    std::vector<guint> vertex_ids;
};

KwPlacement placement_of(const TopLoc_Location &location);

// These are placed where their location puts them, or throw. `body` may be null.
Shape face_of(const TopoDS_Face &face, BodyBuilder *body, int shell, GPtrArray *warnings);
Shape curve_of(const TopoDS_Edge &edge, GPtrArray *warnings);

} // namespace kw
