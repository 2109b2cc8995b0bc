#include "app/converter/from-shapes.hpp"

#include "app/converter/from-geometry.hpp"

#include <BRepTools.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Pln.hxx>

#include <algorithm>

namespace kw {
namespace {

// Placing the points rather than the geometry keeps the parameters, which a scaling would change.
Shape placed(const Spline &spline, const KwForm &form, const TopLoc_Location &location) {
    const KwPlacement placement = placement_of(location);
    Shape shape{Spline(kw_spline_placed(spline.get(), &placement)),
                kw_form_placed(&form, &placement),
                {},
                {}};
    const KwSpline *own = shape.spline.get();
    if (own != spline.get()) // which checks its numbers
        shape.spline = make(kw_spline_new, kw_spline_space(own), 3, kw_spline_point_count(own),
                            kw_spline_points(own), kw_spline_weights(own));
    if (!kw_form_holds(&shape.form, shape.spline.get()))
        shape.form = {};
    return shape;
}

bool is_chained(const std::vector<TopoDS_Edge> &edges) {
    for (size_t i = 0; i < edges.size(); i++)
        if (!TopExp::LastVertex(edges[i], true)
                 .IsSame(TopExp::FirstVertex(edges[(i + 1) % edges.size()], true)))
            return false;
    return true;
}

// Those that bound the face, head to tail if that can be. Others only lie on it.
std::vector<TopoDS_Edge> edges_of(const TopoDS_Wire &wire, const TopoDS_Face &face) {
    std::vector<TopoDS_Edge> edges;
    for (TopoDS_Iterator item(wire); item.More(); item.Next())
        if (item.Value().Orientation() == TopAbs_FORWARD ||
            item.Value().Orientation() == TopAbs_REVERSED)
            edges.push_back(TopoDS::Edge(item.Value()));
    if (wire.Orientation() == TopAbs_REVERSED)
        std::reverse(edges.begin(), edges.end());
    if (is_chained(edges))
        return edges;
    std::vector<TopoDS_Edge> walked;
    for (BRepTools_WireExplorer walk(wire, face); walk.More(); walk.Next())
        walked.push_back(walk.Current());
    return walked.size() == edges.size() ? walked : edges;
}

struct Loop {
    std::vector<std::pair<TopoDS_Edge, Spline>> trims;
    double area = 0; // about twice what it encloses, anticlockwise
};

Loop loop_of(const TopoDS_Wire &wire, const TopoDS_Face &face, const Ranges &ranges,
             const gp_Vec2d &shift, GPtrArray *warnings) {
    const int steps = 4;
    Loop loop;
    for (const TopoDS_Edge &edge : edges_of(wire, face)) {
        KwInterval range{};
        Handle(Geom2d_Curve) flat = BRep_Tool::CurveOnSurface(edge, face, range.from, range.to);
        if (flat.IsNull())
            throw std::runtime_error("an edge does not lie on its surface");
        if (range.from >= range.to)
            continue;
        if (shift.Magnitude() > 0)
            flat = Handle(Geom2d_Curve)::DownCast(flat->Translated(-shift));
        const bool reversed = edge.Orientation() == TopAbs_REVERSED;
        for (int i = 0; i < steps; i++) {
            const gp_Pnt2d from = flat->Value(range.from + (range.to - range.from) * i / steps);
            const gp_Pnt2d to = flat->Value(range.from + (range.to - range.from) * (i + 1) / steps);
            loop.area += (from.X() + to.X() - 2 * ranges[0].from) * (to.Y() - from.Y()) *
                         (reversed ? -1 : 1);
        }
        const Spline curve = convert_curve(GeomAPI::To3d(flat, gp_Pln()), range, false, warnings);
        const Spline trim(
            kw_curve_planar(make(kw_analytic_trim, curve.get(), ranges.data()).get()));
        loop.trims.emplace_back(edge, reversed ? kw_curve_reversed(trim.get())
                                               : kw_spline_ref(trim.get()));
    }
    return loop;
}

} // namespace

KwPlacement placement_of(const TopLoc_Location &location) {
    KwPlacement placement = KW_IN_PLACE;
    for (int i = 0; i < 12 && !location.IsIdentity(); i++)
        placement.rows[i / 4][i % 4] = location.Transformation().Value(i / 4 + 1, i % 4 + 1);
    return placement;
}

BodyBuilder::BodyBuilder(const std::string &name, bool solid, const KwRgba &colour)
    : body(kw_body_new(name.c_str())) {
    body->solid = solid;
    body->colour = colour;
}

Joins BodyBuilder::begin_face(int shell, bool reversed) const {
    return Joins(kw_joins_new(body.get(), shell, reversed));
}

KwEdge *BodyBuilder::edge_for(const TopoDS_Edge &edge, GPtrArray *warnings) {
    if (BRep_Tool::Degenerated(edge))
        return nullptr;
    if (const int known = edge_numbers.FindIndex(edge))
        return edges[known - 1].get();
    KwEdge made{};
    made.id = kw_reserve_ids(1);
    for (int side = 0; side < 2; side++) {
        const TopoDS_Vertex vertex =
            side == 0 ? TopExp::FirstVertex(edge) : TopExp::LastVertex(edge);
        if (vertex.IsNull())
            throw std::runtime_error("an edge has no ends");
        const size_t number = vertex_numbers.Add(vertex);
        if (number > vertex_ids.size())
            vertex_ids.push_back(kw_reserve_ids(1));
        made.vertices[side] = vertex_ids[number - 1];
        BRep_Tool::Pnt(vertex).Coord(made.ends[side][0], made.ends[side][1], made.ends[side][2]);
    }
    // Without a curve it lies between its faces.
    attempt([&] {
        Shape curve = curve_of(edge, warnings);
        made.curve = curve.spline.release();
        made.form = curve.form;
    });
    edge_numbers.Add(edge);
    return edges.emplace_back(kw_edge_new(made)).get();
}

Shape face_of(const TopoDS_Face &face, BodyBuilder *body, int shell, GPtrArray *warnings) {
    const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
    TopLoc_Location location;
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(forward, location);
    Ranges ranges{};
    BRepTools::UVBounds(forward, ranges[0].from, ranges[0].to, ranges[1].from, ranges[1].to);
    for (const KwInterval &range : ranges)
        if (Precision::IsInfinite(range.from) || Precision::IsInfinite(range.to))
            throw std::runtime_error("it has no bounds");
    const gp_Vec2d shift = periods_beside(surface, ranges);
    for (int d = 0; d < 2; d++) {
        ranges.at(d).from -= shift.Coord(d + 1);
        ranges.at(d).to -= shift.Coord(d + 1);
    }
    Shape shape = placed(convert_surface(surface, ranges, warnings), form_of(surface), location);

    std::vector<Loop> loops;
    for (TopoDS_Iterator item(forward); item.More(); item.Next())
        if (item.Value().ShapeType() == TopAbs_WIRE)
            loops.push_back(loop_of(TopoDS::Wire(item.Value()), forward, ranges, shift, warnings));
    const auto outer = std::max_element(
        loops.begin(), loops.end(), [](const Loop &a, const Loop &b) { return a.area < b.area; });
    if (outer != loops.end())
        std::rotate(loops.begin(), outer, outer + 1);

    shape.loops.reset(kw_loop_list_new());
    const bool mirrored = location.Transformation().IsNegative();
    if (body != nullptr)
        shape.joins = body->begin_face(shell, (face.Orientation() == TopAbs_REVERSED) != mirrored);
    for (size_t i = 0; i < loops.size(); i++) {
        GPtrArray *curves = kw_loop_list_add(shape.loops.get());
        for (const auto &[edge, trim] : loops[i].trims) {
            g_ptr_array_add(curves, kw_spline_ref(trim.get()));
            if (body != nullptr)
                kw_joins_add(shape.joins.get(),
                             {body->edge_for(edge, warnings), edge.Orientation() == TopAbs_REVERSED,
                              static_cast<int>(i), trim.get()});
        }
    }
    return shape;
}

Shape curve_of(const TopoDS_Edge &edge, GPtrArray *warnings) {
    TopLoc_Location location;
    KwInterval range{};
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, range.from, range.to);
    if (curve.IsNull() || Precision::IsInfinite(range.from) || Precision::IsInfinite(range.to))
        throw std::runtime_error("it has no length, or no ends");
    return placed(convert_curve(curve, range, false, warnings), form_of(curve), location);
}

} // namespace kw
