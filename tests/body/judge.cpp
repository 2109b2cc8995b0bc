#include "tests/body/judge.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepLProp_SLProps.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <Geom2d_Curve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <ShapeCustom.hxx>
#include <ShapeCustom_RestrictionParameters.hxx>
#include <TColStd_HSequenceOfExtendedString.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_LayerTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <map>
#include <string>

namespace {

const double SMOOTH = 0.25; // degrees

struct Join {
    gp_XYZ ends; // their sum
    gp_XYZ middle;
    double angle;
};

bool is_iges(const char *path) {
    return g_regex_match_simple("\\.ige?s$", path, G_REGEX_CASELESS, G_REGEX_MATCH_DEFAULT) != 0;
}

// The largest from 10% to 90% of the edge's range.
double angle_at(const TopoDS_Edge &edge, const TopoDS_Face &first, const TopoDS_Face &second) {
    const BRepAdaptor_Surface surfaces[] = {BRepAdaptor_Surface(first, false),
                                            BRepAdaptor_Surface(second, false)};
    double largest = 0;
    for (int i = 2; i <= 18; i++) {
        gp_Dir normals[2];
        for (int k = 0; k < 2; k++) {
            const TopoDS_Face &face = k == 0 ? first : second;
            double from = 0;
            double to = 0;
            const Handle(Geom2d_Curve) trim = BRep_Tool::CurveOnSurface(edge, face, from, to);
            if (trim.IsNull())
                return 180;
            const gp_Pnt2d at = trim->Value(from + (to - from) * i / 20);
            BRepLProp_SLProps local(surfaces[k], at.X(), at.Y(), 1, 1e-12);
            if (!local.IsNormalDefined())
                return 180;
            normals[k] = face.Orientation() == TopAbs_REVERSED ? -local.Normal() : local.Normal();
        }
        largest = std::max(largest, normals[0].Angle(normals[1]) * 180 / G_PI);
    }
    return largest;
}

void count_edges(const TopoDS_Shape &shape, Judgement &found) {
    TopTools_IndexedDataMapOfShapeListOfShape faces_of;
    TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces_of);
    for (int i = 1; i <= faces_of.Extent(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(faces_of.FindKey(i));
        const TopTools_ListOfShape &faces = faces_of(i);
        if (BRep_Tool::Degenerated(edge) || faces.IsEmpty())
            continue;
        const BRepAdaptor_Curve curve(edge);
        found.edges++;
        found.analytic_edges += static_cast<int>(curve.GetType() <= GeomAbs_Ellipse);
        found.free_edges += static_cast<int>(faces.Extent() == 1);
        found.gap = std::max(found.gap, BRep_Tool::Tolerance(edge));
        if (faces.Extent() != 2 || faces.First().IsSame(faces.Last()))
            continue;
        const Join join{curve.Value(curve.FirstParameter()).XYZ() +
                            curve.Value(curve.LastParameter()).XYZ(),
                        curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2).XYZ(),
                        angle_at(edge, TopoDS::Face(faces.First()), TopoDS::Face(faces.Last()))};
        g_array_append_vals(found.joins, &join, 1);
    }
}

void count(const TopoDS_Shape &shape, Judgement &found) {
    for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) {
        GProp_GProps mass;
        BRepGProp::VolumeProperties(solid.Current(), mass, 1e-5);
        found.solids++;
        found.valid_solids +=
            static_cast<int>(BRepCheck_Analyzer(solid.Current()).IsValid() && mass.Mass() > 0);
        found.volume += mass.Mass();
    }
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
        const BRepAdaptor_Surface surface(TopoDS::Face(face.Current()), false);
        found.faces++;
        found.analytic_faces += static_cast<int>(surface.GetType() <= GeomAbs_Torus);
        if (surface.GetType() == GeomAbs_BSplineSurface)
            found.points += surface.NbUPoles() * surface.NbVPoles();
    }
    count_edges(shape, found);
}

// Only what is ASCII, since other bytes that a file has not escaped come out garbled.
std::string text_of(const TCollection_ExtendedString &text) {
    std::string ascii;
    for (int i = 1; i <= text.Length(); i++)
        if (text.Value(i) >= ' ' && text.Value(i) <= '~')
            ascii += static_cast<char>(text.Value(i));
    return ascii;
}

// Programs make up names where a file has none.
std::string name_of(const TDF_Label &label) {
    Handle(TDataStd_Name) name;
    const std::string text =
        label.FindAttribute(TDataStd_Name::GetID(), name) ? text_of(name->Get()) : "";
    return g_regex_match_simple("^(Open CASCADE|=>|NONE$|[0-9 ]*$)", text.c_str(), G_REGEX_RAW,
                                G_REGEX_MATCH_DEFAULT) != 0
               ? ""
               : text;
}

