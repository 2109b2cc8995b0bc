#include "app/converter/to-shapes.hpp"

#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Pln.hxx>

#include <algorithm>
#include <vector>

namespace kw {
namespace {

// How far the curve of an edge in space may stray from its trim, relative to the surface's size.
// An edge that is shorter is a pole.
const double EDGE_TOLERANCE = 1e-7;
const int EDGE_DEGREE = 9;
const int EDGE_SPANS = 500;

struct Basis {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger repeats;
    int degree, count;
};

Basis basis_of(const KwSpline *spline, int direction) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(spline), direction);
    int length = 0;
    const double *values = kw_knots_values(knots, &length);
    Basis basis{{1, length}, {1, length}, kw_knots_degree(knots), kw_knots_function_count(knots)};
    int distinct = 0;
    for (int i = 0; i < length; i += basis.repeats(distinct)) {
        basis.values(++distinct) = values[i];
        basis.repeats(distinct) = static_cast<int>(
            std::upper_bound(values + i, values + length, values[i]) - (values + i));
    }
    basis.values.Resize(1, distinct, true);
    basis.repeats.Resize(1, distinct, true);
    return basis;
}

gp_Pnt point_of(const KwSpline *prepared, int index, double &weight) {
    const double *point = kw_spline_points(prepared) + 3 * static_cast<size_t>(index);
    weight = kw_spline_weights(prepared)[index];
    return {point[0], point[1], point[2]};
}

double size_of(const Geom_BSplineSurface &surface) {
    Bnd_Box box;
    for (int i = 1; i <= surface.NbUPoles(); i++)
        for (int j = 1; j <= surface.NbVPoles(); j++)
            box.Add(surface.Pole(i, j));
    return std::sqrt(box.SquareExtent());
}

Handle(Geom_Curve) curve_of(const KwSpline *given) {
    const Spline spline(kw_cad_joined(given));
    const Basis u = basis_of(spline.get(), 0);
    TColgp_Array1OfPnt points(1, u.count);
    TColStd_Array1OfReal weights(1, u.count);
    for (int i = 0; i < u.count; i++)
        points(i + 1) = point_of(spline.get(), i, weights(i + 1));
    return new Geom_BSplineCurve(points, weights, u.values, u.repeats, u.degree);
}

Handle(Geom_BSplineSurface) surface_of(const KwSpline *given) {
    const Spline spline(kw_cad_joined(given));
    const Basis u = basis_of(spline.get(), 0);
    const Basis v = basis_of(spline.get(), 1);
    TColgp_Array2OfPnt points(1, u.count, 1, v.count);
    TColStd_Array2OfReal weights(1, u.count, 1, v.count);
    for (int j = 0; j < v.count; j++)
        for (int i = 0; i < u.count; i++)
            points(i + 1, j + 1) = point_of(spline.get(), i + j * u.count, weights(i + 1, j + 1));
    return new Geom_BSplineSurface(points, weights, u.values, v.values, u.repeats, v.repeats,
                                   u.degree, v.degree);
}

// Builds the edges of one face, whose tolerances take up the gaps between its trim curves.
class FaceBuilder {
  public:
    explicit FaceBuilder(const KwSpline *spline)
        : surface(surface_of(spline)),
          tolerance(std::max(EDGE_TOLERANCE * size_of(*surface), Precision::Confusion())) {
        builder.MakeFace(face, surface, Precision::Confusion());
    }

    TopoDS_Face build(const KwTrims &trims) {
        for (int i = 0; i < trims.count; i++)
            builder.Add(face, wire_of(*trims.loops[i].curves));
        return face;
    }

  private:
    gp_Pnt point_at(const Handle(Geom2d_Curve) & trim, double share) const {
        const gp_Pnt2d at =
            trim->Value((1 - share) * trim->FirstParameter() + share * trim->LastParameter());
        return surface->Value(at.X(), at.Y());
    }

    bool is_pole(const Handle(Geom2d_Curve) & trim) const {
        const auto reach = [&](double share) {
            return point_at(trim, 0).Distance(point_at(trim, share));
        };
        return std::max({reach(0.3), reach(0.6), reach(1)}) < tolerance;
    }

    TopoDS_Edge edge_of(const Handle(Geom2d_Curve) & trim, const TopoDS_Vertex &from,
                        const TopoDS_Vertex &to) const {
        TopoDS_Edge edge;
        builder.MakeEdge(edge);
        builder.UpdateEdge(edge, trim, face, tolerance);
        builder.Add(edge, from.Oriented(TopAbs_FORWARD));
        builder.Add(edge, to.Oriented(TopAbs_REVERSED));
        builder.Range(edge, trim->FirstParameter(), trim->LastParameter());
        if (is_pole(trim))
            builder.Degenerated(edge, true);
        else if (!BRepLib::BuildCurve3d(edge, tolerance, GeomAbs_C1, EDGE_DEGREE, EDGE_SPANS))
            throw std::runtime_error("no curve in space fits one of its trims");
        return edge;
    }

    TopoDS_Wire wire_of(const GPtrArray &curves) const {
        std::vector<Handle(Geom2d_Curve)> trims;
        for (guint i = 0; i < curves.len; i++)
            trims.push_back(
                GeomAPI::To2d(curve_of(static_cast<KwSpline *>(curves.pdata[i])), gp_Pln()));
        const size_t count = trims.size();
        std::vector<TopoDS_Vertex> starts(count);
        for (size_t i = 0; i < count; i++) {
            const gp_Pnt point = point_at(trims[i], 0);
            builder.MakeVertex(starts[i], point,
                               tolerance +
                                   point.Distance(point_at(trims[(i + count - 1) % count], 1)));
        }
        for (size_t i = 0; i < count; i++)
            if (is_pole(trims[i]))
                starts[(i + 1) % count] = starts[i];
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        for (size_t i = 0; i < count; i++)
            builder.Add(wire, edge_of(trims[i], starts[i], starts[(i + 1) % count]));
        wire.Closed(true);
        return wire;
    }

    Handle(Geom_BSplineSurface) surface;
    double tolerance;
    BRep_Builder builder;
    TopoDS_Face face;
};

} // namespace

Handle(Geom_Geometry) geometry_of(const KwSpline *spline) {
    if (kw_space_directions(kw_spline_space(spline)) == 1)
        return curve_of(spline);
    return surface_of(spline);
}

TopoDS_Shape face_of(const KwSpline *surface, const KwTrims &trims) {
    return FaceBuilder(surface).build(trims);
}

} // namespace kw
