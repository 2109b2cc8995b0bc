#include "app/converter/from-geometry.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <ShapeAlgo.hxx>
#include <ShapeAlgo_AlgoContainer.hxx>
#include <gp_Pln.hxx>

#include <map>

namespace kw {
namespace {

// For shapes that no NURBS equals, such as offsets; in model units.
const double APPROXIMATION = 1e-6;
const int APPROXIMATION_DEGREE = 9;
const int APPROXIMATION_SPANS = 400;

// Trims that pass the seam of a periodic spline by more, relative to its period, go across it.
const double PAST_SEAM = 1e-4;

class Remembering : public ShapeAlgo_AlgoContainer {
  public:
    Handle(Geom_Surface) ConvertToPeriodic(const Handle(Geom_Surface) & surface) const override {
        const auto given = Handle(Geom_BSplineSurface)::DownCast(surface);
        Handle(Geom_Surface) periodic = given ? ShapeAlgo_AlgoContainer::ConvertToPeriodic(
                                                    Handle(Geom_Surface)::DownCast(given->Copy()))
                                              : nullptr;
        if (periodic)
            originals[periodic] = given;
        return periodic;
    }

    static Handle(Geom_BSplineSurface) as_given(const Handle(Geom_BSplineSurface) & surface) {
        const auto &known = Handle(Remembering)::DownCast(ShapeAlgo::AlgoContainer())->originals;
        const auto found = known.find(surface);
        return found == known.end() ? surface : found->second;
    }

  private:
    mutable std::map<Handle(Geom_Surface), Handle(Geom_BSplineSurface)> originals;
};

struct Draft : KwRawSpline {
    explicit Draft(int point_count) : KwRawSpline{0, {}, {}, {}, 3, point_count, nullptr, nullptr} {
        points = g_new0(double, 3 * static_cast<size_t>(count));
        weights = g_new0(double, count);
    }
    Draft(const Draft &) = delete;
    Draft &operator=(const Draft &) = delete;
    ~Draft() {
        kw_raw_spline_clear(this);
    }

    void add_direction(int p, const TColStd_Array1OfReal &values) {
        degree[directions] = p;
        length[directions] = values.Length();
        knots[directions++] =
            static_cast<double *>(g_memdup2(&values.First(), values.Length() * sizeof(double)));
    }