std::string colour_of(const TDF_Label &label) {
    Quantity_ColorRGBA colour;
    const Handle(XCAFDoc_ColorTool) tool = XCAFDoc_DocumentTool::ColorTool(label);
    return tool->GetColor(label, XCAFDoc_ColorSurf, colour) ||
                   tool->GetColor(label, XCAFDoc_ColorGen, colour)
               ? Quantity_ColorRGBA::ColorToHex(colour).ToCString()
               : "";
}

// How many faces have each colour, their own or that of the smallest shape around them.
std::string colours_in(const TDF_Label &part) {
    TDF_LabelSequence labels;
    XCAFDoc_ShapeTool::GetSubShapes(part, labels);
    labels.Prepend(part);
    std::map<const TopoDS_TShape *, std::string> colours;
    for (int type = TopAbs_COMPOUND; type <= TopAbs_FACE; type++)
        for (const TDF_Label &label : labels) {
            const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(label);
            const std::string colour =
                !shape.IsNull() && shape.ShapeType() == type ? colour_of(label) : "";
            for (TopExp_Explorer face(shape, TopAbs_FACE); !colour.empty() && face.More();
                 face.Next())
                colours[face.Current().TShape().get()] = colour;
        }
    std::map<std::string, int> counts;
    for (const auto &entry : colours)
        counts[entry.second]++;
    std::string text;
    for (const auto &[colour, faces] : counts)
        text += " " + colour + "×" + std::to_string(faces);
    return text;
}

std::string tree_of(const TDF_Label &part, const std::string &indent) {
    TDF_LabelSequence placings;
    XCAFDoc_ShapeTool::GetComponents(part, placings);
    std::string text = name_of(part) + (placings.IsEmpty() ? colours_in(part) : "") + "\n";
    for (const TDF_Label &placing : placings) {
        TDF_Label inner;
        XCAFDoc_ShapeTool::GetReferredShape(placing, inner);
        text += indent + name_of(placing) + ": " + tree_of(inner, indent + "  ");
    }
    return text;
}

} // namespace

Judgement judge(const char *path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main());
    if (is_iges(path))
        IGESCAFControl_Reader().Perform(path, document);
    else
        STEPCAFControl_Reader().Perform(path, document);

    Judgement found{};
    found.joins = g_array_new(FALSE, FALSE, sizeof(Join));
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    Bnd_Box box;
    std::string labels;
    for (const TDF_Label &root : roots) {
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(root);
        BRepBndLib::AddOptimal(shape, box);
        count(shape, found);
        labels += tree_of(root, "  ");
    }
    found.size = std::sqrt(box.SquareExtent());
    found.labels = g_strdup(labels.c_str());
    return found;
}

void judgement_clear(Judgement *judgement) {
    g_array_unref(judgement->joins);
    g_free(judgement->labels);
}

int judge_opened(const Judgement *before, const Judgement *after, double degrees, double *largest) {
    int opened = 0;
    *largest = 0;
    for (guint i = 0; i < before->joins->len; i++) {
        const Join &old = g_array_index(before->joins, Join, i);
        double nearest = INFINITY;
        double angle = 180;
        for (guint k = 0; old.angle <= SMOOTH && k < after->joins->len; k++) {
            const Join &other = g_array_index(after->joins, Join, k);
            // The middle of a range moves with the parameters, so it only tells edges apart that
            // have the same ends. Where solids touch, two edges have the same of both.
            const double distance = (other.ends - old.ends).Modulus() +
                                    (other.middle - old.middle).Modulus() / 100 +
                                    1e-9 * before->size * other.angle;
            angle = distance < nearest ? other.angle : angle;
            nearest = std::min(nearest, distance);
        }
        opened += static_cast<int>(old.angle <= SMOOTH && angle > degrees);
        *largest = std::max(*largest, old.angle <= SMOOTH ? angle : 0);
    }
    return opened;
}

void judge_restrict(const char *input, const char *output, double tolerance) {
    const int degree = 3;
    const int segments = 100;
    STEPControl_Reader reader;
    reader.ReadFile(input);
    reader.TransferRoots();
    STEPControl_Writer writer;
    writer.Transfer(ShapeCustom::BSplineRestriction(reader.OneShape(), tolerance, tolerance, degree,
                                                    segments, GeomAbs_C1, GeomAbs_C1, true, false,
                                                    new ShapeCustom_RestrictionParameters),
                    STEPControl_AsIs);
    writer.Write(output);
}
