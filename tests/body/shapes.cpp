#include "tests/body/shapes.h"

#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GeomAPI_PointsToBSplineSurface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_LayerTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

namespace {

gp_Ax2 upright_at(double x, double y = 0, double z = 0) {
    return {gp_Pnt(x, y, z), gp::DZ()};
}

// A half disc with a spline for its arc, in the plane y = 0.
TopoDS_Face profile_at(double x) {
    TColgp_Array1OfPnt points(1, 4);
    points(1) = gp_Pnt(x + 2, 0, 0);
    points(2) = gp_Pnt(x + 6, 0, 1);
    points(3) = gp_Pnt(x + 3, 0, 5);
    points(4) = gp_Pnt(x + 2, 0, 8);
    const Handle(Geom_Curve) arc = new Geom_BezierCurve(points);
    return BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(
        BRepBuilderAPI_MakeEdge(arc), BRepBuilderAPI_MakeEdge(points(4), points(1))));
}

TopoDS_Shape primitives() {
    TopoDS_Compound all;
    const BRep_Builder builder;
    builder.MakeCompound(all);
    builder.Add(all, BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(10, 10, 10).Shape(),
                                     BRepPrimAPI_MakeSphere(gp_Pnt(5, 5, 5), 3).Shape()));
    builder.Add(all, BRepPrimAPI_MakeCylinder(upright_at(20), 3, 8).Shape());
    builder.Add(all, BRepPrimAPI_MakeCone(upright_at(30), 4, 0, 7).Shape());
    builder.Add(all, BRepPrimAPI_MakeSphere(upright_at(40), 4).Shape());
    builder.Add(all, BRepPrimAPI_MakeTorus(upright_at(55), 5, 1.5).Shape());
    builder.Add(all, BRepPrimAPI_MakeRevol(profile_at(70), upright_at(70).Axis()).Shape());
    builder.Add(all, BRepPrimAPI_MakePrism(profile_at(80), gp_Vec(0, 5, 0)).Shape());
    return all;
}

TopoDS_Shape blob() {
    const int count = 24;
    TColgp_Array2OfPnt points(1, count, 1, count);
    for (int i = 1; i <= count; i++)
        for (int j = 1; j <= count; j++) {
            const double x = 44.0 * (i - 1) / (count - 1) - 2;
            const double y = 34.0 * (j - 1) / (count - 1) - 2;
            points(i, j) = gp_Pnt(x, y, 12 + 2 * std::sin(x / 9) * std::cos(y / 11));
        }
    GeomAPI_PointsToBSplineSurface top;
    top.Interpolate(points, Approx_IsoParametric);
    const TopoDS_Shape block = BRepAlgoAPI_Common(
        BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(top.Surface(), 1e-7), gp_Vec(0, 0, -30))
            .Shape(),
        BRepPrimAPI_MakeBox(40, 30, 20).Shape());
    BRepFilletAPI_MakeFillet rounded(block);
    for (TopExp_Explorer item(block, TopAbs_EDGE); item.More(); item.Next()) {
        const gp_Pnt from = BRep_Tool::Pnt(TopExp::FirstVertex(TopoDS::Edge(item.Current())));
        const gp_Pnt to = BRep_Tool::Pnt(TopExp::LastVertex(TopoDS::Edge(item.Current())));
        if (from.Z() > 5 && to.Z() > 5 && std::abs(from.Y() - to.Y()) < 1)
            rounded.Add(2, TopoDS::Edge(item.Current()));
    }
    const TopoDS_Shape bored = BRepAlgoAPI_Cut(
        rounded.Shape(), BRepPrimAPI_MakeCylinder(upright_at(17, 14, -1), 5, 30).Shape());
    return TopExp_Explorer(bored, TopAbs_SOLID).Current();
}

TDF_Label named(const TDF_Label &label, const char *name) {
    TDataStd_Name::Set(label, TCollection_ExtendedString(name, true));
    return label;
}

TopLoc_Location turned(double angle, const gp_Vec &shift) {
    gp_Trsf motion;
    motion.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(1, 2, 3)), angle);
    motion.SetTranslationPart(shift);
    return motion;
}

void add_assembly(const TDF_Label &main) {
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(main);
    const Handle(XCAFDoc_ColorTool) colours = XCAFDoc_DocumentTool::ColorTool(main);
    const TopoDS_Shape shape = blob();
    const TDF_Label base = named(shapes->AddShape(shape, false), "base");
    const TDF_Label pin =
        named(shapes->AddShape(BRepPrimAPI_MakeCylinder(2, 9).Shape(), false), "Stift ø2");
    colours->SetColor(base, Quantity_Color(0.2, 0.4, 0.6, Quantity_TOC_sRGB), XCAFDoc_ColorSurf);
    colours->SetColor(shapes->AddSubShape(base, TopExp_Explorer(shape, TopAbs_FACE).Current()),
                      Quantity_Color(1, 0, 0, Quantity_TOC_sRGB), XCAFDoc_ColorSurf);
    XCAFDoc_DocumentTool::LayerTool(main)->SetLayer(pin, "fasteners");
    const TDF_Label bracket = named(shapes->NewShape(), "bracket");
    named(shapes->AddComponent(bracket, base, TopLoc_Location()), "base:1");
    named(shapes->AddComponent(bracket, pin, turned(0.3, gp_Vec(5, 5, 20))), "pin:1");
    named(shapes->AddComponent(bracket, pin, turned(-1, gp_Vec(30, 5, 20))), "pin:2");
    const TDF_Label frame = named(shapes->NewShape(), "frame");
    named(shapes->AddComponent(frame, bracket, turned(0.5, gp_Vec(0, 0, 0))), "left");
    named(shapes->AddComponent(frame, bracket, turned(2, gp_Vec(100, 20, -7))), "right");
    shapes->UpdateAssemblies();
}

} // namespace

void write_sample_solids(const char *kind, const char *path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main());
    if (g_strcmp0(kind, "assembly") == 0)
        add_assembly(document->Main());
    else
        named(XCAFDoc_DocumentTool::ShapeTool(document->Main())
                  ->AddShape(g_strcmp0(kind, "blob") == 0 ? blob() : primitives(), false),
              kind);
    STEPCAFControl_Writer writer;
    Interface_Static::SetIVal("write.surfacecurve.mode", 0);
    writer.Perform(document, path);
}