    void set(int index, const gp_Pnt &point, double weight) {
        for (int c = 0; c < dimension; c++)
            points[index * dimension + c] = point.Coord(c + 1);
        weights[index] = weight;
    }
};

// Open CASCADE leaves out the wrapped points of a periodic spline, but not its wrapped knots.
Spline spline_of(const Geom_BSplineCurve &curve) {
    Draft raw(curve.KnotSequence().Length() - curve.Degree() - 1);
    raw.add_direction(curve.Degree(), curve.KnotSequence());
    for (int i = 0; i < raw.count; i++)
        raw.set(i, curve.Pole(i % curve.NbPoles() + 1), curve.Weight(i % curve.NbPoles() + 1));
    return make(kw_raw_spline_finish, &raw);
}

Spline spline_of(const Geom_BSplineSurface &surface) {
    const int along = surface.UKnotSequence().Length() - surface.UDegree() - 1;
    Draft raw(along * (surface.VKnotSequence().Length() - surface.VDegree() - 1));
    raw.add_direction(surface.UDegree(), surface.UKnotSequence());
    raw.add_direction(surface.VDegree(), surface.VKnotSequence());
    for (int i = 0; i < raw.count; i++) {
        const int u = i % along % surface.NbUPoles() + 1;
        const int v = i / along % surface.NbVPoles() + 1;
        raw.set(i, surface.Pole(u, v), surface.Weight(u, v));
    }
    return make(kw_raw_spline_finish, &raw);
}

bool crosses_seam(const KwInterval &range, double first, double last) {
    return std::max(first - range.from, range.to - last) > PAST_SEAM * (last - first);
}

void warn_of_approximation(GPtrArray *warnings, const char *what) {
    kw_warn(warnings, "Offsets and other %s that no NURBS equals were approximated.", what);
}

// Cutting a periodic spline may leave its knots whole periods beside the range that was asked for.
TColStd_Array1OfReal starting_at(const TColStd_Array1OfReal &knots, double start, double period) {
    TColStd_Array1OfReal moved = knots;
    const double shift = period * std::round((start - knots.First()) / period);
    for (double &knot : moved)
        knot += shift;
    return moved;
}

Spline part_of(const Handle(Geom_BSplineCurve) & whole, const KwInterval &range) {
    Handle(Geom_BSplineCurve) curve = whole;
    if (curve->IsPeriodic() &&
        crosses_seam(range, curve->FirstParameter(), curve->LastParameter())) {
        curve = Handle(Geom_BSplineCurve)::DownCast(whole->Copy());
        curve->Segment(range.from, range.to);
        curve->SetKnots(starting_at(curve->Knots(), range.from, whole->Period()));
    }
    return make(kw_curve_part, spline_of(*curve).get(), range.from, range.to);
}

gp_Ax1 axis_of(const GeomAdaptor_Surface &surface) {
    const auto turning = [](const gp_Ax3 &frame) {
        return gp_Ax1(frame.Location(), frame.XDirection().Crossed(frame.YDirection()));
    };
    switch (surface.GetType()) {
    case GeomAbs_Cylinder:
        return turning(surface.Cylinder().Position());
    case GeomAbs_Cone:
        return turning(surface.Cone().Position());
    case GeomAbs_Sphere:
        return turning(surface.Sphere().Position());
    case GeomAbs_Torus:
        return turning(surface.Torus().Position());
    default:
        return surface.AxeOfRevolution();
    }
}

// The whole spline, unless the face goes across its seam.
Spline convert_spline(const Handle(Geom_BSplineSurface) & whole, const Ranges &ranges) {
    Ranges domain{};
    whole->Bounds(domain[0].from, domain[0].to, domain[1].from, domain[1].to);
    const bool u = whole->IsUPeriodic() && crosses_seam(ranges[0], domain[0].from, domain[0].to);
    const bool v = whole->IsVPeriodic() && crosses_seam(ranges[1], domain[1].from, domain[1].to);
    if (!u && !v)
        return spline_of(*Remembering::as_given(whole));
    const auto part = Handle(Geom_BSplineSurface)::DownCast(whole->Copy());
    const KwInterval &along = (u ? ranges : domain)[0];
    const KwInterval &across = (v ? ranges : domain)[1];
    part->Segment(along.from, along.to, across.from, across.to);
    part->SetUKnots(starting_at(part->UKnots(), along.from, domain[0].to - domain[0].from));
    part->SetVKnots(starting_at(part->VKnots(), across.from, domain[1].to - domain[1].from));
    return spline_of(*part);
}

Spline approximate(const Handle(Geom_Surface) & surface, const Ranges &ranges,
                   GPtrArray *warnings) {
    const Handle(Geom_Surface) part = new Geom_RectangularTrimmedSurface(
        surface, ranges[0].from, ranges[0].to, ranges[1].from, ranges[1].to);
    const GeomConvert_ApproxSurface fit(part, APPROXIMATION, GeomAbs_C1, GeomAbs_C1,
                                        APPROXIMATION_DEGREE, APPROXIMATION_DEGREE,
                                        APPROXIMATION_SPANS, 1);
    if (!fit.HasResult())
        throw std::runtime_error("no NURBS fits it");
    warn_of_approximation(warnings, "surfaces");
    return spline_of(*fit.Surface());
}

KwForm form_about(KwFormKind kind, const gp_Ax3 &frame, double first = 0, double second = 0) {
    KwForm form{kind, {}, {}, {}, {first, second}, !frame.Direct()};
    frame.Location().Coord(form.origin[0], form.origin[1], form.origin[2]);
    frame.Direction().Coord(form.axis[0], form.axis[1], form.axis[2]);
    frame.XDirection().Coord(form.x[0], form.x[1], form.x[2]);
    return form;
}

// STEP has only cones that widen along their axis.
KwForm form_of(const gp_Cone &cone) {
    KwForm form =
        form_about(KW_FORM_CONE, cone.Position(), cone.RefRadius(), std::abs(cone.SemiAngle()));
    for (double &c : form.axis)
        c = cone.SemiAngle() < 0 ? -c : c;
    return form;
}

} // namespace

void remember_closed_splines() {
    ShapeAlgo::SetAlgoContainer(new Remembering);
}

gp_Vec2d periods_beside(const Handle(Geom_Surface) & surface, const Ranges &ranges) {
    const GeomAdaptor_Surface adaptor(surface);
    if (adaptor.GetType() != GeomAbs_BSplineSurface)
        return {};
    Ranges domain{};
    adaptor.BSpline()->Bounds(domain[0].from, domain[0].to, domain[1].from, domain[1].to);
    const auto beside = [&](int d) {
        const double period = domain.at(d).to - domain.at(d).from;
        return period *
               std::floor(((ranges.at(d).from + ranges.at(d).to) / 2 - domain.at(d).from) / period);
    };
    return {adaptor.BSpline()->IsUPeriodic() ? beside(0) : 0,
            adaptor.BSpline()->IsVPeriodic() ? beside(1) : 0};
}

Spline convert_curve(const Handle(Geom_Curve) & curve, KwInterval &range, bool profile,
                     GPtrArray *warnings) {
    const GeomAdaptor_Curve adaptor(curve);
    const GeomAbs_CurveType type = adaptor.GetType();
    if (type == GeomAbs_Line) {
        const gp_Lin line = adaptor.Line();
        return make(kw_analytic_line, line.Location().XYZ().GetData(),
                    line.Direction().XYZ().GetData(), range);
    }
    if (type == GeomAbs_Circle || type == GeomAbs_Ellipse) {
        const gp_Elips conic = type == GeomAbs_Ellipse
                                   ? adaptor.Ellipse()
                                   : gp_Elips(adaptor.Circle().Position(),
                                              adaptor.Circle().Radius(), adaptor.Circle().Radius());
        const gp_XYZ x = conic.XAxis().Direction().XYZ() * conic.MajorRadius();
        const gp_XYZ y = conic.YAxis().Direction().XYZ() * conic.MinorRadius();
        range.angular = true;
        return make(kw_analytic_arc, conic.Location().XYZ().GetData(), x.GetData(), y.GetData(),
                    range);
    }
    if (type == GeomAbs_BSplineCurve)
        return part_of(adaptor.BSpline(), range);

    const Handle(Geom_Curve) part = new Geom_TrimmedCurve(curve, range.from, range.to);
    if (!profile &&
        (type == GeomAbs_BezierCurve || type == GeomAbs_Parabola || type == GeomAbs_Hyperbola))
        return spline_of(*GeomConvert::CurveToBSplineCurve(part));
    const GeomConvert_ApproxCurve fit(part, APPROXIMATION, GeomAbs_C1, APPROXIMATION_SPANS,
                                      APPROXIMATION_DEGREE);
    if (!fit.HasResult())
        throw std::runtime_error("no NURBS fits it");
    warn_of_approximation(warnings, "curves");
    return spline_of(*fit.Curve());
}

Spline convert_surface(const Handle(Geom_Surface) & surface, Ranges &ranges, GPtrArray *warnings) {
    const GeomAdaptor_Surface adaptor(surface);
    const Handle(Geom_Surface) &basis = adaptor.Surface();
    switch (adaptor.GetType()) {
    case GeomAbs_BSplineSurface:
        return convert_spline(adaptor.BSpline(), ranges);
    case GeomAbs_BezierSurface:
        return spline_of(*GeomConvert::SurfaceToBSplineSurface(basis));
    case GeomAbs_Plane:
    case GeomAbs_SurfaceOfExtrusion: {
        const gp_Dir direction = adaptor.GetType() == GeomAbs_Plane
                                     ? adaptor.Plane().Position().YDirection()
                                     : adaptor.Direction();
        const Spline profile = convert_curve(basis->VIso(0), ranges[0], true, warnings);
        return make(kw_analytic_extrusion, profile.get(), direction.XYZ().GetData(), ranges[1]);
    }
    case GeomAbs_OffsetSurface:
    case GeomAbs_OtherSurface:
        return approximate(surface, ranges, warnings);
    default: {
        const gp_Ax1 axis = axis_of(adaptor);
        const Spline profile = convert_curve(basis->UIso(0), ranges[1], true, warnings);
        ranges[0].angular = true;
        return make(kw_analytic_revolution, profile.get(), axis.Location().XYZ().GetData(),
                    axis.Direction().XYZ().GetData(), ranges[0]);
    }
    }
}

KwForm form_of(const Handle(Geom_Curve) & curve) {
    const GeomAdaptor_Curve given(curve);
    switch (given.GetType()) {
    case GeomAbs_Line:
        return form_about(KW_FORM_LINE, gp_Ax3(given.Line().Location(), given.Line().Direction()));
    case GeomAbs_Circle:
        return form_about(KW_FORM_CIRCLE, given.Circle().Position(), given.Circle().Radius());
    case GeomAbs_Ellipse:
        return form_about(KW_FORM_ELLIPSE, given.Ellipse().Position(),
                          given.Ellipse().MajorRadius(), given.Ellipse().MinorRadius());
    default:
        return {};
    }
}

KwForm form_of(const Handle(Geom_Surface) & surface) {
    const GeomAdaptor_Surface given(surface);
    switch (given.GetType()) {
    case GeomAbs_Plane:
        return form_about(KW_FORM_PLANE, given.Plane().Position());
    case GeomAbs_Cylinder:
        return form_about(KW_FORM_CYLINDER, given.Cylinder().Position(), given.Cylinder().Radius());
    case GeomAbs_Cone:
        return form_of(given.Cone());
    case GeomAbs_Sphere:
        return form_about(KW_FORM_SPHERE, given.Sphere().Position(), given.Sphere().Radius());
    case GeomAbs_Torus:
        return form_about(KW_FORM_TORUS, given.Torus().Position(), given.Torus().MajorRadius(),
                          given.Torus().MinorRadius());
    case GeomAbs_SurfaceOfExtrusion:
        return form_about(KW_FORM_EXTRUSION, gp_Ax3(gp_Pnt(), given.Direction()));
    case GeomAbs_SurfaceOfRevolution:
        return form_about(KW_FORM_REVOLUTION, gp_Ax3(given.AxeOfRevolution().Location(),
                                                     given.AxeOfRevolution().Direction()));
    default:
        return {};
    }
}

} // namespace kw
