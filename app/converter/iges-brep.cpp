#include "app/converter/iges-brep.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepClass3d.hxx>
#include <BRepToIGESBRep_Entity.hxx>
#include <BRep_Tool.hxx>
#include <ElCLib.hxx>
#include <GeomToIGES_GeomCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_HArray1OfFace.hxx>
#include <IGESSolid_HArray1OfShell.hxx>
#include <IGESSolid_ManifoldSolid.hxx>
#include <IGESSolid_Shell.hxx>
#include <Interface_Static.hxx>
#include <TColStd_HArray1OfInteger.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

namespace kw {
namespace {

const char *const WRITES_TRIMS = "write.surfacecurve.mode";

// The whole ellipse from `angle` on, exactly, as one quintic: readers split curves at joints.
Handle(Geom_Curve) whole_ellipse(const gp_Elips &ellipse, double angle) {
    static const double CIRCLE[6][3] = {{1, 0, 5},   {1, 4, 1},  {-3, 2, 1},
                                        {-3, -2, 1}, {1, -4, 1}, {1, 0, 5}};
    const gp_XYZ centre = ellipse.Location().XYZ();
    const gp_XYZ x = ElCLib::Value(angle, ellipse).XYZ() - centre;
    const gp_XYZ y = ElCLib::DN(angle, ellipse, 1).XYZ();
    TColgp_Array1OfPnt points(1, 6);
    TColStd_Array1OfReal weights(1, 6);
    for (int i = 0; i < 6; i++) {
        points(i + 1) = centre + x * CIRCLE[i][0] + y * CIRCLE[i][1];
        weights(i + 1) = CIRCLE[i][2];
    }
    const double ends[] = {0, 1};
    const int repeats[] = {6, 6};
    return new Geom_BSplineCurve(points, weights, {ends[0], 1, 2}, {repeats[0], 1, 2}, 5);
}

// The sides are stated by the faces alone: Open CASCADE would state those of a void twice.
class BrepWriter {
  public:
    BrepWriter(const Handle(IGESData_IGESModel) & into, bool trims)
        : file(into), with_trims(trims) {
    }

    IgesBrep write(const TopoDS_Shape &shape) {
        if (shape.ShapeType() == TopAbs_SOLID)
            made.entity = solid_of(TopoDS::Solid(shape));
        else
            made.entity = shell_of(shape);
        transfer.TransferVertexList();
        transfer.TransferEdgeList();
        return made;
    }

  private:
    // Open CASCADE would turn such an ellipse in its plane, towards its vertex.
    void add_whole_ellipses(const TopoDS_Face &face) {
        for (TopExp_Explorer item(face, TopAbs_EDGE); item.More(); item.Next()) {
            const TopoDS_Edge &edge = TopoDS::Edge(item.Current());
            const BRepAdaptor_Curve curve(edge);
            if (curve.GetType() != GeomAbs_Ellipse ||
                curve.LastParameter() - curve.FirstParameter() < 2 * G_PI - Precision::PConfusion())
                continue;
            GeomToIGES_GeomCurve curves;
            curves.SetModel(file);
            transfer.AddEdge(
                edge,
                curves.TransferCurve(whole_ellipse(curve.Ellipse(), curve.FirstParameter()), 0, 1));
        }
    }

    // Trims on analytic faces would be read back wrongly.
    Handle(IGESSolid_Face) face_of(const TopoDS_Face &face) {
        const bool spline = BRep_Tool::Surface(face)->IsKind(STANDARD_TYPE(Geom_BSplineSurface));
        Interface_Static::SetIVal(WRITES_TRIMS, static_cast<int>(with_trims && spline));
        transfer.Init(); // which reads that setting
        Interface_Static::SetIVal(WRITES_TRIMS, 1);
        transfer.SetModel(file);
        add_whole_ellipses(face);
        Handle(IGESSolid_Face) entity = transfer.TransferFace(face);
        if (!entity || !entity->Surface())
            throw std::runtime_error("Open CASCADE cannot write one of its faces");
        made.faces.emplace_back(face, entity);
        return entity;
    }

    Handle(IGESSolid_Shell) shell_of(const TopoDS_Shape &shape) {
        std::vector<TopoDS_Face> all;
        for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
            all.push_back(TopoDS::Face(face.Current()));
        const int count = static_cast<int>(all.size());
        const Handle(IGESSolid_HArray1OfFace) faces = new IGESSolid_HArray1OfFace(1, count);
        const Handle(TColStd_HArray1OfInteger) agree = new TColStd_HArray1OfInteger(1, count);
        for (int i = 0; i < count; i++) {
            faces->SetValue(i + 1, face_of(all[i]));
            agree->SetValue(i + 1, static_cast<int>(all[i].Orientation() != TopAbs_REVERSED));
        }
        Handle(IGESSolid_Shell) shell = new IGESSolid_Shell;
        shell->Init(faces, agree);
        shell->SetClosed(shape.ShapeType() == TopAbs_SHELL && BRep_Tool::IsClosed(shape));
        return shell;
    }

    Handle(IGESSolid_ManifoldSolid) solid_of(const TopoDS_Solid &shape) {
        const TopoDS_Shell outer = BRepClass3d::OuterShell(shape);
        if (outer.IsNull())
            throw std::runtime_error("Open CASCADE finds no outside of it");
        const Handle(IGESSolid_Shell) skin = shell_of(outer);
        Handle(IGESSolid_HArray1OfShell) voids;
        Handle(TColStd_HArray1OfInteger) agree;
        if (shape.NbChildren() > 1) {
            voids = new IGESSolid_HArray1OfShell(1, shape.NbChildren() - 1);
            agree = new TColStd_HArray1OfInteger(1, shape.NbChildren() - 1, 1);
        }
        int count = 0;
        for (TopExp_Explorer shell(shape, TopAbs_SHELL); shell.More(); shell.Next())
            if (!shell.Current().IsSame(outer))
                voids->SetValue(++count, shell_of(shell.Current()));
        Handle(IGESSolid_ManifoldSolid) solid = new IGESSolid_ManifoldSolid;
        solid->Init(skin, true, voids, agree);
        return solid;
    }

    Handle(IGESData_IGESModel) file;
    bool with_trims;
    BRepToIGESBRep_Entity transfer;
    IgesBrep made;
};

} // namespace

IgesBrep iges_brep_of(const TopoDS_Shape &shape, const Handle(IGESData_IGESModel) & file,
                      bool with_trims) {
    return BrepWriter(file, with_trims).write(shape);
}

} // namespace kw
